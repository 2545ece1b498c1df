#include "io/text/suggestion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// The fewest slips between two words: a letter added, dropped or changed, or two neighbours swapped.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> two_above(b.size() + 1);
    std::vector<std::size_t> above(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

std::optional<std::string> nearest_word(std::string_view word, std::span<const std::string> candidates) {
    constexpr std::size_t longest_word = 60;
    constexpr std::size_t letters_per_slip = 3;
    constexpr std::size_t most_slips = 3;
    if (word.size() < 2 || word.size() > longest_word) return std::nullopt;
    const std::string lower = to_lower(word);
    std::size_t too_far = std::clamp<std::size_t>(word.size() / letters_per_slip, 1, most_slips) + 1;
    std::optional<std::string> nearest;
    for (const std::string& candidate : candidates) {
        if (candidate.size() >= word.size() + too_far || word.size() >= candidate.size() + too_far) continue;
        const std::size_t distance = edit_distance(lower, to_lower(candidate));
        if (distance >= too_far) continue;
        too_far = distance;
        nearest = candidate;
    }
    return nearest;
}

std::string did_you_mean(std::string_view word, std::span<const std::string> candidates, std::string otherwise) {
    const auto nearest = nearest_word(word, candidates);
    return nearest ? fmt::format("; did you mean '{}'?", *nearest) : std::move(otherwise);
}

}  // namespace crewpair
