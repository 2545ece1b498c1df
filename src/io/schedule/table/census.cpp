#include "io/schedule/table/census.hpp"

#include "io/schedule/table/cell_kinds.hpp"
#include "io/text/input_error.hpp"

namespace crewpair {
namespace {

/// A route and two times.
constexpr int fewest_cells_of_data = 3;
/// A file of a few very wide rows and millions of short ones would otherwise take far more memory than its size.
constexpr std::size_t most_census_cells = std::size_t{1} << 28U;

}  // namespace

std::size_t ColumnCells::distinct() const {
    return counts_.size() - std::ranges::count(counts_, 0);
}

bool ColumnCells::passes(const Test& test, std::size_t most_failures) const {
    std::size_t failures = 0;
    for (std::size_t code = 1; code < values_.size() && failures <= most_failures; ++code) {
        if (counts_[code] > 0 && !test(values_[code])) failures += counts_[code];
    }
    return filled_ > 0 && failures <= most_failures;
}

std::string ColumnCells::example(const Test& test) const {
    for (std::size_t code = 1; code < values_.size(); ++code) {
        if (counts_[code] > 0 && test(values_[code])) return values_[code];
    }
    return "";
}

std::vector<std::string_view> ColumnCells::values() const {
    std::vector<std::string_view> counted;
    for (std::size_t code = 1; code < values_.size(); ++code) {
        if (counts_[code] > 0) counted.emplace_back(values_[code]);
    }
    return counted;
}

std::uint32_t ColumnCells::code_for(const std::string& cell) {
    if (!codes_.empty() && values_[codes_.back()] == cell) return codes_.back();
    const auto place_for = [this](const std::string& value) -> std::uint32_t& {
        const std::size_t mask = places_.size() - 1;
        std::size_t place = std::hash<std::string>()(value) & mask;
        while (places_[place] != 0 && values_[places_[place]] != value) place = (place + 1) & mask;
        return places_[place];
    };
    if (places_.size() < 2 * values_.size()) {
        places_.assign(std::max<std::size_t>(4, 4 * places_.size()), 0);
        for (std::uint32_t code = 1; code < values_.size(); ++code) place_for(values_[code]) = code;
    }
    std::uint32_t& place = place_for(cell);
    if (place != 0 || stands_for_nothing(cell)) return place;
    place = static_cast<std::uint32_t>(values_.size());
    values_.push_back(cell);
    counts_.push_back(0);
    return place;
}

Census::Census(const CsvTable& table, bool reads_rows) : columns_(table.header().cells.size()) {
    if (!reads_rows) return;
    std::size_t cells = 0;
    try {
        table.for_each_row([&](const CsvRow& row) {
            const auto filled = std::ranges::count_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
            const bool is_full = filled >= fewest_cells_of_data;
            for (std::size_t i = 0; i < columns_.size(); ++i) {
                ColumnCells& column = columns_[i];
                const std::uint32_t code = row.cells[i].empty() ? 0 : column.code_for(row.cells[i]);
                if (code == 0) continue;
                cells += lines_.size() + 1 - column.codes_.size();
                if (cells > most_census_cells) throw FatalInputError("");
                column.codes_.resize(lines_.size());
                column.codes_.push_back(code);
                column.counts_[code] += is_full ? 1 : 0;
                column.filled_ += is_full ? 1 : 0;
            }
            lines_.push_back(row.line);
            is_full_.push_back(is_full);
        });
    } catch (const InputError&) {
        // The pass that reads the rows meets the same faults, and reports them in order.
    }
    if (cells > most_census_cells)
        throw InputError(table.file(), "has over " + std::to_string(most_census_cells) +
                                           " cells; take out the columns that make no leg");
}

void Census::drop_rows_from(int line) {
    for (; !lines_.empty() && lines_.back() >= line; lines_.pop_back(), is_full_.pop_back()) {
        for (ColumnCells& column : columns_) {
            if (column.codes_.size() < lines_.size()) continue;
            if (const std::uint32_t code = column.codes_.back(); code != 0 && is_full_.back()) {
                --column.counts_[code];
                --column.filled_;
            }
            column.codes_.pop_back();
        }
    }
}

}  // namespace crewpair
