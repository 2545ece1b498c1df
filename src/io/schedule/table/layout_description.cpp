#include "io/schedule/table/layout_description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

constexpr std::size_t legs_shown = 3;

std::string meaning_of(std::string_view field) {
    static const std::map<std::string_view, std::string_view> meanings{
        {"flight", "the flight number"},
        {"carrier", "the airline"},
        {"route", "both airports"},
        {"day", "the day of the month"},
        {"duration", "the block time"},
        {"duration_hours", "has it in hours"},
        {"valid_from", "the first day of the period"},
        {"valid_to", "the last day of the period"},
        {"days", "the days of the week"},
        {"days_from_sunday", "counts them from 1 for Sunday"},
        {"days_from_zero", "counts them from 0 for Monday"},
        {"tail", "the aircraft"},
        {"fleet", "the aircraft type"},
        {"deadhead_only", "whether it may only be ridden"},
        {"optional", "whether it is optional"},
        {"departure_offset", "the departure's UTC offset or zone"},
        {"arrival_offset", "the arrival's UTC offset or zone"},
        {"departure_offset_minutes", "the departure's UTC offset in minutes"},
        {"arrival_offset_minutes", "the arrival's UTC offset in minutes"},
        {"departure_in_utc", "the departure in UTC, which gives its offset"},
        {"arrival_in_utc", "the arrival in UTC, which gives its offset"},
        {"departure_am_pm", "whether the departure is AM or PM"},
        {"arrival_am_pm", "whether the arrival is AM or PM"},
        {"departure_day_shift", "the days from the date to the departure"},
        {"marketing_carrier", "the airline that sells it"},
        {"operated_by", "the airline that flies it"},
        {"code_share", "whether it is a code share"},
        {"stops", "the number of stops"},
        {"via", "the airports on the way"},
    };
    if (std::ranges::count(weekday_fields, field) > 0) return fmt::format("whether it flies on {}s", field);
    if (meanings.contains(field)) return std::string(meanings.at(field));
    std::string words(field);
    std::ranges::replace(words, '_', ' ');
    return "the " + words;
}

std::string use_of(const Layout& layout, std::size_t column) {
    std::vector<std::string> uses;
    for (const auto& [field, its_column] : layout.columns) {
        if (its_column == column) uses.push_back(meaning_of(field));
    }
    if (layout.dated_marks.contains(column)) uses.emplace_back("whether it flies on that date");
    return fmt::format("'{}' gives {}", shorten(layout.labels[column]), fmt::join(uses, " and "));
}

std::string describe_flight(const Flight& flight, int line) {
    const Minutes block = flight.arrival - flight.departure;
    return fmt::format("leg: line {} is {}, from {} at {} to {} at {} ({}:{:02} h){}{}{}{}", line, flight.id,
                       flight.origin, format_timestamp(flight.departure, flight.departure_offset), flight.destination,
                       format_timestamp(flight.arrival, flight.arrival_offset), block / minutes_per_hour,
                       block % minutes_per_hour, flight.fleet.empty() ? "" : ", type ", flight.fleet,
                       flight.tail.empty() ? "" : ", aircraft ", flight.tail);
}

}  // namespace

std::vector<std::string> describe_layout(const Layout& layout, const CsvTable& table, const InstanceBuilder& builder) {
    const LayoutSettings& settings = layout.settings;
    std::vector<std::string> lines;
    const auto say = [&](const std::string& text) { lines.push_back("layout: " + text); };
    for (const auto& [line, text, meaning] : layout.remarks)
        say(fmt::format("line {}, '{}', {}", line, shorten(text), meaning));
    say(settings.header_rows == 0
            ? "there is no header, so the columns go by their places"
            : fmt::format("the header {} line {}", settings.header_rows == 2 ? "has two rows, from" : "is",
                          table.header().line));
    std::map<std::string, std::vector<std::string>> by_reason;
    for (std::size_t column = 0; column < layout.labels.size(); ++column) {
        if (layout.unread.contains(column)) {
            by_reason[layout.unread.at(column)].push_back(shorten(layout.labels[column]));
        } else {
            say(use_of(layout, column) + (layout.known_by_cells.contains(column) ? ", as its cells show" : ""));
        }
    }
    for (const auto& [reason, labels] : by_reason)
        say(fmt::format("not read, {}: '{}'", reason, fmt::join(labels, "', '")));
    if (!settings.reading.filled_down.empty())
        say(fmt::format("an empty cell under '{}' stands for the one above it",
                        fmt::join(settings.reading.filled_down, "', '")));
    if (settings.reading.date_order)
        say(fmt::format("dates have the {} first",
                        settings.reading.date_order == DateOrder::day_first ? "day" : "month"));
    if (settings.airport_codes == true) say("an airport is the code in its cell, without the name");
    if (settings.dates_in_times == false) say("the dates in the cells of times do not count");
    const std::vector<Flight>& flights = builder.flights();
    const std::size_t shown = std::min(legs_shown, flights.size());
    for (std::size_t i = 0; i < shown; ++i) {
        const Flight& flight = flights[i * (flights.size() - 1) / std::max<std::size_t>(1, shown - 1)];
        lines.push_back(describe_flight(flight, builder.line_of(flight.id)));
    }
    return lines;
}

std::string describe_guesses(const Layout& layout) {
    std::vector<std::string> uses;
    uses.reserve(layout.known_by_cells.size());
    for (const std::size_t column : layout.known_by_cells) uses.push_back(use_of(layout, column));
    return fmt::format("{}", fmt::join(uses, ", "));
}

}  // namespace crewpair
