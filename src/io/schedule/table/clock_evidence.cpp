#include "io/schedule/table/clock_evidence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr Minutes quarter_hour = 15;
constexpr Minutes least_shift = 30;
/// Stated times that are not the block times, such as those in the air, seldom differ by whole quarters.
constexpr double least_share_by_quarters = 0.9;
/// Winds make a long route differ by less than this share, and a short one by less than these minutes.
constexpr double lopsided_share = 0.35;
constexpr Minutes lopsided_minutes = 90;
constexpr Minutes longest_real_flight = 20 * minutes_per_hour;

std::string remedy(bool has_zones) {
    return has_zones ? "The times do not look local; give --times utc, or --times local if they are"
                     : "The times look local; give --airports with a table of airport and time_zone, or --times utc if "
                       "they are on one clock";
}

}  // namespace

void ClockEvidence::note(int line, const Flight& flight, Minutes stated, bool is_bare) {
    const Minutes found = flight.arrival - flight.departure;
    const Minutes difference = found - stated;
    ++legs_;
    by_quarters_ += difference % quarter_hour == 0 ? 1 : 0;
    if (std::abs(difference) < least_shift) return;
    if (far_off_++ == 0) example_ = {line, found, stated};
    const Minutes between_zones = flight.arrival_offset - flight.departure_offset;
    const bool has_zones = flight.departure_offset != 0 || flight.arrival_offset != 0;
    if (!is_bare || difference % quarter_hour != 0 ||
        (has_zones && (difference + between_zones) % minutes_per_day != 0))
        return;
    ++shifted_;
    shifts_.insert(difference);
}

void ClockEvidence::judge(const CsvTable& table, const Reading& reading, bool has_zones) const {
    if (far_off_ == 0 || by_quarters_ < least_share_by_quarters * legs_) return;
    const std::string fact =
        fmt::format("this leg takes {} minutes by its times, but {} by its duration, and {} of {} legs differ so",
                    example_.found, example_.stated, far_off_, legs_);
    // Between two zones, legs are too long one way and too short the other.
    if (shifts_.size() > 1 && 2 * shifted_ > far_off_ && !reading.time_basis)
        throw InputError(table.file(), example_.line, fmt::format("{}. {}", fact, remedy(has_zones)));
    const std::string advice = shifted_ > 0 && !reading.time_basis ? remedy(has_zones) : "The times are used";
    reading.warn(fmt::format("{}:{}: {}. {}", table.file().string(), example_.line, fact, advice));
}

void warn_of_lopsided_routes(const CsvTable& table, const Reading& reading, std::span<const Flight> flights,
                             bool has_zones) {
    const auto warn = [&](const std::string& fact) {
        reading.warn(fmt::format("{}: {}. {}", table.file().string(), fact, remedy(has_zones)));
    };
    std::map<std::pair<std::string_view, std::string_view>, std::vector<Minutes>> routes;
    for (const Flight& flight : flights)
        routes[{flight.origin, flight.destination}].push_back(flight.arrival - flight.departure);
    for (auto& [route, times] : routes) std::ranges::sort(times);
    for (const auto& [route, times] : routes) {
        const Minutes usual = times[times.size() / 2];
        const std::string fact =
            fmt::format("{} to {} takes {} minutes", shorten(route.first), shorten(route.second), usual);
        if (usual > longest_real_flight) return warn(fact);
        const auto back = routes.find({route.second, route.first});
        if (back == routes.end()) continue;
        const Minutes other = back->second[back->second.size() / 2];
        if (usual - other > std::max<double>(lopsided_minutes, lopsided_share * other))
            return warn(fmt::format("{}, and the way back {}", fact, other));
    }
}

}  // namespace crewpair
