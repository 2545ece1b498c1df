#pragma once

#include <optional>

#include "run/folder/snapshot_keeper.hpp"
#include "run/options/solve_options.hpp"
#include "run/proof_file.hpp"

namespace crewpair {

/// What a resumed run takes from its folder.
struct EarlierRun {
    std::optional<Snapshot> snapshot;
    /// The folder's plan and proof, which may be newer than its snapshot. The proof may be one for other rules.
    WrittenPlan plan;
    std::optional<WrittenProof> proof;
};

/// Decides what becomes of a run that is in the output folder: it is resumed, removed on request, or protected by an
/// InputError. The folder must be locked.
[[nodiscard]] EarlierRun take_over_folder(const std::filesystem::path& folder, const SolveOptions& options,
                                          const CommittedInstance& problem, SnapshotKeeper& snapshots);

}  // namespace crewpair
