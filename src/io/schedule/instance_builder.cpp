#include "io/schedule/instance_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

int local_day(const Flight& flight) {
    return (flight.departure + flight.departure_offset) / minutes_per_day;
}

bool is_same_flight(const Flight& one, const Flight& other) {
    const auto all_of = [](const Flight& f) {
        return std::tuple(to_lower(f.origin), to_lower(f.destination), f.departure, f.arrival, f.tail, f.fleet,
                          f.pilots, f.rest_facility);
    };
    return all_of(one) == all_of(other);
}

}  // namespace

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

void Place::fail(const std::string& cause) const {
    if (line == 0) throw InputError(file, cause);
    throw InputError(file, line, cause);
}

std::optional<std::pair<int, int>> Selection::reach(std::optional<int> begins, std::optional<int> ends,
                                                    int margin) const {
    const std::int64_t first =
        std::max<std::int64_t>(begins.value_or(std::numeric_limits<int>::min()), std::int64_t{first_day} - margin);
    const std::int64_t last = std::min<std::int64_t>(ends.value_or(std::numeric_limits<int>::max()),
                                                     std::int64_t{last_day} + margin + carry_out_days);
    if (last - first > limits::horizon_days + 2 * margin) return std::nullopt;
    return std::pair(static_cast<int>(first), static_cast<int>(last));
}

const Flight* InstanceBuilder::flight_called(const std::string& id) const {
    const auto kept = place_of_id_.find(id);
    return kept == place_of_id_.end() ? nullptr : &flights_[kept->second.position];
}

void InstanceBuilder::add_numbered_flight(const Place& place, Flight flight, const std::string& carrier) {
    const std::string local = format_timestamp(flight.departure + flight.departure_offset);
    flight.id = fmt::format("{}-{}{}-{}", flight.id, local.substr(5, 2), local.substr(8, 2), flight.origin);
    const auto namesake = [&] {
        const Flight* other = flight_called(flight.id);
        return other != nullptr && !is_same_flight(*other, flight) ? other : nullptr;
    };
    if (const Flight* other = namesake(); other != nullptr && local_day(*other) != local_day(flight))
        flight.id += fmt::format("-{}", local.substr(0, 4));
    // One that leaves while the other is in the air is rather a second version of it.
    if (const Flight* other = namesake();
        other != nullptr && (other->arrival < flight.departure || flight.arrival < other->departure))
        flight.id += fmt::format("-{}{}", local.substr(11, 2), local.substr(14, 2));
    add_flight(place, std::move(flight), carrier);
}

void InstanceBuilder::add_flight(const Place& place, Flight flight, const std::string& carrier) {
    first_day_offered_ = std::min(first_day_offered_, local_day(flight));
    if (!selection_.keeps(local_day(flight))) {
        constexpr int near = limits::pairing_span / minutes_per_day + 2;
        if (local_day(flight) + near >= selection_.first_day && local_day(flight) - near <= selection_.last_day)
            outside_flights_[flight.id] = flight;
        return;
    }
    if (const Flight* first = flight_called(flight.id)) {
        if (is_export_ && is_same_flight(*first, flight)) {
            ++notes.dropped["repeats of a leg"];
            return;
        }
        const Kept& kept = place_of_id_.at(flight.id);
        place.fail(fmt::format("the id '{}' is repeated; it is first at {}:{}{}", shorten(flight.id),
                               files_[kept.file].filename().string(), kept.line, advice_on_ids_));
    }
    check_flight(place, flight);
    for (const std::string* airport : {&flight.origin, &flight.destination}) ++airports_[to_lower(*airport)][*airport];
    check_sizes(place, flight);
    if (files_.empty() || files_.back().native() != place.file.native()) files_.push_back(place.file);
    place_of_id_[flight.id] = {files_.size() - 1, place.line, flights_.size()};
    const auto& own = selection_.carriers;
    if (local_day(flight) > selection_.last_day && flight.cover == Cover::required) flight.cover = Cover::optional;
    if (flight.cover != Cover::deadhead_only && !own.empty() && std::ranges::count(own, to_lower(carrier)) == 0) {
        flight.cover = Cover::deadhead_only;
        ++notes.deadheaded["of other carriers"];
    }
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
    if (!airports_.contains(to_lower(airport))) {
        place.fail(
            fmt::format("the base '{}' is an unknown airport: no flight leaves or reaches it", shorten(airport)));
    }
    const auto is_same = [&](const auto& base) {
        return to_lower(base.first) == to_lower(airport) && to_lower(base.second.fleet) == to_lower(fleet);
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
    bases_.emplace_back(airport, BaseRow{place.file, place.line, base, fleet});
}

std::string InstanceBuilder::spelling_of(const std::string& airport) const {
    const auto& spellings = airports_.at(to_lower(airport));
    for (const auto& base : bases_) {
        if (spellings.contains(base.first)) return base.first;
    }
    return std::ranges::max_element(spellings, {}, [](const auto& spelling) { return spelling.second; })->first;
}

std::pair<Instance, std::vector<BaseRow>> InstanceBuilder::finish() {
    if (std::ranges::any_of(airports_, [](const auto& airport) { return airport.second.size() > 1; })) {
        for (Flight& flight : flights_) {
            flight.origin = spelling_of(flight.origin);
            flight.destination = spelling_of(flight.destination);
        }
    }
    Instance instance = index_flights(std::move(flights_));
    const auto& names = instance.airport_names;
    std::vector<BaseRow> rows;
    for (auto& [name, row] : bases_) {
        row.base.airport = static_cast<AirportId>(std::ranges::find(names, spelling_of(name)) - names.begin());
        rows.push_back(std::move(row));
    }
    return {std::move(instance), std::move(rows)};
}

}  // namespace crewpair
