#include "io/text/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text/input_error.hpp"
#include "io/text/table_file.hpp"
#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

constexpr std::size_t longest_row = 100'000;
constexpr int rows_before_header = 40;
constexpr int most_lines_of_notes = 100;
constexpr std::array clock_suffixes{"utc", "gmt", "z", "zulu", "local", "lt", "localtime"};

bool looks_like_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of('\'');
    return first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

/// Undoes the two ways in which a cell is kept from being interpreted.
std::string_view as_text(std::string_view cell) {
    if (cell.starts_with('\'') && looks_like_formula(cell)) return cell.substr(1);
    const bool is_literal = cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1;
    return is_literal ? cell.substr(2, cell.size() - 3) : cell;
}

/// Reads the rows of a text one by one. A copy reads ahead without moving the original.
class RowReader {
public:
    RowReader(const std::filesystem::path& file, std::string_view text, int line)
        : file_(&file), rest_(text), line_(line) {}

    [[nodiscard]] bool done() const { return rest_.empty(); }
    [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }
    [[nodiscard]] int line() const { return line_; }

    /// The separator that the next line has most of.
    [[nodiscard]] char likely_separator() const {
        const std::string_view line = rest_.substr(0, std::min(rest_.find('\n'), longest_row));
        return std::max({',', ';', '\t', '|'}, [line](char a, char b) {
            return std::count(line.begin(), line.end(), a) < std::count(line.begin(), line.end(), b);
        });
    }

    /// The next row, without its trailing empty cells.
    CsvRow next(char separator) {
        CsvRow row;
        read_into(row, separator);
        return row;
    }

    /// The same, in the memory of another row.
    void read_into(CsvRow& row, char separator) {
        row.line = row_line_ = line_;
        row_bytes_ = 0;
        std::size_t filled = 0;
        for (std::size_t column = 0; column == 0 || last_ != '\n'; ++column) {
            const std::string_view cell = take_cell(separator);
            const std::string_view text = cell.empty() ? cell : as_text(trim(cell));
            // Empty cells are made only when a full one follows, as a file may have millions.
            if (text.empty()) continue;
            if (row.cells.size() <= column) row.cells.resize(column + 1);
            for (; filled < column; ++filled) row.cells[filled].clear();
            row.cells[filled++] = text;
        }
        row.cells.resize(filled);
    }

private:
    /// With the separator or the line's end after it.
    std::string_view take_cell(char separator) {
        const auto ends_run = [separator](char c) { return c == separator || c == '\n' || c == '"'; };
        const std::string_view run = rest_.substr(0, std::ranges::find_if(rest_, ends_run) - rest_.begin());
        row_bytes_ += run.size();
        rest_.remove_prefix(run.size());
        last_ = take();
        if (last_ != '"') return run;
        for (cell_ = run; last_ != separator && last_ != '\n'; last_ = take()) {
            if (last_ == '"' && trim(cell_).empty()) {
                cell_ = take_quoted();
            } else {
                cell_ += last_;
            }
        }
        return cell_;
    }

    char take() {
        row_bytes_ += done() ? 0 : 1;
        if (row_bytes_ > longest_row) {
            throw FatalInputError(
                *file_, row_line_,
                fmt::format("a row of over {} bytes begins here; is a quotation mark left open?", longest_row));
        }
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
        throw FatalInputError(*file_, opened, "a quotation mark opens here and never closes");
    }

    const std::filesystem::path* file_;
    std::string_view rest_;
    int line_;
    int row_line_ = 0;
    std::size_t row_bytes_ = 0;
    char last_ = '\n';
    std::string cell_;
};

/// Gives each row of data what its group has in common.
class GroupFiller {
public:
    explicit GroupFiller(const RowGroups& groups)
        : groups_(groups), above_(groups.filled_down.size()), heading_(groups.heading.value_or("")) {}

    /// Returns whether the row is left to read.
    bool fill(CsvRow& row) {
        const auto is_empty = [&](std::size_t column) { return row.cells[column].empty(); };
        const bool is_no_data =
            !groups_.of_data.empty() && (std::ranges::all_of(groups_.of_data, is_empty) ||
                                         std::ranges::count(row.cells, "") + 1 == std::ssize(row.cells));
        if (is_no_data && take_heading(row)) return false;
        for (std::size_t i = 0; i < above_.size(); ++i) {
            std::string& cell = row.cells[groups_.filled_down[i]];
            if (cell.empty()) {
                cell = above_[i];
            } else {
                above_[i] = cell;
            }
        }
        if (groups_.heading) row.cells.back() = heading_;
        return true;
    }

private:
    bool take_heading(const CsvRow& row) {
        if (is_total(row)) return true;
        const auto is_filled = [](const std::string& cell) { return !cell.empty(); };
        const auto filled = std::ranges::count_if(row.cells, is_filled);
        if (filled ==
            std::ranges::count_if(groups_.filled_down, [&](auto column) { return is_filled(row.cells[column]); })) {
            for (std::size_t i = 0; i < above_.size(); ++i) {
                if (const std::string& cell = row.cells[groups_.filled_down[i]]; !cell.empty()) above_[i] = cell;
            }
            return true;
        }
        if (!groups_.heading || filled != 1) return false;
        heading_ = without_label(*std::ranges::find_if(row.cells, is_filled));
        return true;
    }

