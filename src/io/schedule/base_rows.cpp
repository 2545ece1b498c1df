#include "io/schedule/base_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// A column that names no fleet of the schedule means something else, such as a number of aircraft.
void drop_unrelated_fleets(const Instance& instance, std::vector<BaseRow>& rows, const Fleets& fleets,
                           const Reading& reading) {
    const auto is_for_all = [](const BaseRow& row) { return row.fleet.empty(); };
    const auto is_related = [&](const BaseRow& row) { return !row.fleet.empty() && fleets.knows(row.fleet); };
    if (fleets.are_chosen() || std::all_of(rows.begin(), rows.end(), is_for_all) ||
        std::any_of(rows.begin(), rows.end(), is_related))
        return;
    constexpr std::string_view cause = "the column 'fleet' names no fleet of the schedule";
    std::set<AirportId> seen;
    for (BaseRow& row : rows) {
        row.fleet.clear();
        if (seen.insert(row.base.airport).second) continue;
        throw InputError(
            row.file, row.line,
            fmt::format("the base '{}' is repeated, and {}", instance.airport_names[row.base.airport], cause));
    }
    reading.warn(fmt::format("{}: {}, so each row holds for all", rows.front().file.string(), cause));
}

void add_limits(Base& sum, const Base& part) {
    sum.credit_limit += part.credit_limit;
    if (part.credit_minimum > 0) sum.credit_minimum = std::max(sum.credit_minimum, 0.0) + part.credit_minimum;
}

void require_base_for_each_leg(const Instance& instance, const std::filesystem::path& file) {
    std::set<FleetId> checked;
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        if (leg.cover != Cover::required || !checked.insert(leg.fleet).second) continue;
        const auto flies_it = [&](const Base& base) {
            return base.family == any_fleet || base.family == instance.family_of(id);
        };
        if (std::any_of(instance.bases.begin(), instance.bases.end(), flies_it)) continue;
        const std::string& fleet = instance.fleet_names[leg.fleet];
        throw InputError(file, fmt::format("no base flies {}, such as '{}'; add a row with {}an empty fleet",
                                           fleet.empty() ? "the legs without a fleet"
                                                         : fmt::format("the legs of the fleet '{}'", fleet),
                                           instance.leg_names[id], fleet.empty() ? "" : "that fleet or with "));
    }
}

}  // namespace

void settle_bases(Instance& instance, std::vector<BaseRow> rows, const Fleets& fleets, const Reading& reading) {
    drop_unrelated_fleets(instance, rows, fleets, reading);
    std::set<std::string> unknown;
    std::set<std::pair<AirportId, FleetId>> with_own_row;
    for (const BaseRow& row : rows) {
        if (row.fleet.empty()) continue;
        if (!fleets.knows(row.fleet) && unknown.insert(to_lower(row.fleet)).second) {
            reading.warn(fmt::format("{}:{}: no flight has the fleet '{}', so its rows are left out", row.file.string(),
                                     row.line, shorten(row.fleet)));
        }
        if (const auto crew = fleets.crew_of(row.fleet)) with_own_row.emplace(row.base.airport, *crew);
    }
    for (BaseRow& row : rows) {
        const auto crew = row.fleet.empty() ? any_fleet : fleets.crew_of(row.fleet);
        if (!crew || (row.fleet.empty() && with_own_row.contains({row.base.airport, any_fleet}))) continue;
        row.base.family = *crew;
        const auto same = std::find_if(instance.bases.begin(), instance.bases.end(), [&](const Base& base) {
            return base.airport == row.base.airport && base.family == row.base.family;
        });
        if (same == instance.bases.end()) {
            instance.bases.push_back(row.base);
        } else {
            add_limits(*same, row.base);
        }
    }
    require_base_for_each_leg(instance, rows.front().file);
}

}  // namespace crewpair
