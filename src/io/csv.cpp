#include "io/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input_error.hpp"
#include "io/text.hpp"

namespace crewpair {
namespace {

/// Reads the rows of a text one by one. A copy reads ahead without moving the original.
class RowReader {
public:
    RowReader(const std::filesystem::path& file, std::string_view text) : file_(&file), rest_(text) {}

    [[nodiscard]] bool done() const { return rest_.empty(); }

    /// The separator that the next line has most of.
    [[nodiscard]] char likely_separator() const {
        const std::string_view line = rest_.substr(0, rest_.find('\n'));
        return std::max({',', ';', '\t'}, [line](char a, char b) {
            return std::count(line.begin(), line.end(), a) < std::count(line.begin(), line.end(), b);
        });
    }

    /// The next row, without its trailing empty cells.
    CsvRow next(char separator) {
        CsvRow row{line_, {}};
        std::string cell;
        for (char c = take();; c = take()) {
            if (c == '"' && trim(cell).empty()) {
                cell = take_quoted();
            } else if (c == separator || c == '\n') {
                row.cells.emplace_back(trim(cell));
                cell.clear();
                if (c == '\n') break;
            } else {
                cell += c;
            }
        }
        while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
        return row;
    }

private:
    char take() {
        if (done()) return '\n';
        const char c = rest_.front();
        rest_.remove_prefix(1);
        if (c == '\n') ++line_;
        return c;
    }

    std::string take_quoted() {
        const int opened = line_;
        std::string cell;
        while (!done()) {
            const char c = take();
            if (c == '"' && !rest_.starts_with('"')) return cell;
            cell += c == '"' ? take() : c;
        }
        throw InputError(*file_, opened, "a quotation mark opens here and never closes");
    }

    const std::filesystem::path* file_;
    std::string_view rest_;
    int line_ = 1;
};

}  // namespace

CsvTable::CsvTable(std::filesystem::path file, std::string_view lone_header) : file_(std::move(file)) {
    const std::string content = read_text(file_);
    RowReader reader(file_, content);
    char separator = ',';
    while (header_.cells.size() < 2 && (header_.cells.empty() || to_lower(header_.cells[0]) != lone_header)) {
        if (reader.done()) throw InputError(file_, 1, "there is no header row");
        separator = reader.likely_separator();
        header_ = reader.next(separator);
    }
    while (!reader.done()) {
        CsvRow row = reader.next(separator);
        if (row.cells.empty()) continue;
        if (row.cells.size() > header_.cells.size()) {
            fail(row, fmt::format("{} cells, but the header has {}", row.cells.size(), header_.cells.size()));
        }
        row.cells.resize(header_.cells.size());
        rows_.push_back(std::move(row));
    }
}

std::optional<std::size_t> CsvTable::find_column(std::string_view name) const {
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < header_.cells.size(); ++i) {
        if (to_lower(header_.cells[i]) != name) continue;
        if (found) fail(header_, fmt::format("the header has the column '{}' twice", name));
        found = i;
    }
    return found;
}

std::size_t CsvTable::column(std::string_view name) const {
    const auto found = find_column(name);
    if (!found) fail(header_, fmt::format("the header has no column '{}'", name));
    return *found;
}

const std::string& CsvTable::text(const CsvRow& row, std::size_t column) const {
    if (column >= row.cells.size()) fail(header_, fmt::format("the header needs at least {} columns", column + 1));
    if (row.cells[column].empty()) fail(row, fmt::format("'{}' is empty", header_.cells[column]));
    return row.cells[column];
}

double CsvTable::amount(const CsvRow& row, std::size_t column) const {
    const auto value = parse_number(text(row, column));
    if (!value || *value < 0) {
        fail(row, fmt::format("'{}' must be a number of zero or more, such as 1250.5, not '{}'", header_.cells[column],
                              row.cells[column]));
    }
    return *value;
}

void CsvTable::fail(const CsvRow& row, const std::string& cause) const {
    throw InputError(file_, row.line, cause);
}

std::string csv_cell(std::string_view text) {
    if (text.find_first_of(",\"\n") == std::string_view::npos) return std::string(text);
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

}  // namespace crewpair
