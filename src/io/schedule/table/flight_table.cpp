#include "io/schedule/table/flight_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/schedule/table/findings.hpp"
#include "io/schedule/table/flight_rows.hpp"
#include "io/schedule/table/layout_description.hpp"
#include "io/schedule/table/layout_file.hpp"
#include "io/schedule/table/titles.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr std::size_t most_doubts_shown = 20;
constexpr std::string_view way_out =
    "If the table is laid out otherwise than it was read, convert --save-layout FILE writes that down for you to edit, "
    "and --layout FILE applies it";

bool shares_an_airport(const Survey& survey, const AirportTable& airports) {
    const AirportColumns columns(survey.table, survey.layout);
    const auto is_listed = [&](const CsvRow& row) {
        const auto [origin, destination] = columns.read(row);
        return airports.has_row(origin) || airports.has_row(destination);
    };
    try {
        bool shares = is_listed(survey.table.first_row());
        if (!shares) survey.table.for_each_row([&](const CsvRow& row) { shares = shares || is_listed(row); });
        return shares;
    } catch (const InputError&) {
        // The pass that reads the rows meets the same faults, and reports them in order.
        return true;
    }
}

void take_crew_columns(Survey& survey, CrewColumns use) {
    for (const char* field : {"pilots", "rest_facility"}) {
        try {
            const auto column = survey.look_up(field);
            if (!column) continue;
            survey.pass(*column, "as only a regulation and --seat need it");
            if (use == CrewColumns::kept_if_readable)
                survey.table.for_each_row(
                    [&](const CsvRow& row) { (void)read_crew_cell(survey.table, row, *column, field, 0); });
            if (use != CrewColumns::ignored) survey.take(field);
        } catch (const InputError& error) {
            if (use == CrewColumns::needed) throw;
            if (use == CrewColumns::kept_if_readable)
                survey.reading().warn(
                    fmt::format("{}; the column '{}' is left out", split(error.what(), '\n').front(), field));
        }
    }
}

/// Two columns of airports under headers that say nothing could as well be the other way round.
void warn_of_assumed_order(const Survey& survey) {
    const auto origin = survey.find("origin");
    const auto destination = survey.find("destination");
    const auto is_unworded = [&](std::size_t column) {
        return survey.layout.known_by_cells.contains(column) && !survey.words(column).leg_end();
    };
    if (!origin || !destination || !is_unworded(*origin) || !is_unworded(*destination)) return;
    const std::vector<std::string>& labels = survey.layout.labels;
    survey.warn(survey.table.header().line, fmt::format("'{0}' is taken for the origin, as it stands left of '{1}'; "
                                                        "--columns \"origin={0},destination={1}\" confirms it",
                                                        shorten(labels[*origin]), shorten(labels[*destination])));
}

void check_ignored_names(const Survey& survey) {
    // A layout may be older than the file.
    if (survey.layout.settings.is_complete) return;
    for (const std::string& name : survey.layout.settings.reading.ignored_columns) {
        if (!survey.column_called(name))
            survey.table.fail(survey.table.header(),
                              fmt::format("the header has no column '{}', which --ignore-columns names", name));
    }
}

void work_out_layout(Survey& survey, CrewColumns crew_columns, const TableCallbacks& callbacks) {
    Layout& layout = survey.layout;
    if (!find_leg_columns(survey) || (find_groups(survey) && !find_leg_columns(survey))) return;
    check_ignored_names(survey);
    warn_of_assumed_order(survey);
    layout.is_bts = std::ranges::count(survey.table.header().cells, "crsdeptime", simplify) > 0;
    survey.zones = callbacks.zones([&](const AirportTable& airports) { return shares_an_airport(survey, airports); });
    take_crew_columns(survey, crew_columns);
    take_named_flight_columns(survey);
    take_named_clock_columns(survey);
    find_day_columns(survey);
    find_clocks(survey);
    judge_further_times(survey);
    judge_titles(survey);
    find_flight_columns(survey);
    for (std::size_t column = 0; column < layout.labels.size(); ++column) {
        if (!survey.is_open(column)) continue;
        survey.pass(column, layout.is_native                     ? "as it is a column of your own"
                            : survey.cells(column).filled() == 0 ? "as it is empty"
                                                                 : "as it holds nothing that makes a leg");
    }
}

/// With what the zones settle for this file, so that it holds for the next.
std::string text_to_keep(const Survey& survey) {
    Layout layout = survey.layout;
    Reading& reading = layout.settings.reading;
    const auto names_clock = [&](std::optional<std::size_t> column) {
        return column && clock_in_header(survey.header(*column));
    };
    const bool is_by_headers = names_clock(layout.time_of(LegEnd::departure)) ||
                               names_clock(layout.time_of(LegEnd::arrival)) ||
                               names_clock(layout.find("departure_date"));
    if (survey.zones != nullptr && !reading.time_basis && !reading.time_zone && !is_by_headers && layout.doubts.empty())
        reading.time_basis = TimeBasis::local;
    return format_layout_file(layout);
}

}  // namespace

void read_flight_table(CsvTable& table, LayoutSettings settings, const TableContext& context, CrewColumns crew_columns,
                       const TableCallbacks& callbacks, InstanceBuilder& builder) {
    const AirportTable* zones = nullptr;
    // The census takes much memory, and ends with the survey.
    const Layout layout = [&] {
        Survey survey(table, std::move(settings), context);
        work_out_layout(survey, crew_columns, callbacks);
        if (callbacks.keep_layout) callbacks.keep_layout(text_to_keep(survey));
        zones = survey.zones;
        if (survey.lines_of_notes > 0) builder.notes.dropped["lines of notes under the table"] = survey.lines_of_notes;
        return std::move(survey.layout);
    }();
    if (!layout.doubts.empty())
        throw InputError(fmt::format(
            "{}", fmt::join(std::span(layout.doubts).first(std::min(layout.doubts.size(), most_doubts_shown)), "\n")));
    try {
        apply_layout(table, layout, zones, builder);
    } catch (const InputError& error) {
        const std::string_view message = error.what();
        if (!context.is_export || layout.settings.is_complete || message.find(" --") != std::string_view::npos) throw;
        const bool has_empty_cell = message.find("' is empty") != std::string_view::npos;
        throw InputError(fmt::format(
            "{}\n{}{}", message,
            has_empty_cell ? "If an empty cell stands for the one above it, give --fill-down HEADER. " : "", way_out));
    }
    if (const std::string guesses = describe_guesses(layout); !guesses.empty())
        builder.notes.remarks.push_back(guesses);
    builder.notes.layout = describe_layout(layout, table, builder);
    builder.notes.is_of_export = !layout.is_native;
}

}  // namespace crewpair