    const RowGroups& groups_;
    std::vector<std::string> above_;
    std::string heading_;
};

bool begins_like_prose(const CsvRow& row) {
    const std::string first =
        to_lower(*std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); }));
    const auto has_word_after_space = [&] {
        return first.find_first_of("abcdefghijklmnopqrstuvwxyz", std::min(first.find(' '), first.size())) !=
               std::string::npos;
    };
    return first.starts_with('#') || first.starts_with('*') || first.starts_with("total") || first.ends_with(':') ||
           first.find(": ") != std::string::npos || has_word_after_space();
}

}  // namespace

bool is_total(const CsvRow& row) {
    const auto first = std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
    const std::string words = first == row.cells.end() ? "" : simplify(*first);
    return words.starts_with("total") || words.starts_with("subtotal") || words.starts_with("grandtotal") ||
           words.starts_with("sum") || words.starts_with("page");
}

std::string_view without_label(std::string_view heading) {
    constexpr std::string_view ornaments = "-=*#_: ";
    heading.remove_prefix(std::min(heading.find_first_not_of(ornaments), heading.size()));
    heading = heading.substr(0, heading.find_last_not_of(ornaments) + 1);
    for (std::size_t at = 0; at < heading.size(); at = std::min(heading.find(' ', at), heading.size()) + 1) {
        if (const auto written = parse_time(heading.substr(at), TimeCell::date);
            written && written->date && heading.size() - at > 5)
            return heading.substr(at);
        // A period is no date.
        if (heading[at] >= '0' && heading[at] <= '9') break;
    }
    const std::size_t colon = heading.find(": ");
    return colon == std::string_view::npos ? heading : trim(heading.substr(colon + 1));
}

std::optional<std::size_t> place_of_column(std::string_view name) {
    constexpr std::size_t longest = 6;
    if (!name.starts_with('#') || !is_digits(name.substr(1)) || name.size() > longest || name[1] == '0')
        return std::nullopt;
    return std::stoul(std::string(name.substr(1))) - 1;
}

std::optional<TimeBasis> clock_in_header(std::string_view header) {
    const std::string simple = simplify(header);
    const auto has = [&](std::string_view word) { return simple.find(word) != std::string::npos; };
    // These two are too short to be told within a word.
    std::string words = to_lower(header);
    std::ranges::replace_if(
        words, [](char c) { return c < 'a' || c > 'z'; }, ' ');
    const std::string_view last = split(trim(words), ' ').back();
    if (has("utc") || has("gmt") || has("zulu") || last == "z" || simple == "stdz" || simple == "staz")
        return TimeBasis::utc;
    return has("local") || last == "lt" ? std::optional(TimeBasis::local) : std::nullopt;
}

CsvTable::CsvTable(const std::filesystem::path& file, const Reading& reading, std::span<const CsvField> fields)
    : CsvTable(file, read_table_text(file, reading, fields), reading, fields) {}

CsvTable::CsvTable(std::filesystem::path file, std::string content, Reading reading, std::span<const CsvField> fields)
    : file_(std::move(file)), content_(std::move(content)), reading_(std::move(reading)), fields_(fields) {
    find_header();
}

std::vector<std::string> CsvTable::headers_for(std::string_view name) const {
    const auto field = std::find_if(fields_.begin(), fields_.end(), [&](const CsvField& f) { return f.name == name; });
    if (field == fields_.end()) return {simplify(name)};
    std::vector<std::string> headers{simplify(name)};
    for (const std::string_view synonym : split(field->synonyms, ' ')) headers.emplace_back(synonym);
    const std::vector<std::string> plain = headers;
    for (const char* suffix : std::span(clock_suffixes).first(field->may_name_clock ? clock_suffixes.size() : 0)) {
        for (const std::string& header : plain) headers.push_back(header + suffix);
    }
    // A header that the user has given to one field is no other's.
    for (const auto& [other, header] : reading_.columns) {
        if (other != name && simplify(header) != simplify(name)) std::erase(headers, simplify(header));
    }
    const auto named = reading_.columns.find(std::string(name));
    if (named != reading_.columns.end()) headers = {simplify(named->second), simplify(name)};
    std::erase(headers, "");
    return headers;
}

