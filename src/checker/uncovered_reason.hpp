#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace crewpair {

/// Why a plan leaves a leg uncovered.
enum class UncoveredReason : std::uint8_t {
    too_long,
    unreachable,
    no_way_home,
    cheaper_left_open,
    /// A kind of the above: to cover it, other pairings would have to change.
    contested,
    not_planned,
    not_examined
};

struct UncoveredReasonText {
    std::string_view key;
    std::string_view words;
};

[[nodiscard]] inline UncoveredReasonText text_of(UncoveredReason reason) {
    constexpr std::array<UncoveredReasonText, 7> texts{
        {{"too_long", "too long for any duty"},
         {"unreachable", "unreachable from a base"},
         {"no_way_home", "no way home"},
         {"cheaper_left_open", "cheaper left open"},
         {"cheaper_left_open", "its pairings need legs that others operate"},
         {"not_planned", "worth covering, but not in the plan"},
         {"not_examined", "not examined"}}};
    return texts[static_cast<std::size_t>(reason)];
}

}  // namespace crewpair
