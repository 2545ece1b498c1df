#pragma once

#include "model/instance.hpp"
#include "model/pairing.hpp"
#include "storage/hdf5_file.hpp"

namespace crewpair {

/// Under `instance` and `rules`. What the standard model lacks is stored only where it is used, so that a later
/// release, which knows more rules, stores the same arrays for the same input.
void put_instance(Hdf5File& file, const Instance& instance);

/// The legs' routes and times, the airports, the bases' airports and the transfers. Throws DamagedFile.
[[nodiscard]] Instance get_network(const Hdf5File& file);

/// Under `group`: each pairing's base and length, and the steps of all.
void put_plan(Hdf5File& file, const std::string& group, const Plan& plan);
/// Throws DamagedFile unless each pairing is a chain of the instance's legs.
[[nodiscard]] Plan get_plan(const Hdf5File& file, const std::string& group, const Instance& instance);

}  // namespace crewpair
