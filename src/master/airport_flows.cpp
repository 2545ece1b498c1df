#include "master/airport_flows.hpp"

#include "master/pdhg_kernels.hpp"

namespace crewpair {

AirportPotentials::AirportPotentials(const AirportFlows& flows)
    : flows_(flows), potentials_(flows.pinned.size()), anchors_(potentials_), work_(potentials_.size()) {
    double carried = 0;
    for (std::size_t cell = 0; cell < potentials_.size(); ++cell) {
        const double tied = flows.tied[cell];
        inverse_pivots_.push_back(1 / (carried + flows.pinned[cell] + flows.restraint[cell] + tied));
        carried = tied * (1 - tied * inverse_pivots_.back());
    }
}

void AirportPotentials::count(std::span<const std::int32_t> cover, std::span<std::int64_t> net_arrivals) const {
    for (std::size_t row = 0; row < cover.size(); ++row) {
        net_arrivals[flows_.to[row]] += cover[row];
        net_arrivals[flows_.from[row]] -= cover[row];
    }
}

void AirportPotentials::step(std::span<const std::int64_t> net_arrivals, float of_reflection, bool restart) {
    double carried = 0;
    for (std::size_t cell = 0; cell < work_.size(); ++cell) {
        const double slope = flows_.imbalance[cell] - static_cast<double>(net_arrivals[cell]) / value_unit;
        work_[cell] = (slope - flows_.restraint[cell] * potentials_[cell] + carried) * inverse_pivots_[cell];
        carried = flows_.tied[cell] * work_[cell];
    }
    double move = 0;
    for (std::size_t cell = work_.size(); cell-- > 0;) {
        move = work_[cell] + flows_.tied[cell] * inverse_pivots_[cell] * move;
        float& potential = potentials_[cell];
        if (restart) {
            anchors_[cell] = potential += static_cast<float>(move);
        } else {
            potential =
                of_reflection * (potential + 2 * static_cast<float>(move)) + (1 - of_reflection) * anchors_[cell];
        }
    }
}

void AirportPotentials::apply(std::span<const float> own_moves, std::span<float> moves) const {
    for (std::size_t row = 0; row < moves.size(); ++row) {
        moves[row] = own_moves[row] + (potentials_[flows_.to[row]] - potentials_[flows_.from[row]]);
    }
}

}  // namespace crewpair
