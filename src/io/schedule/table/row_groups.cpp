#include <fmt/format.h>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/findings.hpp"
#include "io/schedule/table/header_rows.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// Fewer empty cells than this share are rather slips than groups.
constexpr double least_share_of_repeats = 0.3;
/// The headings that are kept, to see whether they name a clock.
constexpr std::size_t most_headings_kept = 20;

class GroupFinder {
public:
    explicit GroupFinder(Survey& survey) : survey_(survey), census_(survey.census()) {
        for (const LegEnd end : both_ends) {
            if (const auto column = survey.layout.time_of(end)) times_.push_back(*column);
        }
    }

    bool run() {
        cut_notes();
        for (const std::string& name : survey_.reading().filled_down) {
            const auto column = survey_.column_called(name);
            if (!column)
                survey_.table.fail(survey_.table.header(),
                                   fmt::format("the header has no column '{}' to fill down", name));
            groups_.filled_down.push_back(column.value_or(0));
        }
        const std::size_t named = groups_.filled_down.size();
        for (std::size_t row = 0; row < census_.rows(); ++row) (is_data(row) ? data_ : others_).push_back(row);
        if (!data_.empty() && !others_.empty()) find_headings();
        if (!data_.empty() && survey_.may_guess()) find_leading_cells();
        for (std::size_t i = named; i < groups_.filled_down.size(); ++i)
            survey_.reading().filled_down.push_back(survey_.layout.labels[groups_.filled_down[i]]);
        if (groups_.filled_down.empty() && groups_.of_data.empty()) return false;
        survey_.group_rows(std::move(groups_));
        return true;
    }

private:
    [[nodiscard]] std::size_t width() const { return survey_.layout.labels.size(); }
    [[nodiscard]] bool has(std::size_t row, std::size_t column) const { return census_[column].code(row) != 0; }
    [[nodiscard]] bool is_data(std::size_t row) const {
        return std::ranges::any_of(times_, [&](std::size_t column) { return has(row, column); }) &&
               (census_.is_full(row) ||
                std::ranges::count(row_at(row).cells, "") + 1 < std::ssize(survey_.layout.labels));
    }
    [[nodiscard]] bool is_filled_down(std::size_t column) const {
        return std::ranges::count(groups_.filled_down, column) > 0;
    }

    [[nodiscard]] CsvRow row_at(std::size_t row) const {
        CsvRow cells{census_.line_of(row), {}};
        for (std::size_t column = 0; column < width(); ++column) cells.cells.push_back(census_[column].at(row));
        return cells;
    }

    void cut_notes() {
        survey_.cut_notes([&](const CsvRow& row) {
            const auto is_filled = [&](const char* field) {
                return survey_.find(field) && !row.cells[survey_.find(field).value_or(0)].empty();
            };
            return (is_total(row) && row.cells[times_[0]].empty())
                       ? false
                       : is_filled("route") || (is_filled("origin") && is_filled("destination")) ||
                             is_plainly_time(row.cells[times_[0]]) ||
                             (times_.size() > 1 && may_be_time(row.cells[times_[0]]) &&
                              may_be_time(row.cells[times_[1]]));
        });
    }

