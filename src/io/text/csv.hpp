#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/reading.hpp"

namespace crewpair {

struct CsvRow {
    int line = 0;
    std::vector<std::string> cells;
};

/// Where a row of a table begins, and what sets its cells apart.
struct CsvPlace {
    std::size_t offset = 0;
    int line = 1;
    char separator = ',';
};

/// A row that may be a title, a header or data.
struct TopRow {
    CsvRow row;
    CsvPlace begin;
    CsvPlace end;
};

/// How a report saves itself from repeating what a group of rows has in common.
struct RowGroups {
    /// An empty cell in these stands for the one above it.
    std::vector<std::size_t> filled_down;
    /// A row with nothing in these, or with one cell, may head a group or sum one up. Empty if there is no such row.
    std::vector<std::size_t> of_data;
    /// If it has a value, a heading of one cell goes into a further, last column. The value is the first heading.
    std::optional<std::string> heading;
};

/// The header of that column.
inline constexpr std::string_view column_of_headings = "(headings)";
/// Of a heading such as "Date: 3 May 2027".
[[nodiscard]] std::string_view without_label(std::string_view heading);
/// Whether it begins as a subtotal or the number of a page does.
[[nodiscard]] bool is_total(const CsvRow& row);

/// A column that a reader knows.
struct CsvField {
    /// As the manual and --columns call it.
    std::string_view name;
    /// Other headers for it, simplified and set apart by spaces, the best first.
    std::string_view synonyms = {};
    /// Whether each of them may also end with the clock that it is on, as in "STD (UTC)".
    bool may_name_clock = false;
};

/// The clock that a header such as "Dep time UTC" or "STD local" names, if it does.
[[nodiscard]] std::optional<TimeBasis> clock_in_header(std::string_view header);

/// A table with a header. Cells are trimmed, and blank rows and repeats of the header are skipped. The separator
/// (comma, semicolon, tab or bar) is the header's. Every error names the file and the line.
class CsvTable {
public:
    /// The header is the row near the top that names most of `fields`. If none names any, it is the first with two
    /// cells.
    explicit CsvTable(const std::filesystem::path& file, const Reading& reading = {},
                      std::span<const CsvField> fields = {});
    CsvTable(std::filesystem::path file, std::string content, Reading reading, std::span<const CsvField> fields);

    [[nodiscard]] const std::filesystem::path& file() const { return file_; }
    [[nodiscard]] const CsvRow& header() const { return header_; }
    /// Whether it names several of the fields.
    [[nodiscard]] bool has_usual_header() const { return has_usual_header_; }
    /// The first few of the file that are not blank.
    [[nodiscard]] std::vector<TopRow> top_rows() const;
    /// The first under the header, with as many cells as that.
    [[nodiscard]] CsvRow first_row() const;

    /// In place of the one that was found. Rows that are `repeats` are skipped too.
    void set_header(CsvRow header, CsvPlace data, std::vector<std::vector<std::string>> repeats = {});
    /// Once, after cut_notes.
    void group_rows(RowGroups groups);
    /// From now on a row with too many cells is no error.
    void pass_over_long_rows() { passes_over_long_rows_ = true; }
    /// Takes the notes off the end: the rows after the last that `is_data`, if a blank row sets them off or they begin
    /// like prose. Returns them in their order.
    std::vector<CsvRow> cut_notes(const std::function<bool(const CsvRow&)>& is_data);

    /// Calls `read` on each row, with as many cells as the header has, and then throws all the InputErrors at once.
    void for_each_row(const std::function<void(const CsvRow&)>& read) const;

    /// By what --columns says, by the name, or by a synonym if it is one of the table's fields.
    /// Only columns that `fit` count. The user may give a column's place, as in #3.
    [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name,
                                                         const std::function<bool(std::size_t)>& fits = {}) const;
    [[nodiscard]] std::size_t column(std::string_view name) const;
    /// A cell that must not be empty.
    [[nodiscard]] const std::string& text(const CsvRow& row, std::size_t column) const;
    /// A cell that must hold a number of zero or more.
    [[nodiscard]] double amount(const CsvRow& row, std::size_t column) const;

    [[noreturn]] void fail(const CsvRow& row, const std::string& cause) const;

private:
    void find_header();
    [[nodiscard]] bool repeats_header(const CsvRow& row) const;
    [[nodiscard]] std::vector<std::string> headers_for(std::string_view name) const;

    std::filesystem::path file_;
    std::string content_;
    Reading reading_;
    std::span<const CsvField> fields_;
    CsvRow header_;
    std::vector<std::vector<std::string>> repeats_;
    RowGroups groups_;
    bool has_usual_header_ = false;
    bool passes_over_long_rows_ = false;
    CsvPlace data_;
};

/// Of a name such as #3, counted from zero.
[[nodiscard]] std::optional<std::size_t> place_of_column(std::string_view name);

struct CsvColumn {
    std::string header;
    /// By row.
    std::vector<std::string> cells;
};

/// `text` as one cell of a comma-separated file. What a spreadsheet would take for a formula gets an apostrophe in
/// front, which CsvTable takes off again.
[[nodiscard]] std::string csv_cell(std::string_view text);

/// Further columns for a table that is being written, without those that its `header` line has already.
class AddedColumns {
public:
    AddedColumns(std::string_view header, std::vector<CsvColumn> columns);

    // Each cell has a comma in front.
    [[nodiscard]] std::string headers() const;
    [[nodiscard]] std::string cells(std::size_t row) const;

private:
    std::vector<CsvColumn> columns_;
};

}  // namespace crewpair
