#pragma once

#include <condition_variable>
#include <cstdio>
#include <mutex>
#include <string>
#include <thread>

#include "platform/interrupt.hpp"
#include "run_state/progress.hpp"

namespace crewpair {

/// Whole lines of plain text, flushed at once and ever more rarely, so that a long run's log stays short. A thread of
/// its own keeps them coming through a long step of the solver. On a terminal, a live line stands under them.
class ProgressTable {
public:
    /// It prints nothing if `stream` is null.
    explicit ProgressTable(std::FILE* stream);
    ~ProgressTable();
    ProgressTable(const ProgressTable&) = delete;
    ProgressTable& operator=(const ProgressTable&) = delete;

    /// Prints a row if the phase is new, or if it is time for one.
    void update(const Progress& progress);
    /// Prints the last row.
    void finish(const Progress& progress);
    void say(const std::string& text);

private:
    void keep_time();
    // These need the mutex.
    [[nodiscard]] bool is_due(const Progress& progress) const;
    void print(const Progress& progress);
    void write(const std::string& text, bool stays);

    std::FILE* stream_;
    bool is_terminal_;
    std::mutex mutex_;
    std::condition_variable finished_;
    bool is_finished_ = false;
    bool has_live_line_ = false;
    int rows_ = 0;
    Progress printed_;
    Progress latest_;
    Stopwatch since_latest_;
    std::thread timekeeper_;
};

}  // namespace crewpair
