#pragma once

#include "io/schedule/table/layout.hpp"

namespace crewpair {

/// A text whose columns are set apart by spaces alone gets tabs for them. Any other stays as it is.
[[nodiscard]] std::string with_separators(std::string content);

/// Gives a table of flights its header: one row, two, or none. It notes how many, and returns the rows above it.
[[nodiscard]] std::vector<CsvRow> settle_header(CsvTable& table, LayoutSettings& settings);

/// Its cells in one line.
[[nodiscard]] std::string text_of_row(const CsvRow& row);

}  // namespace crewpair