    /// A table has headings only if it begins with one. Otherwise a row without times is a damaged one, or a total.
    void find_headings() {
        groups_.of_data = times_;
        const bool begins_with_heading = others_[0] < data_[0];
        for (std::size_t column = 0; column < width() && begins_with_heading && survey_.may_guess(); ++column) {
            const auto is_in = [&](const std::vector<std::size_t>& rows) {
                return std::ranges::any_of(rows, [&](std::size_t row) { return has(row, column); });
            };
            // A date over its group may stand in the column of the flights.
            if (!is_filled_down(column) && !is_in(data_) && is_in(others_)) groups_.filled_down.push_back(column);
        }
        std::vector<CsvRow> headings;
        for (std::size_t i = 0; i < others_.size() && headings.size() < most_headings_kept; ++i) {
            CsvRow row = row_at(others_[i]);
            const auto first = std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
            const bool has_one_cell = std::ranges::count(row.cells, "") + 1 == std::ssize(row.cells);
            if (has_one_cell && !is_filled_down(first - row.cells.begin()) && !is_total(row))
                headings.push_back(std::move(row));
        }
        if (headings.empty()) return;
        const auto names_a_day = [](const CsvRow& row) {
            const std::string text = text_of_row(row);
            return is_plainly_date(without_label(text)) || is_plainly_weekdays(without_label(text));
        };
        // Each day may have its own copy of the header, under its heading.
        const auto above =
            std::ranges::find_if(survey_.titles.rbegin(), survey_.titles.rend(),
                                 [&](const CsvRow& title) { return title.line < survey_.table.header().line; });
        if (begins_with_heading) {
            groups_.heading = "";
            survey_.titles.insert(survey_.titles.end(), headings.begin(), headings.end());
        } else if (above != survey_.titles.rend() && names_a_day(*above) &&
                   std::ranges::all_of(headings, names_a_day)) {
            groups_.heading = without_label(text_of_row(*above));
            survey_.titles.erase(std::next(above).base());
        }
    }

    /// How many rows lack the cell, if it stands only where it changes. Otherwise zero.
    [[nodiscard]] std::size_t repeats_left_out(std::size_t column) const {
        if (!has(data_[0], column) || census_[column].filled() >= data_.size()) return 0;
        std::size_t empty = 0;
        std::size_t said_again = 0;
        for (std::size_t i = 1; i < data_.size(); ++i) {
            empty += has(data_[i], column) ? 0 : 1;
            said_again +=
                has(data_[i], column) && census_[column].code(data_[i]) == census_[column].code(data_[i - 1]) ? 1 : 0;
        }
        return 2 * said_again < empty &&
                       static_cast<double>(empty) >= least_share_of_repeats * static_cast<double>(data_.size())
                   ? empty
                   : 0;
    }

    /// Cells that stand beside the first row of their group.
    void find_leading_cells() {
        std::optional<std::size_t> leading;
        const auto fill = [&](std::optional<std::size_t> column, std::size_t fewest) {
            if (!column || is_filled_down(*column) || repeats_left_out(*column) < fewest) return;
            groups_.filled_down.push_back(*column);
            leading = leading.value_or(*column);
        };
        fill(survey_.look_up("flight"), 1);
        fill(survey_.look_up("id"), 2);
        for (const char* field : {"origin", "destination", "route"}) fill(survey_.find(field), 2);
        const auto holds_days = [&](std::size_t column) {
            const HeaderWords& words = survey_.words(column);
            if (words.has(Topic::end) || words.has(Topic::begin) || words.has(Topic::aside) ||
                words.has(Topic::exception) || words.has(Topic::other_version))
                return false;
            return census_[column].all(is_plainly_date) ||
                   (words.has(Topic::day) && census_[column].all(is_plainly_weekdays));
        };
        for (const std::size_t column :
             survey_.open_columns([&](std::size_t one) { return repeats_left_out(one) > 0 && holds_days(one); }))
            fill(column, 2);
        if (!leading) return;
        const std::size_t pattern = *leading;
        for (std::size_t column = 0; column < width(); ++column) {
            if (std::ranges::all_of(data_, [&](std::size_t row) { return has(row, column) == has(row, pattern); }))
                fill(column, 1);
        }
    }

    Survey& survey_;
    const Census& census_;
    std::vector<std::size_t> times_;
    /// Rows of the census: those with times, and those without.
    std::vector<std::size_t> data_;
    std::vector<std::size_t> others_;
    RowGroups groups_;
};

}  // namespace

bool find_groups(Survey& survey) {
    return GroupFinder(survey).run();
}

}  // namespace crewpair
