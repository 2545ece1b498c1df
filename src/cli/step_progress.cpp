#include "cli/step_progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

namespace crewpair {

void StepProgress::update(double done, const std::string& detail) {
    // What comes before the first step says nothing about the pace.
    if (!std::exchange(begun_, true)) watch_ = {};
    const double seconds = watch_.seconds();
    if (seconds < next_line_ || done <= 0) return;
    next_line_ = seconds + std::clamp(seconds / 4, 3.0, 60.0);
    const std::string line =
        fmt::format("{}: {:.0f}%{}{}, about {} left", step_, 100 * done, detail.empty() ? "" : ", ", detail,
                    format_duration(seconds * (1 - done) / done));
    std::fprintf(stderr, "%s\n", line.c_str());
}

NetworkListener StepProgress::listener() {
    return {name_device, [this](double done, const std::string& detail) { update(done, detail); }};
}

void name_device(const std::string& note) {
    std::fprintf(stderr, "the network runs on %s\n", note.c_str());
}

std::string format_duration(double seconds) {
    const long whole = std::lround(seconds);
    if (whole < 120) return fmt::format("{} s", whole);
    return whole < 3600 ? fmt::format("{} min", (whole + 30) / 60)
                        : fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace crewpair
