#pragma once

#include <span>
#include <vector>

#include "model/pairing.hpp"

namespace crewpair {

/// A subset-row cut: an odd number of legs, rising. A pairing counts once for every two of them that it operates.
/// No leg is operated twice, so the counts of a plan add up to at most half of the legs, rounded down. A fractional
/// plan may have more.
using Cut = std::vector<LegId>;

[[nodiscard]] inline int limit_of(const Cut& cut) {
    return static_cast<int>(cut.size() / 2);
}

/// Follows pairings through some cuts, a leg at a time.
class CutCounter {
public:
    CutCounter() = default;
    CutCounter(std::span<const Cut> cuts, LegId legs) : holding_(cuts.empty() ? LegId(0) : legs), is_odd_(cuts.size()) {
        for (int cut = 0; cut < std::ssize(cuts); ++cut) {
            for (const LegId leg : cuts[cut]) holding_[leg].push_back(cut);
        }
    }

    /// Adds the step to the pairing, and calls `count` with each cut in which it makes a pair. To take the same step
    /// again takes it back.
    template <class Count>
    void take(Step step, const Count& count) {
        if (holding_.empty() || !step.operated()) return;
        for (const int cut : holding_[step.leg()]) {
            if ((is_odd_[cut] ^= 1U) == 0) count(cut);
        }
    }
    void take_back(Step step) {
        take(step, [](int /*cut*/) {});
    }

    /// The same for a whole pairing, which it then forgets.
    template <class Count>
    void count_in(std::span<const Step> steps, const Count& count) {
        for (const Step step : steps) take(step, count);
        for (const Step step : steps) take_back(step);
    }

private:
    /// By leg.
    std::vector<std::vector<int>> holding_;
    std::vector<unsigned> is_odd_;
};

}  // namespace crewpair
