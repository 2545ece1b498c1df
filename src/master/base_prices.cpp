#include "master/base_prices.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "master/soft_rows.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// The steps of the bases' prices.
struct BasePriceTuning {
    /// Of the descent that finds a step.
    int sweeps = 300;
    /// The primal side answers a change in the prices more sharply than the model says; a full step oscillates.
    double damping = 0.1;
    /// The model knows only the columns in use. Other bases take a leg over long before a large move ends.
    double most_proximal_steps = 2;
};
CREWPAIR_TUNING(BasePriceTuning, base_steps, sweeps, damping, most_proximal_steps);

/// A quadratic model of the dual objective in the bases' prices.
class PriceModel {
public:
    explicit PriceModel(const StretchView& view)
        : view_(view),
          master_(view.master),
          bases_(view.duals.bases.size()),
          follows_(view.legs.size() * bases_),
          slopes_(view.credit),
          curvature_(bases_ * bases_) {
        measure_slopes();
        measure_curvature();
    }

    /// The best moves within the prices' range, by coordinate ascent.
    [[nodiscard]] std::vector<Cost> best_moves(Cost proximal_step, const std::vector<PriceRange>& ranges) const {
        // Where nothing else holds a price back, a hundredth of a base's credit over its room moves it by its range.
        const double least_pull = proximal_step * (0.01 * block_ / static_cast<double>(bases_) + 100);
        std::vector<Cost> moves(bases_);
        for (int sweep = 0; sweep < base_steps.sweeps; ++sweep) {
            for (std::size_t base = 0; base < bases_; ++base) {
                const auto [lowest, highest, room] = ranges[base];
                if (highest == lowest) continue;
                double pull = proximal_step * (slopes_[base] - room);
                for (std::size_t other = 0; other < bases_; ++other) {
                    pull -= other == base ? 0 : curvature_[base * bases_ + other] * moves[other];
                }
                const Cost price = view_.duals.bases[base];
                moves[base] = std::clamp(pull / (curvature_[base * bases_ + base] + least_pull / (highest - lowest)),
                                         lowest - price, highest - price);
            }
        }
        return moves;
    }

    /// The minutes by which a row's dual follows a base's price: its block time, times the base's share of its cover.
    [[nodiscard]] float follows(std::size_t row, std::size_t base) const { return follows_[row * bases_ + base]; }
    [[nodiscard]] double mean_block() const { return std::max(1.0, block_ / master_.row_count()); }

private:
    /// By row and base. It is whole for the member's own rows.
    [[nodiscard]] std::vector<std::int64_t> cover_by_base() const {
        const ColumnPool& pool = master_.pool;
        std::vector<std::int64_t> cover(follows_.size());
        for (const int column : view_.in_use) {
            const std::int64_t value = to_fixed(pool.value(column));
            for (const Step step : pool.steps(column)) {
                if (const int row = view_.row_of(step); row >= 0) cover[row * bases_ + pool[column].base] += value;
            }
        }
        view_.team.add_at_owners(cover, bases_);
        return cover;
    }

    void measure_slopes() {
        const std::vector<std::int64_t> by_base = cover_by_base();
        // Each base's slope, and then the block time.
        std::vector<std::int64_t> sums(bases_ + 1);
        for (std::size_t row = 0; row < view_.window.own_size(); ++row) {
            const LegId leg = view_.legs[row];
            // A dual at the end of its range cannot follow, and its slack variable takes up the residual.
            const Cost dual = view_.duals.legs[leg];
            if (dual <= master_.least_dual(leg) || dual >= master_.greatest_dual(leg)) continue;
            const auto parts = std::span(by_base).subspan(row * bases_, bases_);
            const double cover = from_fixed(std::reduce(parts.begin(), parts.end()));
            Minutes duration = 0;
            master_.scope.for_each_in_chain(
                leg, [&](LegId member) { duration += master_.instance().legs[member].duration(); });
            constexpr double prior = 1e-3;
            const double per_cover = duration / (cover + prior * static_cast<double>(bases_));
            for (std::size_t base = 0; base < bases_; ++base) {
                const double minutes = per_cover * (from_fixed(parts[base]) + prior);
                follows_[row * bases_ + base] = static_cast<float>(minutes);
                sums[base] += to_fixed((1 - cover) * minutes);
            }
            sums.back() += duration;
        }
        view_.team.copy_from_owners(std::span(follows_), bases_);
        view_.team.add_up(sums);
        for (std::size_t base = 0; base < bases_; ++base) slopes_[base] += from_fixed(sums[base]);
        block_ = static_cast<double>(sums.back());
    }

