#include "io/schedule/table/header_rows.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

using Cells = std::vector<std::string>;

std::ptrdiff_t filled_cells(const Cells& cells) {
    return std::ssize(cells) - std::ranges::count(cells, "");
}

/// But for the numbers of the weekdays.
bool has_no_digit(const Cells& cells) {
    return std::ranges::all_of(cells, [](const std::string& cell) {
        return cell.size() == 1 || cell.find_first_of("0123456789") == std::string::npos;
    });
}

/// It has two times or more, or one and a duration, and something beside them.
bool looks_like_data(const Cells& cells) {
    const auto times = std::ranges::count_if(cells, may_be_time);
    const auto codes = std::ranges::count_if(
        cells, [](const std::string& cell) { return is_airport_code(cell) || code_beside_name(cell); });
    const auto numbers =
        std::ranges::count_if(cells, [](const std::string& cell) { return parse_number(cell).has_value(); });
    return filled_cells(cells) >= 3 && !has_no_digit(cells) &&
           (times >= 2 || (times + numbers >= 2 && codes >= 2) || (times >= 1 && codes >= 2));
}

bool repeats_a_name(const Cells& cells) {
    return std::ssize(std::set<std::string>(cells.begin(), cells.end())) - (std::ranges::count(cells, "") > 0 ? 1 : 0) <
           filled_cells(cells);
}

/// A cell of the upper row spans the empty ones to its right, as far as the lower row names them.
Cells joined(Cells upper, Cells lower) {
    const std::size_t width = std::max(upper.size(), lower.size());
    upper.resize(width);
    lower.resize(width);
    std::string spanning;
    for (std::size_t i = 0; i < width; ++i) {
        const bool stands_alone = lower[i].empty() || lower[i] == upper[i];
        if (!upper[i].empty() || stands_alone) spanning = upper[i];
        lower[i] = stands_alone ? spanning : std::string(trim(spanning + " " + lower[i]));
        if (stands_alone) spanning.clear();
    }
    return lower;
}

/// Among the top rows: the first of the header, and how many it has.
struct HeaderPlace {
    std::size_t first = 0;
    int rows = 1;
};

class HeaderSearch {
public:
    explicit HeaderSearch(const CsvTable& table) : table_(table), top_(table.top_rows()) {}

    [[nodiscard]] const std::vector<TopRow>& top() const { return top_; }

    [[nodiscard]] Cells names_at(HeaderPlace place) const {
        if (place.rows == 2) return joined(cells(place.first), cells(place.first + 1));
        if (place.rows == 1) return cells(place.first);
        std::size_t width = 0;
        for (std::size_t row = place.first; row < top_.size(); ++row) width = std::max(width, cells(row).size());
        return Cells(width);
    }

    /// The rows that have most of the headers that a layout names.
    [[nodiscard]] std::optional<HeaderPlace> by_layout(const LayoutSettings& settings) const {
        const int rows = settings.header_rows.value_or(1);
        if (rows == 0) return first_data() ? std::optional(HeaderPlace{first_data().value_or(0), 0}) : std::nullopt;
        std::optional<HeaderPlace> best;
        std::ptrdiff_t most = 0;
        for (std::size_t first = 0; first + rows <= top_.size(); ++first) {
            std::set<std::string> names;
            for (const std::string& name : names_at({first, rows})) names.insert(simplify(name));
            const auto named = std::ranges::count_if(
                settings.reading.columns, [&](const auto& column) { return names.contains(simplify(column.second)); });
            if (named > std::exchange(most, std::max(most, named))) best = {first, rows};
        }
        return best;
    }

    [[nodiscard]] std::optional<HeaderPlace> by_cells() const {
        const auto found =
            std::ranges::find(top_, table_.header().line, [](const TopRow& one) { return one.row.line; });
        if (found == top_.end()) return std::nullopt;
        std::size_t row = found - top_.begin();
        if (const auto data = first_data(); data && (!table_.has_usual_header() || looks_like_data(cells(row)))) {
            // Headings of groups may stand between.
            row = *data;
            while (row > 0 && filled_cells(cells(row - 1)) < 3 && !is_lower_row(row - 1)) --row;
            if (row == 0 || 2 * cells(row - 1).size() <= cells(*data).size()) return HeaderPlace{*data, 0};
            --row;
            if (is_lower_row(row) && !spans(row - 1) && filled_cells(cells(row)) < filled_cells(cells(row - 1))) --row;
        }
        if (is_lower_row(row + 1)) return HeaderPlace{row, 2};
        const bool lacks_upper = repeats_a_name(cells(row)) || filled_cells(cells(row)) < std::ssize(cells(row));
        return lacks_upper && is_lower_row(row) && spans(row - 1) ? HeaderPlace{row - 1, 2} : HeaderPlace{row, 1};
    }

private:
    [[nodiscard]] const Cells& cells(std::size_t row) const { return top_[row].row.cells; }

