#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace crewpair {

/// Redundant rows that speed the first-order method up. For each airport and day (a cell), the residuals of the
/// arrivals less those of the departures must be zero, as each of them is. The dual of such a row is the worth of
/// having a crew there. Without them the primal side hides a missing deadhead in the residuals of hundreds of legs,
/// and the duals take thousands of iterations to expose it.
///
/// Their step is the inverse of a tridiagonal matrix that bounds their curvature: a crew that waits at an airport
/// ties two days together, and one that deadheads away pins two cells.
struct AirportFlows {
    /// Per row: its cells. Equal for a row that takes no part.
    std::vector<std::int32_t> from;
    std::vector<std::int32_t> to;
    /// A cell is its day times this, plus its airport, so that a sweep over the days does all airports at once.
    std::int32_t airports = 0;
    /// Per cell: arrivals less departures, over all rows.
    std::vector<float> imbalance;
    /// The matrix: `pinned` on the diagonal, and `tied` as a spring between each cell and that of the next day.
    std::vector<float> pinned;
    std::vector<float> tied;
    /// The curvature of the proximal term.
    std::vector<float> restraint;
};

/// The duals of AirportFlows during one solve.
class AirportPotentials {
public:
    explicit AirportPotentials(const AirportFlows& flows);

    /// Adds the crews that `cover` brings to each cell, less those that it takes away.
    void count(std::span<const std::int64_t> cover, std::span<std::int32_t> net_arrivals) const;
    /// One step, given the net arrivals of all stretches.
    void step(std::span<const std::int32_t> net_arrivals, float of_reflection, bool restart);
    /// Sets each row's whole move: its own, and the potential that its leg gains.
    void apply(std::span<const float> own_moves, std::span<float> moves) const;

private:
    const AirportFlows& flows_;
    /// The matrix with the proximal term, factorised.
    std::vector<float> inverse_pivots_;
    std::vector<float> potentials_;
    std::vector<float> anchors_;
    /// Has a day of zeros before the first and after the last.
    std::vector<float> work_;
    /// Per cell: its share of the day before, in the forward sweep.
    std::vector<float> carries_;
};

}  // namespace crewpair
