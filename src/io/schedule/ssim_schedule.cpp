#include "io/schedule/ssim_schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "io/schedule/ssim_records.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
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

/// A later leg of a flight has its own period and weekdays, already moved by its date variation. Some writers repeat
/// the first leg's instead, which shows in a period that begins on the same day. An open one shows nothing, so there
/// the weekdays and the end must tell.
std::vector<int> days_to_add(std::vector<SsimLeg>& records) {
    std::map<std::pair<std::string, std::string>, const SsimLeg*> first_legs;
    std::vector<int> added;
    for (SsimLeg& record : records) {
        const SsimLeg*& first = first_legs[{record.flight, record.itinerary}];
        if (record.sequence == 1) first = &record;
        const bool begins_alike = first != nullptr && first->first_day == record.first_day;
        const bool is_repeated =
            begins_alike &&
            (!record.begins_openly || (first->weekdays == record.weekdays && first->last_day == record.last_day));
        if (begins_alike && !is_repeated) record.first_day += record.days_after_origin;
        // An open end is the last day of the flight's first leg.
        if (record.ends_openly && record.last_day && !is_repeated) *record.last_day += record.days_after_origin;
        added.push_back(is_repeated ? record.days_after_origin : 0);
    }
    return added;
}

/// These stand in an itinerary only to give it another date. No aircraft goes there.
bool is_fictitious(const std::string& station) {
    return is_one_of(station, {"qzx", "qpx", "qpy", "qmx", "qmy"});
}

void expand(const fs::path& file, const SsimLeg& record, int days_added, const Selection& selection,
            std::vector<DatedLeg>& legs) {
    // The file's day may differ from the local one, by which the builder selects.
    const auto reach = selection.reach(record.first_day, record.last_day, 2 + std::abs(days_added));
    if (!reach) {
        throw FatalInputError(
            file, record.line,
            fmt::format("the period is open or longer than {} days; --from and --to cut it", limits::horizon_days));
    }
    for (int day = reach->first; day <= reach->second; ++day) {
        const bool is_its_week = (day - record.first_day) / 7 % record.every_weeks == 0;
        if (!is_its_week || !falls_on(day, record.weekdays)) continue;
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

/// Why the crews to plan do not fly it. Null if they do, or if only --carrier keeps them from it.
const char* reason_to_deadhead(const SsimLeg& record, const Selection& selection) {
    if (record.service == SsimLeg::Service::surface) return "trains and buses";
    if (record.service == SsimLeg::Service::code_share) return "code shares";
    const bool is_chosen = std::ranges::count(selection.carriers, to_lower(record.crewed_by)) > 0;
    return record.crewed_by != record.carrier && !is_chosen ? "wet leases" : nullptr;
}

}  // namespace

void read_ssim(const fs::path& file, std::string_view content, const Reading& reading, InstanceBuilder& builder) {
    std::vector<SsimLeg> records = parse_ssim(file, content, reading);
    const std::vector<int> added = days_to_add(records);
    std::vector<DatedLeg> legs;
    for (std::size_t i = 0; i < records.size(); ++i) {
        if (records[i].service == SsimLeg::Service::road_freight) {
            ++builder.notes.dropped["records of road freight"];
        } else if (is_fictitious(records[i].origin) || is_fictitious(records[i].destination)) {
            ++builder.notes.dropped["records with a fictitious station"];
        } else {
            expand(file, records[i], added[i], builder.selection(), legs);
        }
    }
    std::stable_sort(legs.begin(), legs.end(),
                     [](const DatedLeg& a, const DatedLeg& b) { return a.identity() < b.identity(); });
    const auto is_same = [](const DatedLeg& a, const DatedLeg& b) { return a.identity() == b.identity(); };
    legs.erase(std::unique(legs.begin(), legs.end(), is_same), legs.end());
    link_rotations(legs);

    ErrorList errors;
    std::vector<bool> has_failed(records.size());
    for (const DatedLeg& leg : legs) {
        const SsimLeg& record = *leg.record;
        Flight flight{record.flight,        record.origin,
                      record.destination,   leg.departure,
                      leg.arrival,          leg.rotation < 0 ? "" : fmt::format("rotation {}", leg.rotation + 1),
                      record.aircraft_type, record.departure_offset,
                      record.arrival_offset};
        const char* reason = reason_to_deadhead(record, builder.selection());
        if (reason != nullptr) flight.cover = Cover::deadhead_only;
        // A record is reported once, and not for each of its days.
        auto failed = has_failed[&record - records.data()];
        if (failed) continue;
        failed = true;
        errors.attempt([&] {
            const std::size_t before = builder.flights().size();
            builder.add_numbered_flight({file, record.line}, flight, record.crewed_by);
            if (reason != nullptr && builder.flights().size() > before) ++builder.notes.deadheaded[reason];
            failed = false;
        });
    }
    errors.throw_if_any();
    if (!records.empty() && legs.empty())
        throw InputError(file, "no flight operates in the period; check --from and --to");
    builder.require_flights({file});
    builder.notes.remarks.emplace_back("it is an SSIM file, whose times have their own UTC offsets");
}

}  // namespace crewpair