    [[nodiscard]] std::optional<std::size_t> first_data() const {
        const auto found = std::ranges::find_if(top_, [](const TopRow& one) { return looks_like_data(one.row.cells); });
        return found == top_.end() ? std::nullopt : std::optional<std::size_t>(found - top_.begin());
    }

    /// Whether it may be the second of a header's two rows.
    [[nodiscard]] bool is_lower_row(std::size_t row) const {
        if (row == 0 || row + 1 >= top_.size() || top_[row - 1].end.line != top_[row].begin.line) return false;
        const Cells& own = cells(row);
        const auto codes = std::ranges::count_if(own, [](const std::string& cell) {
            return is_airport_code(cell) &&
                   !is_one_of(cell, {"utc", "gmt",  "time", "date", "code", "iata", "icao", "std", "sta", "dep",
                                     "arr", "from", "city", "day",  "mon",  "tue",  "wed",  "thu", "fri", "sat",
                                     "sun", "apt",  "stn",  "reg",  "type", "flt",  "dest", "orig"});
        });
        return filled_cells(own) >= 2 && filled_cells(cells(row - 1)) >= 2 && has_no_digit(own) && codes == 0 &&
               own != cells(row - 1);
    }

    /// Whether it has a gap for a cell to span, or repeats one.
    [[nodiscard]] bool spans(std::size_t row) const {
        return filled_cells(cells(row)) < std::ssize(cells(row + 1)) || repeats_a_name(cells(row));
    }

    const CsvTable& table_;
    std::vector<TopRow> top_;
};

}  // namespace

std::string with_separators(std::string content) {
    constexpr std::size_t telling_bytes = 10'000;
    const std::string_view top = std::string_view(content).substr(0, telling_bytes);
    if (top.find_first_of(",;\t|") != std::string_view::npos) return content;
    // Where columns are lined up, a single space lies within a cell.
    const std::size_t gap = top.find("  ") == std::string_view::npos ? 1 : 2;
    std::string text;
    for (std::size_t at = 0; at < content.size();) {
        const std::size_t spaces = std::min(content.find_first_not_of(' ', at), content.size()) - at;
        if (spaces < gap) text += content[at];
        if (spaces >= gap && !text.empty() && text.back() != '\n') text += '\t';
        at += std::max<std::size_t>(spaces, 1);
    }
    return text;
}

std::vector<CsvRow> settle_header(CsvTable& table, LayoutSettings& settings) {
    const HeaderSearch search(table);
    const std::vector<TopRow>& top = search.top();
    auto place = settings.is_complete ? search.by_layout(settings) : std::nullopt;
    if (!place) place = search.by_cells();
    settings.header_rows = place ? place->rows : 1;
    if (!place) return {};
    const auto [first, rows] = *place;
    std::vector<Cells> repeats;
    // A report repeats its titles too on each page. One that names a day may head a group.
    for (std::size_t row = 0; row < first + rows; ++row) {
        const std::string text = text_of_row(top[row].row);
        if (row >= first ||
            !(is_plainly_date(without_label(text)) || is_plainly_weekdays(text) || looks_like_data(top[row].row.cells)))
            repeats.push_back(top[row].row.cells);
    }
    table.set_header({top[first].row.line, search.names_at(*place)},
                     rows == 0 ? top[first].begin : top[first + rows - 1].end, std::move(repeats));
    std::vector<CsvRow> titles;
    for (std::size_t row = 0; row < first; ++row) titles.push_back(top[row].row);
    return titles;
}

std::string text_of_row(const CsvRow& row) {
    std::string text;
    for (const std::string& cell : row.cells) {
        if (!cell.empty()) text.append(text.empty() ? "" : ", ").append(cell);
    }
    return text;
}

}  // namespace crewpair
