#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/flight.hpp"
#include "model/written_plan.hpp"

namespace crewpair {

/// A step of a pairing that is carried in, with its flight as the schedule has it now, if it has it.
struct CarriedStep {
    const WrittenStep* planned;
    std::optional<Flight> flight;
    bool is_in_instance = false;
};

/// What the schedule has done to a pairing since it was planned. Each text goes on from the pairing's name.
struct CarriedTrouble {
    /// Why the crew cannot get to a leg that it is to operate in the period.
    std::optional<std::string> impossible;
    /// What a planner should look into.
    std::vector<std::string> doubtful;
};

/// `last_day` ends the period, in days since 1970.
[[nodiscard]] CarriedTrouble examine_carried_crew(const Instance& instance, const Rules& rules, int last_day,
                                                  const std::vector<CarriedStep>& steps);

}  // namespace crewpair
