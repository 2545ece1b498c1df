#pragma once

// The width says how much `auto` tries side by side: it is the number of cores for which the search is laid out.
namespace crewpair {

inline constexpr int usual_width = 8;
inline constexpr int most_width = 4096;

}  // namespace crewpair
