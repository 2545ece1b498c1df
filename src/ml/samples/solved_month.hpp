#pragma once

#include <vector>

#include "model/instance.hpp"
#include "model/pairing.hpp"

namespace crewpair {

/// What the crew that operates a leg does around it.
struct Succession {
    LegId leg = no_leg;
    /// The next leg of its pairing, operated or deadheaded; no_leg after the last.
    LegId next = no_leg;
    /// Its duty ends, in a layover or at home.
    bool rests = false;
    bool starts_pairing = false;
    BaseId base = 0;
    /// As in PastConnection.
    Minutes away_before = 0;
    Minutes duty_before = 0;
    Minutes away_after = 0;
    Minutes duty_after = 0;
    /// In its duty, with itself.
    int legs_so_far = 0;
};

/// A schedule with the answers that a plan gives for some of its legs.
struct SolvedMonth {
    Instance instance;
    std::vector<Succession> successions;
    /// Those of the run's proof. Empty without one.
    std::vector<Cost> leg_prices = {};
    std::vector<Cost> base_prices = {};
};

/// Keeps the operated legs that depart on the days `first_day` to `last_day`. The day of the first departure is day 1,
/// on the clock of each leg's origin.
[[nodiscard]] SolvedMonth make_solved_month(Instance instance, const Plan& plan, int first_day = 1,
                                            int last_day = std::numeric_limits<int>::max());

}  // namespace crewpair
