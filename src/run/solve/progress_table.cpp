#include "run/solve/progress_table.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "platform/launch.hpp"

namespace crewpair {
namespace {

constexpr std::string_view layout = "{:>9}  {:<12}{:>17}{:>17}{:>10}{:>17}{:>11}{:>6}";
constexpr std::chrono::milliseconds tick{250};
/// With a tick to spare, so that a log has a row in every minute.
constexpr double longest_silence = 59;

bool reaches_terminal(std::FILE* stream) {
    const char* kind = std::getenv("TERM");
    if (isatty(fileno(stream)) == 0 || kind == nullptr || std::string_view(kind) == "dumb") return false;
    if (!Launch::of_this_process().is_under_mpirun) return true;
    std::error_code unreadable;
    const std::string output = std::filesystem::read_symlink(fmt::format("/proc/{}/fd/1", getppid()), unreadable);
    return output.starts_with("/dev/pts/") || output.starts_with("/dev/tty");
}

std::string money_cell(std::optional<Cost> amount) {
    return amount ? fmt::format("{:.2f}", *amount) : "-";
}

/// A rounding of the first columns leaves so many legs uncovered that its cost says nothing.
std::optional<Cost> telling_cost(const Progress& progress) {
    constexpr double far_above_the_lp = 1.25;
    const bool is_rough =
        progress.phase != "done" && !progress.bound && progress.uncovered_legs > 0 &&
        progress.cost > far_above_the_lp * progress.estimate.value_or(progress.phase == "relax" ? 0 : infinity);
    return is_rough || progress.cost <= progress.uncovered_penalty ? std::nullopt : std::optional(progress.cost);
}

std::string row_of(const Progress& progress) {
    const auto gap = gap_percent(progress);
    return fmt::format(layout, fmt::format("{:.1f}", progress.seconds), progress.phase,
                       money_cell(telling_cost(progress)), money_cell(progress.bound),
                       gap ? fmt::format("{:.3f}%", *gap) : "-", money_cell(progress.estimate), progress.uncovered_legs,
                       progress.share_done ? fmt::format("{:.0f}%", 100 * *progress.share_done) : "-");
}

/// It must fit the terminal, as a line that wraps cannot be taken back.
std::string live_line_of(const Progress& progress, std::FILE* stream) {
    std::string line = fmt::format("{:.0f} s  {}", progress.seconds, progress.phase);
    if (progress.share_done) line += fmt::format(" {:.0f}%", 100 * *progress.share_done);
    if (progress.estimate) line += fmt::format(", LP about {:.0f}", *progress.estimate);
    line += fmt::format(", {} uncovered", progress.uncovered_legs);
    if (const auto gap = gap_percent(progress)) line += fmt::format(", gap {:.3f}%", *gap);
    winsize window{};
    if (ioctl(fileno(stream), TIOCGWINSZ, &window) == 0 && window.ws_col > 1)
        line.resize(std::min<std::size_t>(line.size(), window.ws_col - 1));
    return line;
}

}  // namespace

ProgressTable::ProgressTable(std::FILE* stream)
    : stream_(stream),
      is_terminal_(stream != nullptr && reaches_terminal(stream)),
      timekeeper_([this] { keep_time(); }) {}

ProgressTable::~ProgressTable() {
    {
        const std::scoped_lock lock(mutex_);
        is_finished_ = true;
        if (has_live_line_) write("", false);
    }
    finished_.notify_one();
    timekeeper_.join();
}

void ProgressTable::keep_time() {
    std::unique_lock lock(mutex_);
    while (!finished_.wait_for(lock, tick, [this] { return is_finished_; })) {
        // A simulated clock is right only while its own rank has the core.
        if (rows_ == 0 || Stopwatch::clock_offset != 0) continue;
        Progress now = latest_;
        now.seconds += since_latest_.seconds();
        if (is_due(now)) print(now);
        if (is_terminal_) write(live_line_of(now, stream_), false);
    }
}

bool ProgressTable::is_due(const Progress& progress) const {
    const double interval = std::max(progress.seconds / 10, 1.0);
    const bool has_news =
        progress.cost != printed_.cost || progress.bound != printed_.bound || progress.estimate != printed_.estimate;
    return progress.phase != printed_.phase ||
           progress.seconds - printed_.seconds >= std::min((has_news ? 1 : 4) * interval, longest_silence);
}

void ProgressTable::update(const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    latest_ = progress;
    since_latest_ = {};
    if (is_due(progress)) print(progress);
}

void ProgressTable::finish(const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    is_finished_ = true;
    print(progress);
}

void ProgressTable::print(const Progress& progress) {
    constexpr int rows_per_header = 40;
    if (rows_++ % rows_per_header == 0)
        write(fmt::format(layout, "seconds", "phase", "cost", "bound", "gap", "estimate", "uncovered", "part"), true);
    write(row_of(progress), true);
    printed_ = progress;
}

void ProgressTable::say(const std::string& text) {
    const std::scoped_lock lock(mutex_);
    write(text, true);
}

void ProgressTable::write(const std::string& text, bool stays) {
    if (stream_ == nullptr) return;
    // Errors are ignored: the plan matters more than the log.
    std::fprintf(stream_, "%s%s%s", has_live_line_ ? "\r\x1b[K" : "", text.c_str(), stays ? "\n" : "");
    std::fflush(stream_);
    has_live_line_ = !stays;
}

}  // namespace crewpair
