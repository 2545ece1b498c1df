#include "report/pairing_book.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "io/text/input_error.hpp"
#include "io/text/timestamp.hpp"
#include "report/leg_ids.hpp"
#include "report/shown_plan.hpp"

namespace crewpair {
namespace {

std::string hours_and_minutes(double minutes) {
    const auto whole = std::lround(minutes);
    return fmt::format("{}:{:02}", whole / minutes_per_hour, whole % minutes_per_hour);
}

std::string paid_text(double minutes, const std::string& guarantee) {
    return fmt::format("paid {}{}", hours_and_minutes(minutes),
                       guarantee.empty() ? "" : fmt::format(" by {}", guarantee));
}

/// Lays one pairing out.
class EntryWriter {
public:
    EntryWriter(const ShownPlan::Trip& trip, const nlohmann::ordered_json& details,
                const nlohmann::ordered_json& clocks)
        : clocks_(clocks), first_day_(local(trip.base, details.at("duties").at(0).at(0)) / minutes_per_day) {
        entry = {trip.base, details.at("days"), details.at("paid")};
        entry.guarantee = details.at("guarantee");
        entry.dates.push_back({first_day_, trip.name});
        const auto& duties = details.at("duties");
        entry.minutes_away = duties.back().at(1).get<Minutes>() - duties.front().at(0).get<Minutes>();
        for (std::size_t i = 0; i < trip.flights.size(); ++i) {
            const ShownPlan::Flight& leg = trip.flights[i];
            const auto& duty = duties.at(leg.duty - 1);
            if (i == 0 || trip.flights[i - 1].duty != leg.duty) add("report", leg.origin, duty.at(0));
            add_leg(leg);
            const bool is_last = i + 1 == trip.flights.size();
            if (!is_last && trip.flights[i + 1].duty == leg.duty) continue;
            BookEntry::Line& release = add("release", leg.destination, duty.at(1));
            release.length = hours_and_minutes(duty.at(1).get<Minutes>() - duty.at(0).get<Minutes>());
            release.note = paid_text(duty.at(3), duty.at(4));
            if (is_last) continue;
            add("layover", leg.destination, duty.at(1)).length =
                hours_and_minutes(duties.at(leg.duty).at(0).get<Minutes>() - duty.at(1).get<Minutes>());
        }
    }

    BookEntry entry;

private:
    [[nodiscard]] Minutes local(const std::string& airport, Minutes instant) const {
        Minutes offset = 0;
        for (const auto& change : clocks_.at(airport)) {
            if (change.at(0).get<Minutes>() <= instant) offset = change.at(1);
        }
        return instant + offset;
    }

    static std::string time_of_day(Minutes time) {
        return fmt::format("{:02}:{:02}", time % minutes_per_day / minutes_per_hour, time % minutes_per_hour);
    }

    BookEntry::Line& add(const char* activity, const std::string& airport, Minutes instant) {
        const Minutes time = local(airport, instant);
        entry.lines.push_back({activity, time / minutes_per_day - first_day_ + 1, "", airport, time_of_day(time)});
        return entry.lines.back();
    }

    void add_leg(const ShownPlan::Flight& leg) {
        BookEntry::Line& line = add(leg.operated ? "operate" : "deadhead", leg.origin, leg.departure);
        const Minutes arrival = local(leg.destination, leg.arrival);
        const int days_later = arrival / minutes_per_day - (first_day_ + line.day - 1);
        line.leg = leg.id;
        line.to = leg.destination;
        line.ends = time_of_day(arrival) + (days_later == 0 ? "" : fmt::format("{:+}", days_later));
        line.length = hours_and_minutes(leg.arrival - leg.departure);
        entry.block_minutes += leg.operated ? leg.arrival - leg.departure : Minutes(0);
    }

    const nlohmann::ordered_json& clocks_;
    int first_day_;
};

/// All that a crew reads of it, but for its dates and the ids of its legs.
std::string likeness_of(const BookEntry& entry) {
    std::string text =
        fmt::format("{}\n{}\n{}", entry.base, entry.days, paid_text(entry.paid_minutes, entry.guarantee));
    for (const BookEntry::Line& line : entry.lines) {
        text += fmt::format("\n{} {} {} {} {} {} {} {}", line.activity, line.day, line.from, line.begins, line.to,
                            line.ends, line.length, line.note);
    }
    return text;
}

/// For two entries of one likeness.
bool have_the_same_flights(const BookEntry& one, const BookEntry& other) {
    return std::ranges::equal(one.lines, other.lines, [&](const BookEntry::Line& own, const BookEntry::Line& others) {
        return name_the_same_flight({own.leg, one.dates.front().day + own.day - 1},
                                    {others.leg, other.dates.front().day + others.day - 1});
    });
}

}  // namespace

std::vector<BookEntry> compile_book(const RunFiles& run) {
    const ShownPlan plan(run);
    if (plan.details.is_null())
        throw InputError(run.folder, "has no details.json for its plan; give the --instance, with its rules");
    std::vector<BookEntry> singles;
    try {
        for (std::size_t i = 0; i < plan.trips.size(); ++i)
            singles.push_back(
                EntryWriter(plan.trips[i], plan.details.at("pairings").at(i), plan.details.at("clocks")).entry);
    } catch (const nlohmann::json::exception& error) {
        throw InputError(run.folder / "details.json", std::string("does not fit the plan: ") + error.what());
    }
    std::ranges::stable_sort(singles, {}, [](const BookEntry& entry) {
        return std::tie(entry.base, entry.days, entry.dates.front().day, entry.lines.front().begins);
    });
    std::vector<BookEntry> book;
    std::map<std::string, std::vector<std::size_t>> positions;
    for (BookEntry& single : singles) {
        std::vector<std::size_t>& alike = positions[likeness_of(single)];
        const auto same =
            std::ranges::find_if(alike, [&](std::size_t at) { return have_the_same_flights(book[at], single); });
        if (same == alike.end()) {
            alike.push_back(book.size());
            book.push_back(std::move(single));
        } else {
            book[*same].dates.push_back(single.dates.front());
        }
    }
    return book;
}

std::string book_as_text(const std::vector<BookEntry>& book) {
    constexpr std::size_t dates_in_a_line = 5;
    std::string text =
        "Times are local. Legs are those of a trip's first date; after each date is the pairing's name.\n";
    int number = 0;
    for (const BookEntry& entry : book) {
        text += fmt::format("\nTRIP {}   base {}   {} day{}   {}   block {}   away {}", ++number, entry.base,
                            entry.days, entry.days == 1 ? "" : "s", paid_text(entry.paid_minutes, entry.guarantee),
                            hours_and_minutes(entry.block_minutes), hours_and_minutes(entry.minutes_away));
        for (std::size_t i = 0; i < entry.dates.size(); ++i) {
            text += fmt::format("{}  {} ({})", i % dates_in_a_line == 0 ? "\n" : "", format_date(entry.dates[i].day),
                                entry.dates[i].pairing);
        }
        for (const BookEntry::Line& line : entry.lines) {
            text += fmt::format("\n  day {:<2} {:<9} {:<18} {:<4} {}  {:<4} {:<7} {:>6}  {}", line.day, line.activity,
                                line.leg, line.from, line.begins, line.to, line.ends, line.length, line.note);
            text.erase(text.find_last_not_of(' ') + 1);
        }
        text += '\n';
    }
    return text;
}

}  // namespace crewpair
