#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "decomposition/pricer.hpp"
#include "pricing/dominance.hpp"
#include "pricing/network.hpp"

namespace crewpair {

/// What a pricing level overlooks. The defaults overlook nothing.
struct Effort {
    /// If false, completions are real ways home, thinned out, that bound nothing; labels are compared on their duty
    /// alone; and only `beam` of them board each leg.
    bool exact = true;
    /// Dominance forgives this much of each resource. With `exact`, what displaces another takes over whatever was
    /// better in that one, so a tolerance weakens a bound but leaves it valid.
    Usage tolerance = 0;
    Tally tally_tolerance = 0;
    /// Where house rules charge a wait by its length: the minutes within which waits are compared as if they were
    /// charged alike. Zero for all. With `exact`, the least charge in such a stretch then stands for it.
    Minutes connection_stretch = 0;
    Minutes layover_stretch = 0;
    /// What it forgives in the PayTerms other than by_credit; or, without `exact`, in the second ranking.
    Cost guarantee_tolerance = 0;
    /// Whether the forward sweep is a relaxation too, which gives Beginnings and no pairings.
    bool only_bounds = false;
    /// A part-built duty is judged as if it were to gain this much credit at least, and as if the rest of it earned
    /// this much more than its duty rig.
    int expected_credit = 0;
    Cost duty_surplus = 0;
    /// A completion is dropped if it costs this much more than the best one from the same airport and time.
    Cost window = infinity;
    int beam = 0;
    /// A part of a pairing is ranked as if the duties of the rest earned this much more than its guarantees by span
    /// and by days. Where the two differ it is ranked for both.
    Cost high_surplus = 0;
    Cost low_surplus = 0;
    /// And as if the pairing had this class of HouseBounds::beginnings().
    std::size_t guessed_beginning = 0;

    [[nodiscard]] bool ranks_twice() const { return low_surplus < high_surplus; }

    /// Sets the costs by which the heuristic levels compare parts of pairings, given what each costs on its own.
    void rank(Cost by_duties, Cost by_guarantee, DominanceKey& key) const {
        key.costs[0] = std::max(by_duties, by_guarantee - high_surplus);
        key.costs[1] = std::max(by_duties, by_guarantee - low_surplus);
    }
};

/// The passes with which exact pricing narrows a task down before it searches, from coarse to fine.
[[nodiscard]] std::vector<Effort> bounding_efforts(const Network& network);

[[nodiscard]] Effort effort_for(const Network& network, PricingLevel level, std::uint64_t seed);

}  // namespace crewpair
