#include "io/text/table_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"
#include "io/text/workbook.hpp"

namespace crewpair {
namespace {

std::string names_of(const std::vector<Sheet>& sheets) {
    std::string names;
    for (const Sheet& sheet : sheets) names += fmt::format("{}'{}'", names.empty() ? "" : ", ", shorten(sheet.name));
    return names;
}

Sheet named_sheet(const std::filesystem::path& file, std::vector<Sheet> sheets, const std::string& name) {
    for (Sheet& sheet : sheets) {
        if (to_lower(trim(sheet.name)) == to_lower(trim(name))) return std::move(sheet);
    }
    for (std::size_t index = 0; index < sheets.size(); ++index) {
        if (name == std::to_string(index + 1)) return std::move(sheets[index]);
    }
    throw InputError(file, fmt::format("has no sheet '{}', but {}", name, names_of(sheets)));
}

}  // namespace

std::string read_table_text(const std::filesystem::path& file, const Reading& reading, std::span<const CsvField> fields,
                            const std::optional<std::string>& sheet, std::string* chosen) {
    std::string bytes = read_bytes(file, reading);
    if (!is_zip(bytes)) {
        if (sheet) throw InputError(file, "is no workbook, so --sheet has no effect");
        return text_from(file, std::move(bytes), reading, table_packing);
    }
    std::vector<Sheet> sheets = read_workbook(file, bytes);
    const auto text_of = [chosen](Sheet one) {
        if (chosen != nullptr) *chosen = one.name;
        return std::move(one.text);
    };
    if (sheet) return text_of(named_sheet(file, std::move(sheets), *sheet));
    std::erase_if(sheets, [](const Sheet& one) { return one.is_hidden || trim(one.text).empty(); });
    if (sheets.empty()) throw InputError(file, "has no visible sheet with anything on it");
    const auto fits = [&](const Sheet& one) {
        try {
            return CsvTable(file, one.text, reading, fields).has_usual_header();
        } catch (const InputError&) {
            return false;
        }
    };
    if (sheets.size() > 1 && std::ranges::any_of(sheets, fits)) std::erase_if(sheets, std::not_fn(fits));
    if (sheets.size() > 1)
        throw InputError(file, fmt::format("has the sheets {}; choose one with --sheet", names_of(sheets)));
    return text_of(std::move(sheets.front()));
}

}  // namespace crewpair
