#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "master/proof.hpp"
#include "method_parts/solution.hpp"
#include "pricing/appraisal.hpp"

namespace crewpair {

/// What a master has learnt. Any columns and duals are valid ones to go on from.
struct MasterState {
    std::vector<LegState> legs;
    Plan columns;
    std::vector<double> values;
    Duals duals;
    double primal_weight = 0;

    [[nodiscard]] bool empty() const { return legs.empty(); }
    /// Of a master that is spread, only the leader of its team gets the columns.
    [[nodiscard]] static MasterState of(const MasterProblem& master);
    /// Sets the duals, and adds the columns that the master's scope admits.
    void restore(const Appraiser& appraiser, MasterProblem& master) const;
};

/// Snapshots hold these by number.
enum class Stage : std::uint8_t { start, relax, quick_dive, converge, dive, improve, finished };

/// What the agenda of `auto` has learnt of one of its remedies.
struct TrackRecord {
    /// What its next turn is expected to gain, as a share of its part of the gap, and to take.
    double yield = 0;
    double work = 0;
    /// What the others have done since its last turn.
    double waited = 0;
};

/// A dive that is under way.
struct DiveState {
    /// Empty if none is.
    MasterState master;
    int rounds_annealed = 0;
    double work = 0;
    Plan fixed;
};

struct AutoPosition {
    Stage stage = Stage::start;
    int proofs = 0;
    int dives = 0;
    int annealed_dives = 0;
    /// See AutoSettings::sequel.
    int steps_of_sequel = 0;
    double legs_freed_without_gain = 0;
    std::vector<TrackRecord> remedies;
    DiveState dive;
};

struct RollingPosition {
    /// Zero before the first.
    int window = 0;
    Minutes window_begin = 0;
    /// Each leg's successor in its cluster, or no_leg. Empty until the window has clusters.
    std::vector<LegId> partition;
    Plan initial;
    Plan final;
    Plan under_way;
    Plan pending;
};

/// Where a method stands. The default is its beginning.
struct Position {
    /// One if an earlier method has made the plan that this one builds on.
    int pass = 0;
    /// Of the month in `auto`, and of the current window in the other methods.
    MasterState master;
    AutoPosition of_auto;
    RollingPosition rolling;
};

/// All that a search needs to go on.
struct Checkpoint {
    Plan plan;
    std::optional<Cost> bound;
    Position position;
    int resumes = 0;
    std::optional<Proof> proof = {};
};

}  // namespace crewpair
