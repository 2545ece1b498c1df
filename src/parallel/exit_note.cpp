#include "parallel/exit_note.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <utility>

#include "parallel/exit_code.hpp"
#include "parallel/watchdog.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

/// Each byte of a note is this or, at its end, the exit code.
constexpr char still_running = '.';
/// Rank 0 may lag behind in the script.
constexpr double seconds_for_note_to_begin = 10;
constexpr std::chrono::milliseconds between_looks_at_note{10};

struct NoteClaim {
    /// Of this rank's own file.
    int descriptor;
    fs::path of_rank_0;
};

/// Every rank leaves a file for each call, so that its n-th with these words is matched with rank 0's n-th.
std::optional<NoteClaim> claim_note(const Launch& launch, const std::vector<std::string>& words) {
    if (launch.node_folder.empty()) return std::nullopt;
    const std::size_t key = std::hash<std::string>()(fmt::format("{}\n{}", launch.job, fmt::join(words, "\n")));
    for (int call = 0;; ++call) {
        const auto file_of = [&](int rank) {
            return launch.node_folder / fmt::format("crewpair-{:x}-call{}-rank{}", key, call, rank);
        };
        const int descriptor =
            open(file_of(launch.rank).c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
        if (descriptor >= 0) return NoteClaim{descriptor, file_of(0)};
        if (errno != EEXIST) return std::nullopt;
    }
}

std::uintmax_t length_of_note(const fs::path& note) {
    std::error_code missing;
    const std::uintmax_t length = fs::file_size(note, missing);
    return missing ? 0 : length;
}

/// Of a note that has begun, once its lock is gone.
char last_mark_of(const fs::path& note) {
    const int descriptor = open(note.c_str(), O_RDONLY | O_CLOEXEC);
    Watchdog watchdog("rank 0", Watchdog::usual_patience);
    watchdog.begin_wait();
    for (std::uintmax_t seen = 0; flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;) {
        const std::uintmax_t length = length_of_note(note);
        if (std::exchange(seen, length) != length) watchdog.note_sign_of_life();
        std::this_thread::sleep_for(between_looks_at_note);
    }
    char mark = still_running;
    const bool is_read = lseek(descriptor, -1, SEEK_END) >= 0 && read(descriptor, &mark, 1) == 1;
    close(descriptor);
    return is_read ? mark : still_running;
}

}  // namespace

ExitNote::ExitNote(const Launch& launch, const std::vector<std::string>& words) {
    const auto claim = claim_note(launch, words);
    if (!claim) return;
    descriptor_ = claim->descriptor;
    if (flock(descriptor_, LOCK_EX) != 0) return;
    append(still_running);
    ticker_.emplace([this] { append(still_running); });
}

ExitNote::~ExitNote() {
    ticker_.reset();
    if (descriptor_ >= 0) close(descriptor_);
}

void ExitNote::close_with(int code) {
    if (!ticker_) return;
    ticker_.reset();
    append(static_cast<char>(code));
}

void ExitNote::append(char mark) const {
    // Without the last mark the other ranks fail, which is the safe side.
    [[maybe_unused]] const ssize_t written = write(descriptor_, &mark, 1);
}

std::optional<int> await_exit_code_of_rank_0(const Launch& launch, const std::vector<std::string>& words) {
    const auto claim = claim_note(launch, words);
    if (!claim) return std::nullopt;
    close(claim->descriptor);
    for (const Stopwatch waiting; length_of_note(claim->of_rank_0) == 0;) {
        if (waiting.seconds() > seconds_for_note_to_begin) return std::nullopt;
        std::this_thread::sleep_for(between_looks_at_note);
    }
    const char mark = last_mark_of(claim->of_rank_0);
    if (mark != still_running) return mark;
    std::fprintf(stderr, "crewpair: rank %d failed: rank 0 did not finish the command\n", launch.rank);
    return exit_code::failure;
}

}  // namespace crewpair
