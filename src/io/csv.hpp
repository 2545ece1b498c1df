#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace crewpair {

struct CsvRow {
    int line = 0;
    std::vector<std::string> cells;
};

/// A table with a header. Cells are trimmed; blank rows, and titles of one cell above the header, are skipped. The
/// separator (comma, semicolon or tab) is the one that the header uses. Every error names the file and the line.
class CsvTable {
public:
    /// `lone_header` is the name that tells a header of one column from a title, if the table may have just one.
    explicit CsvTable(std::filesystem::path file, std::string_view lone_header = {});

    [[nodiscard]] const std::filesystem::path& file() const { return file_; }
    [[nodiscard]] const CsvRow& header() const { return header_; }
    [[nodiscard]] const std::vector<CsvRow>& rows() const { return rows_; }

    /// Looks for a lower-case `name` in the header, whatever its case there.
    [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
    [[nodiscard]] std::size_t column(std::string_view name) const;
    /// A cell that must not be empty.
    [[nodiscard]] const std::string& text(const CsvRow& row, std::size_t column) const;
    /// A cell that must hold a number of zero or more.
    [[nodiscard]] double amount(const CsvRow& row, std::size_t column) const;

    [[noreturn]] void fail(const CsvRow& row, const std::string& cause) const;

private:
    std::filesystem::path file_;
    CsvRow header_;
    std::vector<CsvRow> rows_;
};

/// `text` as one cell of a comma-separated file.
[[nodiscard]] std::string csv_cell(std::string_view text);

}  // namespace crewpair
