#include "method_parts/excerpt.hpp"

#include <algorithm>

namespace crewpair {
namespace {

Step on_leg(Step step, LegId leg) {
    return step.operated() ? Step::operate(leg) : Step::deadhead(leg);
}

}  // namespace

Excerpt::Excerpt(const Instance& whole, std::vector<LegId> legs, Cost base_excess_per_hour) : legs_(std::move(legs)) {
    std::sort(legs_.begin(), legs_.end());
    legs_.erase(std::unique(legs_.begin(), legs_.end()), legs_.end());
    for (const LegId leg : legs_) instance_.legs.push_back(whole.legs[leg]);
    instance_.bases = whole.bases;
    instance_.rules = whole.rules;
    instance_.costs = whole.costs;
    instance_.costs.base_excess_per_hour = base_excess_per_hour;
    instance_.airport_names = whole.airport_names;
    instance_.tail_names = whole.tail_names;
    instance_.fleet_names = whole.fleet_names;
    instance_.family_rules = whole.family_rules;
    instance_.mix = whole.mix;
    instance_.house = {whole.house.rules, whole.house.plan_limits, {}, whole.house.airport_columns};
    for (const std::vector<double>& column : whole.house.leg_columns) {
        std::vector<double>& own = instance_.house.leg_columns.emplace_back();
        for (const LegId leg : legs_) own.push_back(column[leg]);
    }
    instance_.transfers = whole.transfers;
    instance_.families = whole.families;
    instance_.clocks = whole.clocks;
    instance_.longitudes = whole.longitudes;
    instance_.availability = whole.availability;
    instance_.commitments.change_price = whole.commitments.change_price;
    const auto holds = [this](Step step) { return std::binary_search(legs_.begin(), legs_.end(), step.leg()); };
    for (const Pairing& pairing : whole.commitments.published) {
        if (std::all_of(pairing.steps.begin(), pairing.steps.end(), holds))
            instance_.commitments.published.push_back(to_local({pairing}).pairing);
    }
}

LegId Excerpt::local(LegId leg) const {
    return static_cast<LegId>(std::lower_bound(legs_.begin(), legs_.end(), leg) - legs_.begin());
}

Column Excerpt::to_local(Column column) const {
    for (Step& step : column.pairing.steps) step = on_leg(step, local(step.leg()));
    return column;
}

Column Excerpt::to_whole(Column column) const {
    for (Step& step : column.pairing.steps) step = on_leg(step, legs_[step.leg()]);
    return column;
}

}  // namespace crewpair
