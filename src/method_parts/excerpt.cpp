#include "method_parts/excerpt.hpp"

#include <algorithm>

namespace crewpair {
namespace {

Step on_leg(Step step, LegId leg) {
    return step.operated() ? Step::operate(leg) : Step::deadhead(leg);
}

}  // namespace

Excerpt::Excerpt(const Instance& whole, std::vector<LegId> legs) : legs_(std::move(legs)) {
    std::sort(legs_.begin(), legs_.end());
    legs_.erase(std::unique(legs_.begin(), legs_.end()), legs_.end());
    instance_ = whole.with_legs(legs_);
    instance_.commitments.change_price = whole.commitments.change_price;
    const auto holds = [this](Step step) { return std::binary_search(legs_.begin(), legs_.end(), step.leg()); };
    for (const Pairing& pairing : whole.commitments.published) {
        if (std::all_of(pairing.steps.begin(), pairing.steps.end(), holds))
            instance_.commitments.published.push_back(to_local(Column{pairing}).pairing);
    }
}

LegId Excerpt::local(LegId leg) const {
    return static_cast<LegId>(std::lower_bound(legs_.begin(), legs_.end(), leg) - legs_.begin());
}

Step Excerpt::to_local(Step step) const {
    return on_leg(step, local(step.leg()));
}

Column Excerpt::to_local(Column column) const {
    for (Step& step : column.pairing.steps) step = to_local(step);
    return column;
}

Column Excerpt::to_whole(Column column) const {
    for (Step& step : column.pairing.steps) step = on_leg(step, legs_[step.leg()]);
    return column;
}

MasterProblem Excerpt::master_for(std::span<const LegId> rows, Scope room, Duals duals, const ColumnPool& known) const {
    room.legs.assign(legs_.size(), LegState::closed);
    room.forced_next.clear();
    for (const LegId leg : rows) room.legs[local(leg)] = LegState::open;
    duals.legs.assign(legs_.size(), 0);
    MasterProblem master(instance_, std::move(room), std::move(duals));
    for (int column = 0; column < known.size(); ++column)
        master.pool.add(to_local(known.column(column)), known.value(column));
    return master;
}

}  // namespace crewpair
