#pragma once

#include <atomic>
#include <chrono>
#include <limits>

namespace crewpair {

/// Set by a signal. Every deadline in the process has then passed.
inline std::atomic<bool> stop_requested = false;

/// Long computations poll this about every millisecond and give up when it says so.
class Interrupt {
public:
    virtual ~Interrupt() = default;
    [[nodiscard]] virtual bool requested() = 0;
};

/// Wall-clock time since construction.
class Stopwatch {
public:
    /// What is added to the machine's clock. Only a simulated cluster sets it.
    static inline std::atomic<double> clock_offset = 0;

    Stopwatch() = default;
    /// One that has been running for so long.
    explicit Stopwatch(double seconds) { start_ -= seconds; }

    [[nodiscard]] static double machine_seconds() {
        return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
    }
    [[nodiscard]] double seconds() const { return machine_seconds() + clock_offset - start_; }

private:
    double start_ = machine_seconds() + clock_offset;
};

class Deadline final : public Interrupt {
public:
    explicit Deadline(double seconds_from_now = std::numeric_limits<double>::infinity()) : allowed_(seconds_from_now) {}

    [[nodiscard]] double seconds_left() const { return allowed_ - watch_.seconds(); }
    [[nodiscard]] bool passed() const { return stop_requested || seconds_left() <= 0; }
    [[nodiscard]] bool requested() override { return passed(); }

private:
    Stopwatch watch_;
    double allowed_;
};

}  // namespace crewpair
