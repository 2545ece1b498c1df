#pragma once

#include <bitset>
#include <optional>
#include <string_view>
#include <vector>

#include "io/schedule/table/flight_fields.hpp"

namespace crewpair {

/// What a word of a header may speak of.
enum class Topic : std::uint8_t {
    departure,
    arrival,
    scheduled,
    estimated,
    actual,
    /// A version that may replace another, or a further leg of the same row.
    other_version,
    duration,
    time,
    minute,
    date,
    day,
    /// A month, a week or a season.
    stretch_of_days,
    begin,
    end,
    exception,
    shift,
    zone,
    carrier,
    marketing,
    operating,
    code_share,
    type,
    tail,
    flight,
    stops,
    airport,
    /// Records, sales, the ground or the crews: nothing that makes a leg.
    aside,
    count,
};

/// In lower case. They end at punctuation, at digits, and where a capital begins another.
[[nodiscard]] std::vector<std::string> words_in(std::string_view header);

/// What the words of a header speak of, in several languages. They only tell apart columns whose cells are alike.
class HeaderWords {
public:
    explicit HeaderWords(std::string_view header);

    [[nodiscard]] bool has(Topic topic) const { return topics_[static_cast<std::size_t>(topic)]; }
    /// Empty if it speaks of neither, or of both.
    [[nodiscard]] std::optional<LegEnd> leg_end() const;

private:
    std::bitset<static_cast<std::size_t>(Topic::count)> topics_;
};

}  // namespace crewpair