void CsvTable::find_header() {
    std::vector<std::vector<std::string>> wanted;
    for (const CsvField& field : fields_) wanted.push_back(headers_for(field.name));
    RowReader reader(file_, content_, 1);
    std::ptrdiff_t best = 0;
    for (int seen = 0; seen < rows_before_header && !reader.done();) {
        const char separator = reader.likely_separator();
        CsvRow row = reader.next(separator);
        if (row.cells.empty() || row.cells[0].starts_with("sep=")) continue;
        ++seen;
        std::vector<std::string> names;
        for (const std::string& cell : row.cells) names.push_back(simplify(cell));
        const auto is_named = [&](const std::vector<std::string>& headers) {
            return std::find_first_of(names.begin(), names.end(), headers.begin(), headers.end()) != names.end();
        };
        const std::ptrdiff_t score =
            2 * std::count_if(wanted.begin(), wanted.end(), is_named) + (names.size() > 1 ? 1 : 0);
        // Data that happens to hold a field's name must not displace a header that was found.
        if (score <= best || (best > 1 && score / 2 == best / 2)) continue;
        best = score;
        header_ = std::move(row);
        data_ = {content_.size() - reader.bytes_left(), reader.line(), separator};
        const auto is_known = [&](const std::string& name) {
            return std::ranges::any_of(wanted,
                                       [&](const auto& headers) { return std::ranges::count(headers, name) > 0; });
        };
        // One header may fit two fields, as "From" does.
        const std::ptrdiff_t known = std::ranges::count_if(names, is_known);
        has_usual_header_ = known >= std::min<std::ptrdiff_t>(3, (std::ssize(wanted) + 1) / 2);
        if (known >= std::min<std::ptrdiff_t>(3, std::ssize(wanted))) break;
    }
    if (best == 0) throw InputError(file_, 1, "there is no header row");
}

std::vector<TopRow> CsvTable::top_rows() const {
    std::vector<TopRow> rows;
    try {
        for (RowReader reader(file_, content_, 1); std::ssize(rows) < rows_before_header + 2 && !reader.done();) {
            const CsvPlace begin{content_.size() - reader.bytes_left(), reader.line(), reader.likely_separator()};
            CsvRow row = reader.next(begin.separator);
            if (row.cells.empty() || row.cells[0].starts_with("sep=")) continue;
            rows.push_back(
                {std::move(row), begin, {content_.size() - reader.bytes_left(), reader.line(), begin.separator}});
        }
    } catch (const InputError&) {
        // The pass that reads the rows meets the same faults, and reports them in order.
    }
    return rows;
}

bool CsvTable::repeats_header(const CsvRow& row) const {
    return row.cells == header_.cells || std::ranges::count(repeats_, row.cells) > 0;
}

CsvRow CsvTable::first_row() const {
    CsvRow row;
    for (RowReader reader(file_, std::string_view(content_).substr(data_.offset), data_.line);
         !reader.done() && (row.cells.empty() || repeats_header(row));)
        row = reader.next(data_.separator);
    row.cells.resize(header_.cells.size());
    return row;
}

void CsvTable::set_header(CsvRow header, CsvPlace data, std::vector<std::vector<std::string>> repeats) {
    header_ = std::move(header);
    data_ = data;
    repeats_ = std::move(repeats);
}

void CsvTable::group_rows(RowGroups groups) {
    groups_ = std::move(groups);
    if (!groups_.heading) return;
    repeats_.push_back(header_.cells);
    header_.cells.emplace_back(column_of_headings);
}

std::vector<CsvRow> CsvTable::cut_notes(const std::function<bool(const CsvRow&)>& is_data) {
    std::vector<CsvRow> notes;
    bool is_set_off = false;
    int lines_back = 0;
    for (std::size_t end = content_.size(); end > data_.offset && std::ssize(notes) < most_lines_of_notes;) {
        const std::size_t begin = end < 2 ? 0 : content_.rfind('\n', end - 2) + 1;
        const std::string_view line = std::string_view(content_).substr(begin, end - begin);
        CsvRow row;
        try {
            row = RowReader(file_, line, --lines_back).next(data_.separator);
        } catch (const InputError&) {
            // The line is a part of a row, or the pass that reads the rows reports it.
            return {};
        }
        const bool is_blank = row.cells.empty();
        row.cells.resize(std::max(row.cells.size(), header_.cells.size()));
        if (!is_blank && is_data(row)) {
            if (!is_set_off || notes.empty()) return {};
            content_.resize(end);
            const auto last_of_data = static_cast<int>(std::ranges::count(content_, '\n'));
            for (CsvRow& note : notes) note.line += last_of_data - row.line;
            std::ranges::reverse(notes);
            return notes;
        }
        is_set_off = is_blank || begins_like_prose(row);
        if (!is_blank) notes.push_back(std::move(row));
        end = begin;
    }
    return {};
}

