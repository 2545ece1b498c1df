#pragma once

#include "model/instance.hpp"
#include "storage/hdf5_file.hpp"

// Reads back what storage/instance_arrays.hpp writes.
namespace crewpair {

/// The legs' routes and times, the airports, the bases' airports and the transfers. Throws DamagedFile.
[[nodiscard]] Instance get_network(const Hdf5File& file);

/// Throws DamagedFile unless each pairing is a chain of the instance's legs.
[[nodiscard]] Plan get_plan(const Hdf5File& file, const std::string& group, const Instance& instance);

}  // namespace crewpair
