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
    /// The first of the file, and the first under the header, which has as many cells as that.
    [[nodiscard]] CsvRow top_row() const;
    [[nodiscard]] CsvRow first_row() const;

    /// For a file without a header, all of whose rows are data.
    void supply_header(std::vector<std::string> names);
    /// From now on a row with too many cells is no error.
    void pass_over_long_rows() { passes_over_long_rows_ = true; }
    /// Takes the notes off the end: the rows after the last that `is_data`, if a blank row sets them off or they begin
    /// like prose. Returns how many they were.
    int cut_notes(const std::function<bool(const CsvRow&)>& is_data);

    /// Calls `read` on each row, with as many cells as the header has, and then throws all the InputErrors at once.
    void for_each_row(const std::function<void(const CsvRow&)>& read) const;

    /// By what --columns says, by the name, or by a synonym if it is one of the table's fields.
    /// Only columns that `fit` count.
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
    [[nodiscard]] std::vector<std::string> headers_for(std::string_view name) const;

    std::filesystem::path file_;
    std::string content_;
    Reading reading_;
    std::span<const CsvField> fields_;
    CsvRow header_;
    char separator_ = ',';
    bool has_usual_header_ = false;
    bool passes_over_long_rows_ = false;
    /// Where the rows begin.
    std::size_t offset_ = 0;
    int first_line_ = 1;
};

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
