#include "master/base_prices.hpp"

#include <algorithm>
#include <cmath>

#include "master/soft_rows.hpp"
#include "model/threads.hpp"

namespace crewpair {
namespace {

/// A quadratic model of the dual objective in the bases' prices.
class PriceModel {
public:
    explicit PriceModel(const MasterProblem& master)
        : master_(master),
          bases_(master.duals.bases.size()),
          follows_(master.rows().size() * bases_),
          slopes_(bases_),
          curvature_(bases_ * bases_) {
        measure_slopes();
        measure_curvature();
    }

    /// The best moves within the prices' range, by coordinate ascent.
    [[nodiscard]] std::vector<Cost> best_moves(Cost stride, const std::vector<PriceRange>& ranges) const {
        // Where nothing else holds a price back, a hundredth of a base's credit over its room moves it by its range.
        const double least_pull = stride * (0.01 * block_ / static_cast<double>(bases_) + 100);
        std::vector<Cost> moves(bases_);
        constexpr int sweeps = 300;
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (std::size_t base = 0; base < bases_; ++base) {
                const auto [lowest, highest, room] = ranges[base];
                if (highest == lowest) continue;
                double pull = stride * (slopes_[base] - room);
                for (std::size_t other = 0; other < bases_; ++other) {
                    pull -= other == base ? 0 : curvature_[base * bases_ + other] * moves[other];
                }
                const Cost price = master_.duals.bases[base];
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
    void measure_slopes() {
        const ColumnPool& pool = master_.pool;
        for (int column = 0; column < pool.size(); ++column) {
            if (pool[column].value <= 0) continue;
            slopes_[pool[column].base] += pool[column].value * pool[column].credit;
            for (const Step step : pool.steps(column)) {
                if (master_.row_of(step) < 0) continue;
                follows_[master_.row_of(step) * bases_ + pool[column].base] += static_cast<float>(pool[column].value);
            }
        }
        for (std::size_t row = 0; row < master_.rows().size(); ++row) {
            const LegId leg = master_.rows()[row];
            const std::span<float> shares(&follows_[row * bases_], bases_);
            float cover = 0;
            for (const float share : shares) cover += share;
            // A dual at the end of its range cannot follow, and its slack variable takes up the residual.
            const Cost dual = master_.duals.legs[leg];
            const bool is_free = dual > master_.floor(leg) && dual < master_.ceiling(leg);
            const float duration = is_free ? static_cast<float>(master_.instance().legs[leg].duration()) : 0;
            constexpr float prior = 1e-3F;
            for (std::size_t base = 0; base < bases_; ++base) {
                shares[base] = duration * (shares[base] + prior) / (cover + prior * static_cast<float>(bases_));
                slopes_[base] += (1.0 - cover) * shares[base];
            }
            block_ += duration;
        }
    }

    /// The squared change in the reduced costs of the columns in use.
    void measure_curvature() {
        std::vector<std::vector<double>> parts(chunk_count(master_.pool.size()));
        in_chunks(master_.pool.size(), [&](Chunk chunk) { parts[chunk.number] = curvature_of(chunk); });
        for (const std::vector<double>& part : parts)
            std::ranges::transform(curvature_, part, curvature_.begin(), std::plus());
    }

    [[nodiscard]] std::vector<double> curvature_of(Chunk columns) const {
        const ColumnPool& pool = master_.pool;
        std::vector<double> curvature(curvature_.size());
        std::vector<double> change(bases_);
        for (int column = columns.begin; column < columns.end; ++column) {
            if (pool[column].value <= 0) continue;
            std::fill(change.begin(), change.end(), 0);
            change[pool[column].base] = pool[column].credit;
            for (const Step step : pool.steps(column)) {
                if (master_.row_of(step) < 0) continue;
                for (std::size_t base = 0; base < bases_; ++base) change[base] -= follows(master_.row_of(step), base);
            }
            for (std::size_t base = 0; base < bases_; ++base) {
                const double weight = pool[column].value * change[base];
                for (std::size_t other = 0; other < bases_; ++other)
                    curvature[base * bases_ + other] += weight * change[other];
            }
        }
        return curvature;
    }

    const MasterProblem& master_;
    std::size_t bases_;
    std::vector<float> follows_;
    std::vector<double> slopes_;
    std::vector<double> curvature_;
    double block_ = 0;
};

}  // namespace

void step_base_prices(MasterProblem& master) {
    const std::vector<PriceRange> ranges = price_ranges(master);
    if (std::all_of(ranges.begin(), ranges.end(),
                    [](const PriceRange& range) { return range.lowest == range.highest; }))
        return;
    // The primal side answers a change in the prices more sharply than the model says; a full step oscillates.
    constexpr double damping = 0.1;
    const PriceModel model(master);
    std::vector<Cost> moves =
        model.best_moves(damping * std::min(master.strides.common(), overhead_scale(master.instance()) / 5), ranges);
    // The model knows only the columns in use. Other bases take a leg over long before a large move ends.
    constexpr double most_strides = 2;
    const Cost longest = most_strides * master.strides.common() / model.mean_block();
    Cost largest = longest;
    for (const Cost move : moves) largest = std::max(largest, std::abs(move));
    for (Cost& move : moves) move *= longest / largest;
    for (std::size_t base = 0; base < moves.size(); ++base) {
        master.duals.bases[base] =
            std::clamp(master.duals.bases[base] + moves[base], ranges[base].lowest, ranges[base].highest);
    }
    for (std::size_t row = 0; row < master.rows().size(); ++row) {
        const LegId leg = master.rows()[row];
        Cost dual = master.duals.legs[leg];
        for (std::size_t base = 0; base < moves.size(); ++base) dual += moves[base] * model.follows(row, base);
        master.duals.legs[leg] = std::clamp(dual, master.floor(leg), master.ceiling(leg));
    }
}

}  // namespace crewpair
