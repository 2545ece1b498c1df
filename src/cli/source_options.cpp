#include "cli/source_options.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <memory>

#include "io/text/atomic_file.hpp"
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
void either(CommandLine& line, const char* name, const char* first, const char* second, const char* help,
            const std::function<void(bool)>& assign) {
    line.custom(name, fmt::format("{}|{}", first, second), help, [=](const std::string& word) {
        if (word != first && word != second)
            throw InputError(fmt::format("--{} must be {} or {}, not '{}'", name, first, second, word));
        assign(word == second);
    });
}

void declare_crew(CommandLine& line, CrewChoice& crew) {
    line.custom("fleet", "NAME", "the fleet or family to plan; all other flights are only for deadheads",
                [&](const std::string& text) { crew.fleets = list_of("fleet", text); });
    either(line, "seat", "3", "4", "plan the relief pilots of this seat, on the flights that have it",
           [&](bool second) { crew.seat = second ? 4 : 3; });
}

}  // namespace

void declare_reading(CommandLine& line, Reading& reading) {
    const auto limit = std::make_shared<WarningLimit>(
        [](const std::string& text) { std::fprintf(stderr, "warning: %s\n", text.c_str()); });
    reading.warn = [limit](const std::string& text) { limit->warn(text); };
    line.text("encoding", "NAME", reading.encoding, "of files that are not Unicode (default Windows-1252)");
    line.custom(
        "columns", "FIELD=HEADER,...", "headers that are not among the usual ones", [&](const std::string& text) {
            for (const std::string& item : list_of("columns", text)) {
                const auto sides = split(item, '=');
                if (sides.size() != 2)
                    throw InputError(fmt::format("--columns takes pairs such as origin=Leaves, not '{}'", item));
                reading.columns[to_lower(trim(sides[0]))] = trim(sides[1]);
            }
        });
    either(line, "date-order", "dmy", "mdy", "how to read 3/4/2027",
           [&](bool second) { reading.date_order = second ? DateOrder::month_first : DateOrder::day_first; });
    either(line, "times", "utc", "local", "the clock of a table's times that have no offset",
           [&](bool second) { reading.time_basis = second ? TimeBasis::local : TimeBasis::utc; });
    either(line, "decimal", "point", "comma", "the decimal mark, where 1,250 leaves it open",
           [&](bool second) { reading.decimal_mark = second ? ',' : '.'; });
    either(line, "clock-change", "earlier", "later", "the instant for a local time that occurs twice or never",
           [&](bool second) { reading.later_at_clock_change = second; });
}

void declare_schedule(CommandLine& line, InstanceSource& source) {
    line.positional("INSTANCE", source.path);
    declare_selection(line, source);
}

void declare_selection(CommandLine& line, InstanceSource& source) {
    Selection& selection = source.selection;
    line.custom("bases", "A,B,C", "the bases, without limits; a single file needs them",
                [&](const std::string& text) { source.bases = list_of("bases", text); });
    line.text("scenario", "NAME", source.scenario, "the credit limits of a GERAD folder (default: its first row)");
    line.text("sheet", "NAME", source.sheet, "of a workbook: the sheet with the flights, by its name or number");
    line.optional("airports", "FILE", source.airports_file,
                  "time zones and longitudes, in place of the folder's airports.csv");
    line.custom("from", "DATE", "the first day to plan",
                [&](const std::string& text) { selection.first_day = require_date("--from", text); });
    line.custom("to", "DATE", "the last day to plan",
                [&](const std::string& text) { selection.last_day = require_date("--to", text); });
    line.custom("carry-out", "", "let pairings get home on legs after --to", [&](const std::string& /*text*/) {
        if (!line.given("to")) throw InputError("--carry-out needs --to, and a schedule that goes on after it");
        source.carry_out = true;
    });
    line.custom("carrier", "XX,YY", "the own airlines; the flights of others are only for deadheads",
                [&](const std::string& text) { selection.carriers = list_of("carrier", to_lower(text)); });
    declare_crew(line, source.crew);
    declare_reading(line, source.reading);
}

void declare_terms(CommandLine& line, InstanceSource& source) {
    line.optional("rules", "FILE", source.rules_file, "rules and costs, in place of the folder's rules.ini");
    line.flag("crew-availability", source.crew_availability,
              "limit the duties of each base and day, by the folder's table");
    line.optional("carry-in", "PLAN", source.carry_in,
                  "the plan of the period before, whose pairings fly on into this one");
}

void declare_instance(CommandLine& line, InstanceSource& source) {
    declare_terms(line, source);
    declare_schedule(line, source);
}

void write_schedule(const std::filesystem::path& folder, NativeSchedule schedule, bool overwrite) {
    // What is there may be just what rank 0 has written.
    overwrite = overwrite || withholds_files();
    for (const char* name : {"flights.csv", "bases.csv"}) {
        if (!overwrite && std::filesystem::exists(folder / name))
            throw InputError(folder / name, "exists already; give --overwrite to replace it");
    }
    // The table that was read has more than its excerpt, and another one may be the user's own.
    const std::filesystem::path airports = folder / "airports.csv";
    if (!schedule.airports.empty() && std::filesystem::exists(airports)) {
        const bool is_source = std::filesystem::equivalent(airports, schedule.airports_file);
        if (!is_source && !overwrite)
            std::fprintf(stderr, "warning: %s exists already and is kept; --overwrite replaces it\n", airports.c_str());
        if (is_source || !overwrite) schedule.airports.clear();
    }
    prepare_output_folder(folder);
    write_native_folder(folder, schedule);
    const Instance& instance = schedule.instance;
    fmt::print("{}: {} legs, {} airports, {} bases, {} aircraft\n", folder.string(), instance.legs.size(),
               instance.airport_names.size(), instance.bases.size(), instance.tail_names.size());
    for (const std::string& line : schedule.summary) fmt::print("{}\n", line);
}

}  // namespace crewpair
