#include "cli/progress_table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace crewpair {

void ProgressTable::update(const Progress& progress) {
    const double interval = std::clamp(progress.seconds / 10, 1.0, 60.0);
    const bool has_news = progress.cost != last_.cost || progress.bound != last_.bound;
    if (progress.phase != last_.phase || progress.seconds - last_.seconds >= (has_news ? 1 : 4) * interval)
        print(progress);
}

void ProgressTable::print(const Progress& progress) {
    constexpr int rows_per_header = 40;
    constexpr std::string_view layout = "{:>9}  {:<12}{:>17}{:>17}{:>10}";
    if (rows_++ % rows_per_header == 0) say(fmt::format(layout, "seconds", "phase", "cost", "bound", "gap"));
    const auto gap = gap_percent(progress);
    say(fmt::format(layout, fmt::format("{:.1f}", progress.seconds), progress.phase,
                    progress.cost > progress.uncovered_penalty ? fmt::format("{:.2f}", progress.cost) : "-",
                    progress.bound ? fmt::format("{:.2f}", *progress.bound) : "-",
                    gap ? fmt::format("{:.3f}%", *gap) : "-"));
    last_ = progress;
}

void ProgressTable::say(const std::string& text) {
    // Errors are ignored: the plan matters more than the log.
    std::fprintf(stream_, "%s\n", text.c_str());
    std::fflush(stream_);
}

}  // namespace crewpair
