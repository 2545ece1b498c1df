#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace crewpair {

struct Sheet {
    std::string name;
    bool is_hidden = false;
    /// As a comma-separated file, with a line for each row. Dates and times are spelt out.
    std::string text;
};

[[nodiscard]] inline bool is_zip(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04");
}

/// The sheets of an .xlsx file with these bytes. Throws InputError.
[[nodiscard]] std::vector<Sheet> read_workbook(const std::filesystem::path& file, std::string_view bytes);

}  // namespace crewpair