void CsvTable::for_each_row(const std::function<void(const CsvRow&)>& read) const {
    ErrorList errors;
    GroupFiller groups(groups_);
    const std::size_t width = header_.cells.size() - (groups_.heading ? 1 : 0);
    RowReader reader(file_, std::string_view(content_).substr(data_.offset), data_.line);
    for (CsvRow row; !reader.done();) {
        errors.attempt([&] {
            reader.read_into(row, data_.separator);
            if (row.cells.empty() || repeats_header(row)) return;
            if (row.cells.size() > width) {
                if (passes_over_long_rows_) return;
                fail(row, fmt::format("{} cells, but the header has {}", row.cells.size(), width));
            }
            row.cells.resize(header_.cells.size());
            if (groups.fill(row)) read(row);
        });
    }
    errors.throw_if_any();
}

std::optional<std::size_t> CsvTable::find_column(std::string_view name,
                                                 const std::function<bool(std::size_t)>& fits) const {
    const auto named = reading_.columns.find(std::string(name));
    if (named != reading_.columns.end() && std::ranges::count(header_.cells, named->second) == 0) {
        const auto place = place_of_column(named->second);
        if (place && *place < header_.cells.size()) return place;
    }
    for (const std::string& wanted : headers_for(name)) {
        std::optional<std::size_t> found;
        for (std::size_t i = 0; i < header_.cells.size(); ++i) {
            if (simplify(header_.cells[i]) != wanted || (fits && !fits(i))) continue;
            if (found) {
                fail(header_, fmt::format("the header has the column '{0}' twice; choose one by its place, with "
                                          "--columns \"{1}=#{2}\" or \"{1}=#{3}\"",
                                          header_.cells[i], name, *found + 1, i + 1));
            }
            found = i;
        }
        if (found) return found;
    }
    const auto is_own = [&](const CsvField& field) { return field.name == name; };
    if (!fits && named != reading_.columns.end() && std::any_of(fields_.begin(), fields_.end(), is_own)) {
        fail(header_,
             fmt::format("the header has no column '{}', which --columns names for '{}'", named->second, name));
    }
    return std::nullopt;
}

std::size_t CsvTable::column(std::string_view name) const {
    const auto found = find_column(name);
    if (!found)
        fail(header_,
             fmt::format("the header has no column '{0}'; if it has another name, give --columns {0}=NAME", name));
    return *found;
}

const std::string& CsvTable::text(const CsvRow& row, std::size_t column) const {
    if (column >= row.cells.size()) {
        throw FatalInputError(file_, header_.line, fmt::format("the header needs at least {} columns", column + 1));
    }
    if (row.cells[column].empty()) fail(row, fmt::format("'{}' is empty", header_.cells[column]));
    return row.cells[column];
}

double CsvTable::amount(const CsvRow& row, std::size_t column) const {
    const WrittenNumber number(text(row, column), reading_.decimal_mark, data_.separator == ';');
    if (!number.value || *number.value < 0) {
        fail(row, fmt::format("'{}' must be a number of zero or more, such as 1250.5, not '{}'{}",
                              header_.cells[column], shorten(row.cells[column]), number.advice()));
    }
    return *number.value;
}

void CsvTable::fail(const CsvRow& row, const std::string& cause) const {
    throw InputError(file_, row.line, cause);
}

std::string csv_cell(std::string_view text) {
    std::string cell = looks_like_formula(text) ? "'" : "";
    // A spreadsheet may split at a semicolon or a tab too.
    if (text.find_first_of(",;\t\"\n") == std::string_view::npos) return cell.append(text);
    cell.insert(cell.begin(), '"');
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

AddedColumns::AddedColumns(std::string_view header, std::vector<CsvColumn> columns) : columns_(std::move(columns)) {
    for (const std::string_view present : split(header, ','))
        std::erase_if(columns_, [&](const CsvColumn& column) { return simplify(column.header) == simplify(present); });
}

std::string AddedColumns::headers() const {
    std::string text;
    for (const CsvColumn& column : columns_) text += fmt::format(",{}", csv_cell(column.header));
    return text;
}

std::string AddedColumns::cells(std::size_t row) const {
    std::string text;
    for (const CsvColumn& column : columns_) text += fmt::format(",{}", csv_cell(column.cells[row]));
    return text;
}

}  // namespace crewpair
