#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/instance.hpp"

namespace crewpair {

/// Whose pairings a run plans. The legs of all others are only for deadheads.
struct CrewChoice {
    /// Fleets or families, which together are taken as one family. Empty for all.
    std::vector<std::string> fleets = {};
    /// 3 or 4 for the relief pilots of that seat. Zero for the first two seats.
    int seat = 0;
};

/// Fleets that one crew may fly.
struct FleetFamily {
    /// In the rules file.
    int line = 0;
    std::string name;
    std::vector<std::string> members;
};

/// What the name of a fleet or a family means in a run, in any letter case. A member's name stands for its family.
class Fleets {
public:
    /// Throws InputError if `chosen` names what the schedule lacks.
    Fleets(std::vector<std::string> in_schedule, std::vector<FleetFamily> families,
           const std::vector<std::string>& chosen, bool one_fleet);

    [[nodiscard]] bool are_chosen() const { return !chosen_.empty(); }
    [[nodiscard]] bool join_families() const { return chosen_.size() > 1; }
    /// Whether the schedule has a leg of that family.
    [[nodiscard]] bool knows(const std::string& name) const { return id_of(name).has_value(); }
    /// Legs without a fleet always are.
    [[nodiscard]] bool is_planned(const std::string& name) const;
    /// As Base::family has it, which is any_fleet if the run has one kind of crew. Empty if the run does not plan it.
    [[nodiscard]] std::optional<FleetId> crew_of(const std::string& name) const;

    /// Sets the families, and lets the legs of fleets that are not planned serve only for deadheads. Throws InputError
    /// if no leg is left to plan.
    void apply(Instance& instance) const;

private:
    [[nodiscard]] const FleetFamily* family_with(const std::string& name) const;
    /// The family's name, in lower case.
    [[nodiscard]] std::string key_of(const std::string& name) const;
    [[nodiscard]] std::optional<FleetId> id_of(const std::string& name) const;
    [[nodiscard]] std::string known_names() const;

    std::vector<std::string> names_;
    std::vector<FleetFamily> families_;
    /// By fleet.
    std::vector<std::string> keys_;
    std::set<std::string> chosen_;
    bool are_kept_apart_;
};

/// Lets the legs that have no such seat serve only for deadheads. Throws InputError if no leg is left to plan.
void choose_seat(Instance& instance, int seat);

}  // namespace crewpair
