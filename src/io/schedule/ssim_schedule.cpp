#include "io/schedule/ssim_schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "io/schedule/ssim_records.hpp"
#include "io/text/input_error.hpp"
#include "io/text/timestamp.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

struct DatedLeg {
    const SsimLeg* record;
    Minutes departure;
    Minutes arrival;
    /// The position of the first leg of its aircraft's rotation, once a link has been found.
    int rotation = -1;

    [[nodiscard]] auto identity() const {
        return std::tie(departure, record->flight, record->origin, record->destination, arrival);
    }
};

/// A later leg of a flight has its own period, already moved by its date variation. Some writers repeat the first leg's
/// instead, which shows in a period that begins on the same day.
std::vector<int> days_to_add(const std::vector<SsimLeg>& records) {
    std::map<std::pair<std::string, std::string>, int> first_days;
    std::vector<int> added;
    for (const SsimLeg& record : records) {
        int& first_day = first_days[{record.flight, record.itinerary}];
        if (record.sequence == 1) first_day = record.first_day;
        added.push_back(first_day == record.first_day ? record.days_after_origin : 0);
    }
    return added;
}

void expand(const fs::path& file, const SsimLeg& record, int days_added, const Selection& selection,
            std::vector<DatedLeg>& legs) {
    // The file's day may differ from the local one, by which the builder selects.
    const std::int64_t margin = 2 + std::abs(days_added);
    const auto first = static_cast<int>(std::max<std::int64_t>(record.first_day, selection.first_day - margin));
    const std::int64_t last = std::min<std::int64_t>(record.last_day.value_or(std::numeric_limits<int>::max()),
                                                     selection.last_day + margin + selection.carry_out_days);
    if (last - first > limits::horizon_days + 2 * margin) {
        throw FatalInputError(
            file, record.line,
            fmt::format("the period is open or longer than {} days; --from and --to cut it", limits::horizon_days));
    }
    for (int day = first; day <= last; ++day) {
        constexpr int weekday_of_1970 = 3;
        const bool is_its_week = (day - record.first_day) / 7 % record.every_weeks == 0;
        if (!is_its_week || (record.weekdays >> static_cast<unsigned>((day + weekday_of_1970) % 7) & 1U) == 0) continue;
        const Minutes midnight = (day + days_added) * minutes_per_day;
        legs.push_back({&record, midnight + record.departure, midnight + record.arrival});
    }
    if (legs.size() > 2 * limits::legs)
        throw FatalInputError(file, record.line, fmt::format("more than {} legs", limits::legs));
}

/// The legs are in order of departure, so each rotation is handed on from its first leg.
void link_rotations(std::vector<DatedLeg>& legs) {
    std::map<std::pair<std::string_view, std::string_view>, std::vector<DatedLeg*>> departures;
    for (DatedLeg& leg : legs) departures[{leg.record->flight, leg.record->origin}].push_back(&leg);
    const auto next_on = [&](const DatedLeg& leg, std::string_view flight, Minutes from) -> DatedLeg* {
        const auto found = departures.find({flight, leg.record->destination});
        if (found == departures.end()) return nullptr;
        const auto next = std::partition_point(found->second.begin(), found->second.end(),
                                               [=](const DatedLeg* l) { return l->departure < from; });
        return next != found->second.end() && (*next)->departure < from + minutes_per_day && (*next)->rotation < 0
                   ? *next
                   : nullptr;
    };
    for (DatedLeg& leg : legs) {
        const SsimLeg& record = *leg.record;
        DatedLeg* next = next_on(leg, record.onward_flight, leg.arrival + record.onward_wait_days * minutes_per_day);
        if (record.onward_flight.empty()) {
            next = next_on(leg, record.flight, leg.arrival);
            if (next != nullptr && next->record->sequence != record.sequence + 1) next = nullptr;
        }
        if (next == nullptr || next->record->aircraft_type != record.aircraft_type) continue;
        if (leg.rotation < 0) leg.rotation = static_cast<int>(&leg - legs.data());
        next->rotation = leg.rotation;
    }
}

}  // namespace

void read_ssim(const fs::path& file, std::string_view content, InstanceBuilder& builder) {
    const std::vector<SsimLeg> records = parse_ssim(file, content);
    const std::vector<int> added = days_to_add(records);
    std::vector<DatedLeg> legs;
    for (std::size_t i = 0; i < records.size(); ++i) expand(file, records[i], added[i], builder.selection(), legs);
    std::stable_sort(legs.begin(), legs.end(),
                     [](const DatedLeg& a, const DatedLeg& b) { return a.identity() < b.identity(); });
    const auto is_same = [](const DatedLeg& a, const DatedLeg& b) { return a.identity() == b.identity(); };
    legs.erase(std::unique(legs.begin(), legs.end(), is_same), legs.end());
    link_rotations(legs);

    ErrorList errors;
    std::vector<bool> has_failed(records.size());
    for (const DatedLeg& leg : legs) {
        const SsimLeg& record = *leg.record;
        Flight flight{"",
                      record.origin,
                      record.destination,
                      leg.departure,
                      leg.arrival,
                      leg.rotation < 0 ? "" : fmt::format("rotation {}", leg.rotation + 1),
                      record.aircraft_type,
                      record.departure_offset,
                      record.arrival_offset};
        flight.id = dated_id(record.flight, flight);
        // A record is reported once, and not for each of its days.
        auto failed = has_failed[&record - records.data()];
        if (failed) continue;
        failed = true;
        errors.attempt([&] {
            builder.add_flight({file, record.line}, flight, record.carrier);
            failed = false;
        });
    }
    errors.throw_if_any();
    if (!records.empty() && legs.empty())
        throw InputError(file, "no flight operates in the period; check --from and --to");
    builder.require_flights({file});
}

}  // namespace crewpair
