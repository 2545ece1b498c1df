#include "io/schedule/table/survey.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/schedule/table/header_rows.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

bool has_native_columns(const CsvTable& table) {
    const std::vector<std::string>& headers = table.header().cells;
    const auto place = [&](std::string_view name) -> std::size_t {
        return std::ranges::find(headers, name, simplify) - headers.begin();
    };
    for (const char* name : {"id", "origin", "destination", "departure", "arrival"}) {
        if (place(name) == headers.size()) return false;
    }
    const auto written = parse_time(table.first_row().cells[place("departure")], TimeCell::date_and_time);
    return !written || written->date;
}

std::vector<std::string> labels_of(const std::vector<std::string>& headers) {
    std::map<std::string, int> uses;
    for (const std::string& header : headers) ++uses[simplify(header)];
    std::vector<std::string> labels;
    for (const std::string& header : headers) {
        const bool is_telling =
            !simplify(header).empty() && uses[simplify(header)] == 1 && header.find('\n') == std::string::npos;
        labels.push_back(is_telling ? header : fmt::format("#{}", labels.size() + 1));
    }
    return labels;
}

}  // namespace

Survey::Survey(CsvTable& flights, LayoutSettings settings, const TableContext& known)
    : table(flights), context(known), layout{std::move(settings)}, census_(table, false), named_(reading().columns) {
    layout.is_native = !context.is_export && !layout.settings.is_complete && has_native_columns(table);
    if (!layout.is_native) titles = settle_header(table, layout.settings);
    census_ = Census(table, !layout.is_native);
    open_all();
}

void Survey::open_all() {
    layout.labels = labels_of(table.header().cells);
    layout.columns.clear();
    layout.known_by_cells.clear();
    layout.unread.clear();
    layout.doubts.clear();
    words_.clear();
    for (const std::string& name : table.header().cells) words_.emplace_back(name);
    for (const std::string& name : reading().ignored_columns) {
        if (const auto column = column_called(name)) {
            ignored_.insert(*column);
            pass(*column, "as you asked");
        }
    }
}

std::optional<std::size_t> Survey::column_called(const std::string& name) const {
    const std::vector<std::string>& headers = table.header().cells;
    auto found = std::ranges::find(headers, name);
    if (const auto place = place_of_column(name); found == headers.end() && place)
        return *place < headers.size() ? place : std::nullopt;
    if (found == headers.end() && !simplify(name).empty()) found = std::ranges::find(headers, simplify(name), simplify);
    return found == headers.end() ? std::nullopt : std::optional<std::size_t>(found - headers.begin());
}

const ColumnCells& Survey::cells_of(std::string_view field) const {
    static const ColumnCells none;
    const auto column = find(field);
    return column ? cells(*column) : none;
}

bool Survey::is_named(std::string_view field) const {
    return named_.contains(std::string(field));
}

bool Survey::is_open(std::size_t column) const {
    return !layout.unread.contains(column) && !layout.dated_marks.contains(column) &&
           std::ranges::none_of(layout.columns, [&](const auto& read) { return read.second == column; });
}

Survey::Columns Survey::open_columns(const Fits& fits) const {
    Columns found;
    for (std::size_t column = 0; column < words_.size(); ++column) {
        if (cells(column).filled() > 0 && is_open(column) && fits(column)) found.push_back(column);
    }
    return found;
}

std::optional<std::size_t> Survey::look_up(std::string_view field, const Fits& fits) const {
    if (is_named(field)) {
        // The headings get their column only once the other columns are known.
        const bool is_yet_to_come =
            named_.at(std::string(field)) == column_of_headings && !column_called(std::string(column_of_headings));
        return is_yet_to_come ? std::nullopt : table.find_column(field);
    }
    if (layout.settings.is_complete) return std::nullopt;
    const auto is_anothers = [&](std::size_t column) {
        return std::ranges::any_of(named_, [&](const auto& named) { return place_of_column(named.second) == column; });
    };
    return table.find_column(field, [&](std::size_t column) {
        return !ignored_.contains(column) && !is_anothers(column) && (!fits || fits(column));
    });
}

std::optional<std::size_t> Survey::take(std::string_view field, const Fits& fits) {
    const auto column = look_up(field, fits);
    if (column) {
        layout.columns[std::string(field)] = *column;
        layout.unread.erase(*column);
    }
    return column;
}

void Survey::take_if_named(std::string_view field) {
    if (is_named(field)) take(field);
}

void Survey::use(std::size_t column, std::string_view field) {
    if (!may_guess())
        return doubt(column, "could change the legs, and the layout does not name it", {std::string(field)});
    layout.columns[std::string(field)] = column;
    layout.known_by_cells.insert(column);
    layout.unread.erase(column);
}

void Survey::release(std::size_t column) {
    std::erase_if(layout.columns, [&](const auto& read) { return read.second == column; });
    layout.known_by_cells.erase(column);
}

void Survey::pass(std::size_t column, std::string reason) {
    layout.unread[column] = std::move(reason);
}

void Survey::doubt(std::size_t column, std::string_view fact, const std::vector<std::string>& fields) {
    if (context.words_of_rules.contains(simplify(header(column)))) return pass(column, "but by house rules");
    // A flag takes a list, and pairs in it.
    const std::string& label = layout.labels[column];
    const std::string name = label.find_first_of(",=\"") == std::string::npos ? label : fmt::format("#{}", column + 1);
    std::vector<std::string> ways;
    ways.reserve(fields.size());
    for (const std::string& field : fields) ways.push_back(fmt::format("--columns \"{}={}\"", field, shorten(name)));
    const std::string example = cells(column).example();
    const std::string message =
        fmt::format("the column '{}'{} {}; give {}{}--ignore-columns \"{}\" if it does not bear on the legs",
                    shorten(header(column).empty() ? label : header(column)),
                    example.empty() ? "" : fmt::format(" (with cells such as '{}')", shorten(example)), fact,
                    fmt::join(ways, " or "), ways.empty() ? "" : " to read it, or ", shorten(name));
    pass(column, "as it is in doubt");
    // A folder may have columns of its own under any headers.
    if (!context.is_export && !layout.is_timetable) return warn(table.header().line, message);
    doubt_at(table.header().line, message);
}

void Survey::doubt_at(int line, const std::string& message) {
    layout.doubts.push_back(fmt::format("{}:{}: {}", table.file().string(), line, message));
}

void Survey::warn(int line, const std::string& message) const {
    layout.settings.reading.warn(fmt::format("{}:{}: {}", table.file().string(), line, message));
}

void Survey::cut_notes(const std::function<bool(const CsvRow&)>& is_data) {
    const std::vector<CsvRow> notes = table.cut_notes(is_data);
    if (notes.empty()) return;
    lines_of_notes = static_cast<int>(notes.size());
    census_.drop_rows_from(notes.front().line);
    titles.insert(titles.end(), notes.begin(), notes.end());
}

void Survey::group_rows(RowGroups groups) {
    table.group_rows(std::move(groups));
    census_ = Census(table, !layout.is_native);
    open_all();
}

}  // namespace crewpair
