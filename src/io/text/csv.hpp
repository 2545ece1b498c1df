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
};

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

    /// Calls `read` on each row, with as many cells as the header has, and then throws all the InputErrors at once.
    void for_each_row(const std::function<void(const CsvRow&)>& read) const;

    /// By what --columns says, by the name, or by a synonym if it is one of the table's fields.
    [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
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
