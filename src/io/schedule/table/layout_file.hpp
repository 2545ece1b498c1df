#pragma once

#include <filesystem>
#include <string>

#include "io/schedule/table/layout.hpp"

namespace crewpair {

/// The settings of a layout file, where `flags` leave them open. Throws InputError.
[[nodiscard]] LayoutSettings read_layout_file(const std::filesystem::path& file, LayoutSettings flags);

/// Of a layout with doubts it is a draft, whose comments say what is left to settle.
[[nodiscard]] std::string format_layout_file(const Layout& layout);

/// The words for TimeNumbers, in their order.
inline constexpr std::array<std::string_view, 5> time_number_words{"hhmm", "h.mm", "hours", "minutes", "day-fractions"};

/// These two take the word of a flag or of a layout file, and return whether they know it.
[[nodiscard]] bool set_times(Reading& reading, const std::string& word);
[[nodiscard]] bool set_time_numbers(Reading& reading, const std::string& word);

}  // namespace crewpair
