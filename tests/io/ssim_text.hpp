#pragma once

#include <fmt/format.h>

#include <initializer_list>
#include <string>
#include <utility>

namespace crewpair {

/// A record of 200 characters with these texts at these positions, which count from one. Later texts overwrite.
inline std::string ssim_record(std::string line, std::initializer_list<std::pair<int, std::string>> fields) {
    line.resize(200, ' ');
    for (const auto& [position, text] : fields) line.replace(position - 1, text.size(), text);
    return line + "\n";
}

inline std::string ssim_head(char time_mode) {
    return ssim_record("1AIRLINE STANDARD SCHEDULE DATA SET", {}) +
           ssim_record(fmt::format("2{}XX", time_mode), {{15, "01MAR2731MAR27"}});
}

/// XX1 from AAA (UTC+1) at 0800 to BBB (UTC+2) at 1100 on Monday 1 March 2027, but for the `changes`.
inline std::string ssim_leg(std::initializer_list<std::pair<int, std::string>> changes = {}) {
    return ssim_record("3 XX    10101J01MAR2701MAR271234567 AAA08000800+0100  BBB11001100+0200  320", changes);
}

}  // namespace crewpair
