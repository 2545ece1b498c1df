#include "io/schedule/instance_builder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

int local_day(const Flight& flight) {
    return (flight.departure + flight.departure_offset) / minutes_per_day;
}

void check_flight(const Place& place, const Flight& flight) {
    constexpr std::size_t longest_name = 200;
    for (const std::string* name : {&flight.id, &flight.origin, &flight.destination, &flight.tail, &flight.fleet}) {
        if (name->size() > longest_name)
            place.fail(fmt::format("'{}' is longer than {} bytes", shorten(*name), longest_name));
    }
    if (flight.arrival <= flight.departure) {
        place.fail(fmt::format("the arrival of '{}' ({}) is not after its departure ({})", flight.id,
                               format_timestamp(flight.arrival), format_timestamp(flight.departure)));
    }
    if (flight.arrival - flight.departure > limits::leg_duration) {
        place.fail(fmt::format("'{}' lasts {} minutes, and the limit is {}; check its dates", flight.id,
                               flight.arrival - flight.departure, limits::leg_duration));
    }
    if (flight.departure + flight.departure_offset < 0) place.fail(fmt::format("'{}' departs before 1970", flight.id));
}

}  // namespace

void Place::fail(const std::string& cause) const {
    if (line == 0) throw InputError(file, cause);
    throw InputError(file, line, cause);
}

std::string dated_id(const std::string& number, const Flight& flight) {
    const std::string date = format_date(local_day(flight));
    return fmt::format("{}-{}{}-{}", number, date.substr(5, 2), date.substr(8), flight.origin);
}

void InstanceBuilder::add_flight(const Place& place, Flight flight, const std::string& carrier) {
    first_day_offered_ = std::min(first_day_offered_, local_day(flight));
    if (!selection_.keeps(local_day(flight))) {
        constexpr int reach = limits::pairing_span / minutes_per_day + 2;
        if (local_day(flight) + reach >= selection_.first_day && local_day(flight) - reach <= selection_.last_day)
            outside_flights_[flight.id] = {flight.fleet, flight.arrival};
        return;
    }
    const auto [first, is_new] = place_of_id_.try_emplace(flight.id, place.file.filename().string(), place.line);
    if (!is_new) {
        const auto& [file, line] = first->second;
        place.fail(fmt::format("the id '{}' is repeated; it is first at {}:{}", shorten(flight.id), file, line));
    }
    check_flight(place, flight);
    for (std::string* airport : {&flight.origin, &flight.destination}) {
        *airport = airports_.try_emplace(to_lower(*airport), *airport).first->second;
    }
    check_sizes(place, flight);
    const auto& own = selection_.carriers;
    if (local_day(flight) > selection_.last_day && flight.cover == Cover::required) flight.cover = Cover::optional;
    if (!own.empty() && std::find(own.begin(), own.end(), to_lower(carrier)) == own.end())
        flight.cover = Cover::ride_only;
    flights_.push_back(std::move(flight));
}

void InstanceBuilder::check_sizes(const Place& place, const Flight& flight) {
    const auto refuse = [&](const std::string& cause) { throw FatalInputError(place.file, place.line, cause); };
    first_departure_ = std::min(first_departure_, flight.departure);
    last_departure_ = std::max(last_departure_, flight.departure);
    if (last_departure_ - first_departure_ > limits::horizon_days * minutes_per_day) {
        refuse(fmt::format(
            "with '{}' the schedule runs from {} to {}, and the limit is {} days; --from and --to cut it", flight.id,
            format_timestamp(first_departure_), format_timestamp(last_departure_), limits::horizon_days));
    }
    fleets_.insert(flight.fleet);
    if (airports_.size() > limits::airports) refuse(fmt::format("more than {} airports", limits::airports));
    if (fleets_.size() > limits::fleets) refuse(fmt::format("more than {} fleets", limits::fleets));
    if (flights_.size() == limits::legs) refuse(fmt::format("more than {} legs", limits::legs));
}

void InstanceBuilder::require_flights(const Place& place) const {
    if (first_day_offered_ == std::numeric_limits<int>::max()) place.fail("there are no flights");
    if (std::none_of(flights_.begin(), flights_.end(),
                     [](const Flight& flight) { return flight.cover == Cover::required; })) {
        place.fail(
            "no flight is left to plan; check --from, --to and --carrier, and which flights are optional or "
            "deadhead-only");
    }
}

void InstanceBuilder::add_base(const Place& place, const std::string& airport, double limit_hours, double minimum_hours,
                               const std::string& fleet) {
    const auto known = airports_.find(to_lower(airport));
    if (known == airports_.end()) {
        place.fail(
            fmt::format("the base '{}' is an unknown airport: no flight leaves or reaches it", shorten(airport)));
    }
    const auto is_same = [&](const auto& base) {
        return base.first == known->second && to_lower(base.second.fleet) == to_lower(fleet);
    };
    if (std::any_of(bases_.begin(), bases_.end(), is_same)) {
        place.fail(fmt::format("the base '{}' is repeated{}", airport,
                               fleet.empty() ? "" : fmt::format(" for the fleet '{}'", shorten(fleet))));
    }
    if (bases_.size() == limits::bases) place.fail(fmt::format("more than {} bases", limits::bases));
    constexpr double most_hours = 1e9;
    if (minimum_hours > std::min(limit_hours, most_hours))
        place.fail(fmt::format("the minimum of '{}' is above its limit", airport));
    const Base base{0, limit_hours > most_hours ? infinity : limit_hours * minutes_per_hour,
                    minimum_hours > 0 ? minimum_hours * minutes_per_hour : -infinity};
    bases_.emplace_back(known->second, BaseRow{place.file, place.line, base, fleet});
}

std::pair<Instance, std::vector<BaseRow>> InstanceBuilder::finish() {
    Instance instance = index_flights(std::move(flights_));
    const auto& names = instance.airport_names;
    std::vector<BaseRow> rows;
    for (auto& [name, row] : bases_) {
        row.base.airport = static_cast<AirportId>(std::find(names.begin(), names.end(), name) - names.begin());
        rows.push_back(std::move(row));
    }
    return {std::move(instance), std::move(rows)};
}

}  // namespace crewpair
