#pragma once

#include <filesystem>

#include "model/written_plan.hpp"

namespace crewpair {

/// The plans that a run is bound to.
struct GivenPlans {
    WrittenPlan initial = {};
    /// For each pairing that `initial` lacks.
    Cost change_price = 0;
    WrittenPlan locked = {};
    /// For messages.
    std::filesystem::path locked_file = {};
};

/// An instance, and what is left of it to be solved.
struct CommittedInstance {
    /// Throws InputError unless the locked pairings are legal together.
    CommittedInstance(Instance instance, GivenPlans plans);

    Instance whole;
    GivenPlans given;
    Plan locked;
    Instance open;

    /// In a repair or under a lock, each pairing that was given keeps its name. The others are numbered past all given
    /// names.
    [[nodiscard]] WrittenPlan named(const Plan& plan) const;
    /// How many of the plan's pairings the initial plan has.
    [[nodiscard]] int count_initial(const Plan& plan) const;
};

}  // namespace crewpair
