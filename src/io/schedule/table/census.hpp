#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "io/text/csv.hpp"

namespace crewpair {

/// All the cells of a column. Each distinct value is kept, and judged, once.
class ColumnCells {
public:
    using Test = std::function<bool(std::string_view)>;

    /// The same number for the same text. It is zero for a cell that is empty or stands for nothing.
    [[nodiscard]] std::uint32_t code(std::size_t row) const { return row < codes_.size() ? codes_[row] : 0; }
    [[nodiscard]] const std::string& at(std::size_t row) const { return values_[code(row)]; }

    // These count the filled cells of the rows that may be data. The tests fail if there is none.
    [[nodiscard]] std::size_t filled() const { return filled_; }
    [[nodiscard]] std::size_t distinct() const;
    [[nodiscard]] bool all(const Test& test) const { return passes(test, 0); }
    [[nodiscard]] bool mostly(const Test& test) const { return passes(test, filled_ / 3); }
    [[nodiscard]] bool any(const Test& test) const { return !example(test).empty(); }
    /// The first that passes, or empty.
    [[nodiscard]] std::string example(const Test& test = [](std::string_view /*cell*/) { return true; }) const;
    [[nodiscard]] std::vector<std::string_view> values() const;

    /// A function from a row to what `parse` makes of its cell. The column must outlive it.
    template <class Parse>
    [[nodiscard]] auto parsed(const Parse& parse) const {
        std::vector<decltype(parse(std::string_view()))> results;
        results.reserve(values_.size());
        for (const std::string& value : values_) results.push_back(parse(value));
        return [this, results = std::move(results)](std::size_t row) { return results[code(row)]; };
    }

private:
    friend class Census;

    [[nodiscard]] bool passes(const Test& test, std::size_t most_failures) const;
    [[nodiscard]] std::uint32_t code_for(const std::string& cell);

    /// By code.
    std::vector<std::string> values_{""};
    std::vector<std::size_t> counts_{0};
    /// An open hash table of the codes, in which zero is a free place.
    std::vector<std::uint32_t> places_;
    /// By row, up to the last that is filled.
    std::vector<std::uint32_t> codes_;
    std::size_t filled_ = 0;
};

/// The cells of a table, column by column. Rows that cannot be read are left out.
class Census {
public:
    /// Without `reads_rows`, all the columns are empty.
    Census(const CsvTable& table, bool reads_rows);

    [[nodiscard]] std::size_t rows() const { return lines_.size(); }
    [[nodiscard]] int line_of(std::size_t row) const { return lines_[row]; }
    /// How many of them have enough cells to be data.
    [[nodiscard]] std::size_t full_rows() const { return std::ranges::count(is_full_, true); }
    [[nodiscard]] bool is_full(std::size_t row) const { return is_full_[row]; }
    [[nodiscard]] const ColumnCells& operator[](std::size_t column) const { return columns_[column]; }

    void drop_rows_from(int line);

private:
    std::vector<ColumnCells> columns_;
    std::vector<int> lines_;
    std::vector<bool> is_full_;
};

}  // namespace crewpair
