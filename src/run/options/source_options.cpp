#include "run/options/source_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/schedule/table/layout_file.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"
#include "io/text/warning_limit.hpp"

namespace crewpair {
namespace {

std::vector<std::string> list_of(const char* option, const std::string& text) {
    std::vector<std::string> items;
    for (const std::string_view item : split(text, ',')) {
        if (trim(item).empty())
            throw InputError(fmt::format("--{} takes a list such as A,B,C, not '{}'", option, text));
        items.emplace_back(trim(item));
    }
    return items;
}

/// An option with two words. `assign` is told whether it was the second.
void either(OptionTable& table, const char* name, const char* first, const char* second, const char* help,
            const std::function<void(bool)>& assign) {
    table.custom(name, fmt::format("{}|{}", first, second), help, [=](const std::string& word) {
        if (word != first && word != second)
            throw InputError(fmt::format("--{} must be {} or {}, not '{}'", name, first, second, word));
        assign(word == second);
    });
}

void declare_crew(OptionTable& table, CrewChoice& crew) {
    table.custom("fleet", "NAME", "the fleet or family to plan; all other flights are only for deadheads",
                 [&](const std::string& text) { crew.fleets = list_of("fleet", text); });
    either(table, "seat", "3", "4", "plan the relief pilots of this seat, on the flights that have it",
           [&](bool second) { crew.seat = second ? 4 : 3; });
}

void declare_layout(OptionTable& table, InstanceSource& source) {
    Reading& reading = source.reading;
    table.custom("ignore-columns", "HEADER,...", "columns of the flights that do not bear on the legs",
                 [&](const std::string& text) { reading.ignored_columns = list_of("ignore-columns", text); });
    table.custom("fill-down", "HEADER,...", "columns of the flights whose empty cells stand for the one above",
                 [&](const std::string& text) { reading.filled_down = list_of("fill-down", text); });
    table.custom("time-numbers", "KIND",
                 fmt::format("what a time that is a plain number is: {}", fmt::join(time_number_words, ", ")),
                 [&](const std::string& word) {
                     if (!set_time_numbers(reading, word))
                         throw InputError(fmt::format("--time-numbers must be one of {}, not '{}'",
                                                      fmt::join(time_number_words, ", "), word));
                 });
    table.optional("layout", "FILE", source.layout_file,
                   "how to read the table of flights, as convert --save-layout wrote it");
}

}  // namespace

void declare_reading(OptionTable& table, Reading& reading) {
    reading.warn = limited(table.warn());
    table.text("encoding", "NAME", reading.encoding, "of files that are not Unicode (default Windows-1252)");
    table.custom(
        "columns", "FIELD=HEADER,...", "headers that are not among the usual ones", [&](const std::string& text) {
            for (const std::string& item : list_of("columns", text)) {
                const auto sides = split(item, '=');
                if (sides.size() != 2)
                    throw InputError(fmt::format("--columns takes pairs such as origin=Leaves, not '{}'", item));
                reading.columns[to_lower(trim(sides[0]))] = trim(sides[1]);
            }
        });
    either(table, "date-order", "dmy", "mdy", "how to read 3/4/2027",
           [&](bool second) { reading.date_order = second ? DateOrder::month_first : DateOrder::day_first; });
    table.custom(
        "times", "utc|local|ZONE", "the clock of a table's times that have no offset", [&](const std::string& word) {
            if (!set_times(reading, word))
                throw InputError(fmt::format(
                    "--times must be utc or local, a zone such as Europe/Oslo or an offset such as UTC+2, not '{}'",
                    word));
        });
    either(table, "decimal", "point", "comma", "the decimal mark, where 1,250 leaves it open",
           [&](bool second) { reading.decimal_mark = second ? ',' : '.'; });
    either(table, "clock-change", "earlier", "later", "the instant for a local time that occurs twice or never",
           [&](bool second) { reading.later_at_clock_change = second; });
}

void declare_selection(OptionTable& table, InstanceSource& source) {
    Selection& selection = source.selection;
    table.custom("bases", "A,B,C", "the bases, without limits; a single file needs them",
                 [&](const std::string& text) { source.bases = list_of("bases", text); });
    table.text("scenario", "NAME", source.scenario, "the credit limits of a GERAD folder (default: its first row)");
    table.text("sheet", "NAME", source.sheet, "of a workbook: the sheet with the flights, by its name or number");
    table.optional("airports", "FILE", source.airports_file,
                   "time zones and longitudes, in place of the folder's airports.csv");
    table.custom("from", "DATE", "the first day to plan",
                 [&](const std::string& text) { selection.first_day = require_date("--from", text); });
    table.custom("to", "DATE", "the last day to plan",
                 [&](const std::string& text) { selection.last_day = require_date("--to", text); });
    table.custom("carry-out", "", "let pairings get home on legs after --to", [&](const std::string& word) {
        source.carry_out = word == "true";
        if (source.carry_out && !table.given("to"))
            throw InputError("--carry-out needs --to, and a schedule that goes on after it");
    });
    table.custom("carrier", "XX,YY", "the own airlines; the flights of others are only for deadheads",
                 [&](const std::string& text) { selection.carriers = list_of("carrier", to_lower(text)); });
    declare_crew(table, source.crew);
    declare_reading(table, source.reading);
    declare_layout(table, source);
}

void declare_terms(OptionTable& table, InstanceSource& source) {
    table.optional("rules", "FILE", source.rules_file, "rules and costs, in place of the folder's rules.ini");
    table.flag("crew-availability", source.crew_availability,
               "limit the duties of each base and day, by the folder's table");
    table.optional("carry-in", "PLAN", source.carry_in,
                   "the plan of the period before, whose pairings fly on into this one");
}

void declare_instance(OptionTable& table, InstanceSource& source) {
    declare_terms(table, source);
    declare_selection(table, source);
}

}  // namespace crewpair
