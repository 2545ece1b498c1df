#pragma once

#include "io/text/csv.hpp"

namespace crewpair {

/// The text of a file; or of a workbook's sheet, by its name or number, or else the only one whose header names
/// `fields`. `chosen` is given the name of that sheet. Throws InputError.
[[nodiscard]] std::string read_table_text(const std::filesystem::path& file, const Reading& reading,
                                          std::span<const CsvField> fields,
                                          const std::optional<std::string>& sheet = {}, std::string* chosen = nullptr);

}  // namespace crewpair
