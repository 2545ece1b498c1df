#include "storage/instance_arrays.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "storage/house_rule_arrays.hpp"

namespace crewpair {
namespace {

void put_rules(ArrayTree& file, const std::string& group, const Rules& rules, const Costs& costs) {
    for (const Parameter& parameter : parameters()) {
        const double value = parameter.get(rules, costs);
        if (parameter.is_standard || value != parameter.get({}, {}))
            file.put_one(group + std::string(parameter.key), value);
    }
    if (rules.regulation != Regulation::none)
        file.put_one(group + "regulation", static_cast<std::uint8_t>(rules.regulation));
    const ExtraRules& extra = rules.extra;
    for (const auto& [key, value] : extra.numbers) file.put_one(group + key, value);
    for (const auto& [name, rows] : extra.tables) {
        for (const TimedRow& row : rows) file.put(fmt::format("{}{}/{}", group, name, row.from), row.values);
    }
    if (extra.airports.empty()) return;
    file.put_column<Minutes>(group + "by_airport/min_connection", extra.airports, &AirportTerms::min_connection);
    file.put_column<Cost>(group + "by_airport/hotel", extra.airports, &AirportTerms::hotel);
}

void put_clocks(ArrayTree& file, const std::vector<AirportClock>& clocks) {
    std::vector<std::int32_t> counts;
    std::vector<AirportClock::Change> changes;
    for (const AirportClock& clock : clocks) {
        counts.push_back(static_cast<std::int32_t>(clock.changes.size()));
        changes.insert(changes.end(), clock.changes.begin(), clock.changes.end());
    }
    file.put_column<Minutes>("instance/clocks/first_offset", clocks, &AirportClock::first_offset);
    file.put("instance/clocks/changes", counts);
    file.put_column<Minutes>("instance/clocks/change_at", changes, &AirportClock::Change::at);
    file.put_column<Minutes>("instance/clocks/change_offset", changes, &AirportClock::Change::offset);
}

/// Each is written only under a rule that format 1 lacks, so that a snapshot of that format matches its instance.
void put_airline_terms(ArrayTree& file, const Instance& instance) {
    const bool has_law = instance.largest(&Rules::regulation) != Regulation::none;
    if (has_law) {
        file.put("instance/longitudes", instance.longitudes);
        file.put_column<std::uint8_t>("instance/legs/pilots", instance.legs, &Leg::pilots);
        file.put_column<std::uint8_t>("instance/legs/rest_facility", instance.legs, &Leg::rest_facility);
    }
    if (!instance.families.empty())
        file.put("instance/families", std::vector<std::int32_t>(instance.families.begin(), instance.families.end()));
    const auto& bases = instance.bases;
    if (std::any_of(bases.begin(), bases.end(), [](const Base& base) { return base.family != any_fleet; }))
        file.put_column<std::int32_t>("instance/bases/family", bases, &Base::family);
    for (const auto& [family, rules] : instance.family_rules)
        put_rules(file, fmt::format("rules/by_family/{}/", family), rules, instance.costs);
    for (const auto& [days, most] : instance.mix)
        file.put_one(fmt::format("rules/max_pairings_by_days/{}", days), most);
}

void put_extra_terms(ArrayTree& file, const Instance& instance) {
    const auto& legs = instance.legs;
    const auto& bases = instance.bases;
    if (std::any_of(legs.begin(), legs.end(), [](const Leg& leg) { return leg.cover != Cover::required; })) {
        file.put_column<std::uint8_t>("instance/legs/cover", legs, &Leg::cover);
    }
    if (std::any_of(bases.begin(), bases.end(), [](const Base& base) { return base.credit_minimum > -infinity; })) {
        file.put_column<double>("instance/bases/credit_minimum", bases, &Base::credit_minimum);
    }
    if (!instance.availability.crews.empty()) {
        file.put_one("instance/availability/first_day", instance.availability.first_day);
        file.put("instance/availability/crews", instance.availability.crews);
    }
    const Commitments& commitments = instance.commitments;
    if (commitments.locked_cost != 0) file.put_one("instance/locked_cost", commitments.locked_cost);
    if (commitments.change_price != 0) {
        file.put_one("instance/change_price", commitments.change_price);
        put_plan(file, "instance/published", commitments.published);
    }
}

void put_transfers(ArrayTree& file, const std::vector<GroundTransfer>& transfers) {
    if (transfers.empty()) return;
    file.put_column<AirportId>("rules/ground_transfers/from", transfers, &GroundTransfer::from);
    file.put_column<AirportId>("rules/ground_transfers/to", transfers, &GroundTransfer::to);
    file.put_column<Minutes>("rules/ground_transfers/minutes", transfers, &GroundTransfer::minutes);
    file.put_column<Cost>("rules/ground_transfers/price", transfers, &GroundTransfer::price);
}

}  // namespace

void put_instance(ArrayTree& file, const Instance& instance) {
    using Int = std::int32_t;
    file.put("instance/legs/id", instance.leg_names);
    file.put_column<Int>("instance/legs/origin", instance.legs, &Leg::origin);
    file.put_column<Int>("instance/legs/destination", instance.legs, &Leg::destination);
    file.put_column<Int>("instance/legs/departure", instance.legs, &Leg::departure);
    file.put_column<Int>("instance/legs/arrival", instance.legs, &Leg::arrival);
    file.put_column<Int>("instance/legs/departure_offset", instance.legs, &Leg::departure_offset);
    file.put_column<Int>("instance/legs/arrival_offset", instance.legs, &Leg::arrival_offset);
    file.put_column<Int>("instance/legs/tail", instance.legs, &Leg::tail);
    file.put_column<Int>("instance/legs/fleet", instance.legs, &Leg::fleet);
    file.put("instance/airports", instance.airport_names);
    file.put("instance/tails", instance.tail_names);
    file.put("instance/fleets", instance.fleet_names);
    file.put_column<Int>("instance/bases/airport", instance.bases, &Base::airport);
    file.put_column<double>("instance/bases/credit_limit", instance.bases, &Base::credit_limit);
    put_clocks(file, instance.clocks);
    put_rules(file, "rules/", instance.rules, instance.costs);
    put_airline_terms(file, instance);
    put_extra_terms(file, instance);
    put_transfers(file, instance.transfers);
    put_house_rules(file, instance.house);
}

void put_plan(ArrayTree& file, const std::string& group, const Plan& plan) {
    std::vector<std::int32_t> lengths;
    std::vector<std::int32_t> steps;
    for (const Pairing& pairing : plan) {
        lengths.push_back(static_cast<std::int32_t>(pairing.steps.size()));
        for (const Step step : pairing.steps) steps.push_back(step.code);
    }
    file.put_column<BaseId>(group + "/base", plan, &Pairing::base);
    file.put(group + "/length", lengths);
    file.put(group + "/steps", steps);
}

std::string fingerprint_of(const Instance& instance) {
    ArrayTree arrays;
    put_instance(arrays, instance);
    return arrays.checksum();
}

}  // namespace crewpair
