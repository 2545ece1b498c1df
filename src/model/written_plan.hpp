#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/instance.hpp"
#include "model/pairing.hpp"

namespace crewpair {

struct WrittenStep {
    std::string leg;
    bool operated = true;
    /// Whether the file says that it is in the duty of the step before. Only carry-in heeds that, where it has no
    /// times.
    bool shares_duty = false;
    /// When the leg was to fly, if the file says. Carry-in sees by these what has changed since.
    std::optional<Minutes> departure = {};
    std::optional<Minutes> arrival = {};
};

/// A pairing as a file gives it, by names that the instance may not know.
struct WrittenPairing {
    std::string name;
    std::string base;
    std::vector<WrittenStep> steps;
};

using WrittenPlan = std::vector<WrittenPairing>;

/// Names the pairings 1, 2, ... in the plan's order.
[[nodiscard]] WrittenPlan write_out(const Instance& instance, const Plan& plan);

[[nodiscard]] std::vector<std::string> names_in(const WrittenPlan& plan);

/// The base at the airport of this name that flies the family. If none does, it is another one there.
[[nodiscard]] std::optional<BaseId> base_named(const Instance& instance, const std::string& name, FleetId family);

/// Its fleets, set apart by commas as --fleet takes them. It is empty for any_fleet.
[[nodiscard]] std::string family_name(const Instance& instance, FleetId family);

}  // namespace crewpair
