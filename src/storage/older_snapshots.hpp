#pragma once

#include "storage/hdf5_file.hpp"
#include "storage/snapshot_file.hpp"

// The migration of snapshots of formats 1 and 2, whose releases had faults. docs/snapshots.md lists them.
namespace crewpair {

/// Makes `expected`, which holds the instance, hold it as the file's release would have stored it. Returns whether that
/// release took the same inputs for another problem.
[[nodiscard]] bool imitate_release(const Hdf5File& file, ArrayTree& expected);

/// Whether the release could prove a false bound for this instance, or has planned a pairing that is illegal.
[[nodiscard]] bool may_be_wrong(const Hdf5File& file, const Instance& instance, const Checkpoint& checkpoint);

/// The columns, the duals and the legal pairings stay. The bound goes, and the method begins again with them.
void reopen(Snapshot& snapshot, const Instance& instance);

}  // namespace crewpair
