#include "master/airport_flows.hpp"

#include <algorithm>

#include "master/pdhg_kernels.hpp"

namespace crewpair {
namespace {

/// Cells have coarser units than rows, as a team sends them in every iteration. A cell then has room for 8,000 rows
/// that are each covered 64 times, which is far from any solution.
constexpr int bits_dropped = 8;
constexpr float crew_unit = value_unit / (1 << bits_dropped);
constexpr auto most_cover = static_cast<std::int64_t>(64 * crew_unit);

}  // namespace

AirportPotentials::AirportPotentials(const AirportFlows& flows)
    : flows_(flows),
      potentials_(flows.pinned.size()),
      anchors_(potentials_),
      work_(potentials_.size() + 2 * static_cast<std::size_t>(flows.airports)) {
    std::vector<double> carried(flows.airports);
    for (std::size_t cell = 0; cell < potentials_.size(); ++cell) {
        const double tied = flows.tied[cell];
        double& from_day_before = carried[cell % flows.airports];
        const double inverse_pivot = 1 / (from_day_before + flows.pinned[cell] + flows.restraint[cell] + tied);
        inverse_pivots_.push_back(static_cast<float>(inverse_pivot));
        carries_.push_back(cell < carried.size() ? 0 : flows.tied[cell - carried.size()]);
        from_day_before = tied * (1 - tied * inverse_pivot);
    }
}

void AirportPotentials::count(std::span<const std::int64_t> cover, std::span<std::int32_t> net_arrivals) const {
    for (std::size_t row = 0; row < cover.size(); ++row) {
        const auto crews = static_cast<std::int32_t>(std::clamp(cover[row] >> bits_dropped, -most_cover, most_cover));
        net_arrivals[flows_.to[row]] += crews;
        net_arrivals[flows_.from[row]] -= crews;
    }
}

void AirportPotentials::step(std::span<const std::int32_t> net_arrivals, float of_reflection, bool restart) {
    const auto cells = static_cast<int>(potentials_.size());
    const int airports = flows_.airports;
    float* moves = work_.data() + airports;
    for (int cell = 0; cell < cells; ++cell) moves[cell] = static_cast<float>(net_arrivals[cell]);
    for (int day = 0; day < cells; day += airports) {
#pragma omp simd
        for (int cell = day; cell < day + airports; ++cell) {
            const float slope =
                flows_.imbalance[cell] - moves[cell] / crew_unit - flows_.restraint[cell] * potentials_[cell];
            moves[cell] = (slope + carries_[cell] * moves[cell - airports]) * inverse_pivots_[cell];
        }
    }
    for (int day = cells - airports; day >= 0; day -= airports) {
#pragma omp simd
        for (int cell = day; cell < day + airports; ++cell) {
            moves[cell] += flows_.tied[cell] * inverse_pivots_[cell] * moves[cell + airports];
        }
    }
    if (restart) {
        for (int cell = 0; cell < cells; ++cell) anchors_[cell] = potentials_[cell] += moves[cell];
        return;
    }
    for (int cell = 0; cell < cells; ++cell) {
        potentials_[cell] =
            of_reflection * (potentials_[cell] + 2 * moves[cell]) + (1 - of_reflection) * anchors_[cell];
    }
}

void AirportPotentials::apply(std::span<const float> own_moves, std::span<float> moves) const {
    for (std::size_t row = 0; row < moves.size(); ++row) {
        moves[row] = own_moves[row] + (potentials_[flows_.to[row]] - potentials_[flows_.from[row]]);
    }
}

}  // namespace crewpair
