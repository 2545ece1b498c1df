#include "parallel/watchdog.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "parallel/exit_code.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {
namespace {

/// Open MPI tries for ever when it cannot allocate, and that looks like another rank's silence. If this fails too, the
/// FailureHandler names the true cause.
void make_sure_of_memory() {
    // More than malloc ever takes from what a process has already.
    constexpr std::size_t bytes = std::size_t{33} << 20;
    ::operator delete(::operator new(bytes));
}

}  // namespace

Watchdog::Watchdog(std::string watched, double patience)
    : watched_(std::move(watched)), patience_(patience), ticker_([this] { count_silence(); }) {}

void Watchdog::count_silence() {
    constexpr double patience_after_signal = 5;
    const double patience = stop_requested ? std::min(patience_.load(), patience_after_signal) : patience_.load();
    if (waits_ == 0) return;
    const double silence = ++silent_ticks_ * Ticker::tick.count();
    if (silence > patience / 2) make_sure_of_memory();
    if (silence <= patience) return;
    std::fprintf(stderr, "crewpair: %s has not answered for %g seconds. --resume goes on from what is saved\n",
                 watched_.c_str(), patience);
    // The launcher ends the other ranks. MPI_Abort might wait for the silent one.
    std::_Exit(stop_requested ? exit_code::stopped : exit_code::failure);
}

}  // namespace crewpair
