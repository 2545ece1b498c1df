#include "method_parts/separation.hpp"

#include <algorithm>
#include <map>

#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct SeparationSettings {
    /// Columns of a smaller value are taken for noise.
    double least_value = 1e-3;
    double least_violation = 0.03;
    /// A larger cut loosens the completion bounds more.
    std::size_t most_legs = 21;
    /// Its violation counts so much less for each leg.
    double handicap_per_leg = 0.005;

    /// Among legs that are about as good, the choice is random.
    double noise = 0.1;
    int most_cuts_per_leg = 2;
    /// A leg that is always flown with the one before would cancel it, and leave nothing to build on.
    double least_left = 0.05;
};
CREWPAIR_TUNING(SeparationSettings, separation, least_value, least_violation, most_legs, handicap_per_leg, noise,
                most_cuts_per_leg, least_left);

/// Grows a set of legs. Were all of them covered once, it would break its cut by half of one less the value of the
/// columns that operate an odd number of them. So each step takes the leg that lowers that value most.
class CutGrower {
public:
    explicit CutGrower(const MasterProblem& master)
        : pool_(master.pool), columns_on_(master.scope.legs.size()), cover_(columns_on_.size()), odd_cover_(cover_) {
        for (int column = 0; column < pool_.size(); ++column) {
            if (pool_.value(column) < separation.least_value) continue;
            for (const Step step : pool_.steps(column)) {
                if (!step.operated()) continue;
                columns_on_[step.leg()].push_back(column);
                cover_[step.leg()] += pool_.value(column);
            }
        }
    }

    /// The best cut that it meets, with its merit. It is empty if none is violated enough.
    std::pair<double, Cut> grow_from(LegId first, Random& random) {
        std::pair<double, Cut> best{0, {}};
        if (columns_on_[first].size() < 2) return best;
        Cut legs;
        double cover = 0;
        for (LegId next = first; next != no_leg;
             next = legs.size() < separation.most_legs ? choose(legs, random) : no_leg) {
            legs.push_back(next);
            cover += cover_[next];
            flip(next);
            const double violation = (cover - odd_value_) / 2 - limit_of(legs);
            const double merit = violation - separation.handicap_per_leg * static_cast<double>(legs.size());
            if (legs.size() % 2 == 1 && legs.size() > 1 && violation > separation.least_violation &&
                (best.second.empty() || merit > best.first))
                best = {merit, legs};
        }
        for (const LegId leg : legs) flip(leg);
        std::sort(best.second.begin(), best.second.end());
        return best;
    }

private:
    void flip(LegId leg) {
        for (const int column : columns_on_[leg]) {
            const auto known = std::ranges::find(odd_columns_, column);
            const double change = known == odd_columns_.end() ? pool_.value(column) : -pool_.value(column);
            if (change > 0) {
                odd_columns_.push_back(column);
            } else {
                odd_columns_.erase(known);
            }
            odd_value_ += change;
            for (const Step step : pool_.steps(column)) odd_cover_[step.leg()] += step.operated() ? change : 0;
        }
    }

    [[nodiscard]] LegId choose(const Cut& legs, Random& random) const {
        LegId best = no_leg;
        double best_gain = -infinity;
        for (const int column : odd_columns_) {
            for (const Step step : pool_.steps(column)) {
                const LegId leg = step.leg();
                const double gain = 2 * odd_cover_[leg] - cover_[leg];
                if (!step.operated() || gain + separation.noise < best_gain || std::ranges::count(legs, leg) > 0)
                    continue;
                if (legs.size() % 2 == 1 && odd_value_ - gain < separation.least_left) continue;
                const double noisy = gain + separation.noise * random.unit();
                if (noisy > best_gain) std::tie(best, best_gain) = std::pair(leg, noisy);
            }
        }
        return best;
    }

    const ColumnPool& pool_;
    /// By leg: the columns in use that operate it, their value, and the part of it that the odd columns have.
    std::vector<std::vector<int>> columns_on_;
    std::vector<double> cover_;
    std::vector<double> odd_cover_;
    std::vector<int> odd_columns_;
    double odd_value_ = 0;
};

}  // namespace

std::vector<Cut> find_violated_cuts(const MasterProblem& master, int wanted, Random& random) {
    CutGrower grower(master);
    std::map<Cut, double> found;
    for (const LegId leg : master.rows()) {
        auto [merit, cut] = grower.grow_from(leg, random);
        if (!cut.empty()) found.emplace(std::move(cut), merit);
    }
    for (const Cut& known : master.scope.cuts) found.erase(known);
    std::vector<std::pair<Cut, double>> ranked(found.begin(), found.end());
    std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
    std::vector<int> uses(master.scope.legs.size());
    std::vector<Cut> cuts;
    for (auto& [cut, merit] : ranked) {
        if (std::ssize(cuts) == wanted) break;
        if (std::ranges::any_of(cut, [&](LegId leg) { return uses[leg] == separation.most_cuts_per_leg; })) continue;
        for (const LegId leg : cut) ++uses[leg];
        cuts.push_back(std::move(cut));
    }
    return cuts;
}

}  // namespace crewpair
