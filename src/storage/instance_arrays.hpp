#pragma once

#include "model/instance.hpp"
#include "model/pairing.hpp"
#include "storage/array_tree.hpp"

namespace crewpair {

/// Under `instance` and `rules`. What the standard model lacks is stored only where it is used, so that a later
/// release, which knows more rules, stores the same arrays for the same input.
void put_instance(ArrayTree& file, const Instance& instance);

/// It differs between any two problems, and is the same for two ways of writing one.
[[nodiscard]] std::string fingerprint_of(const Instance& instance);

/// Under `group`: each pairing's base and length, and the steps of all.
void put_plan(ArrayTree& file, const std::string& group, const Plan& plan);

}  // namespace crewpair