    /// The squared change in the reduced costs of the columns in use.
    void measure_curvature() {
        // Coarse units, so that the products fit.
        constexpr float per_minute = 4;
        constexpr double per_crew = 1024;
        const ColumnPool& pool = master_.pool;
        std::vector<std::int64_t> sums(curvature_.size());
        std::vector<float> change(bases_);
        std::vector<std::int64_t> units(bases_);
        for (const int column : view_.in_use) {
            std::ranges::fill(change, 0);
            change[pool[column].base] = static_cast<float>(pool[column].credit);
            for (const Step step : pool.steps(column)) {
                const int row = view_.row_of(step);
                for (std::size_t base = 0; row >= 0 && base < bases_; ++base) change[base] -= follows(row, base);
            }
            for (std::size_t base = 0; base < bases_; ++base) {
                units[base] = static_cast<std::int64_t>(per_minute * change[base]);
                if (units[base] == 0) continue;
                const std::int64_t weight = static_cast<std::int64_t>(per_crew * pool.value(column)) * units[base];
                for (std::size_t other = 0; other <= base; ++other)
                    sums[base * bases_ + other] += weight * units[other];
            }
        }
        view_.team.add_up(sums);
        for (std::size_t base = 0; base < bases_; ++base) {
            for (std::size_t other = 0; other <= base; ++other) {
                curvature_[base * bases_ + other] = curvature_[other * bases_ + base] =
                    static_cast<double>(sums[base * bases_ + other]) / (per_crew * per_minute * per_minute);
            }
        }
    }

    const StretchView& view_;
    const MasterProblem& master_;
    std::size_t bases_;
    std::vector<float> follows_;
    std::vector<double> slopes_;
    std::vector<double> curvature_;
    double block_ = 0;
};

}  // namespace

void step_base_prices(StretchView& view) {
    const MasterProblem& master = view.master;
    const std::vector<PriceRange> ranges = price_ranges(master, view.duals.bases, view.credit);
    if (std::all_of(ranges.begin(), ranges.end(),
                    [](const PriceRange& range) { return range.lowest == range.highest; }))
        return;
    const PriceModel model(view);
    std::vector<Cost> moves = model.best_moves(
        base_steps.damping * std::min(master.proximal_steps.common(), overhead_scale(master.instance()) / 5), ranges);
    const Cost longest = base_steps.most_proximal_steps * master.proximal_steps.common() / model.mean_block();
    Cost largest = longest;
    for (const Cost move : moves) largest = std::max(largest, std::abs(move));
    for (std::size_t base = 0; base < moves.size(); ++base) {
        moves[base] *= master.proximal_steps.damping(base) * longest / largest;
        view.duals.bases[base] =
            std::clamp(view.duals.bases[base] + moves[base], ranges[base].lowest, ranges[base].highest);
    }
    for (std::size_t row = 0; row < view.legs.size(); ++row) {
        const LegId leg = view.legs[row];
        Cost dual = view.duals.legs[leg];
        for (std::size_t base = 0; base < moves.size(); ++base) dual += moves[base] * model.follows(row, base);
        view.duals.legs[leg] = std::clamp(dual, master.least_dual(leg), master.greatest_dual(leg));
    }
}

}  // namespace crewpair
