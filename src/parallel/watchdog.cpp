#include "parallel/watchdog.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "parallel/exit_code.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

Watchdog::Watchdog(std::string watched, double patience)
    : watched_(std::move(watched)), patience_(patience), ticker_([this] { count_silence(); }) {}

void Watchdog::count_silence() {
    constexpr double patience_after_signal = 5;
    const double patience = stop_requested ? std::min(patience_.load(), patience_after_signal) : patience_.load();
    if (waits_ == 0 || ++silent_ticks_ * Ticker::tick.count() <= patience) return;
    std::fprintf(stderr, "crewpair: %s has not answered for %g seconds. --resume goes on from what is saved\n",
                 watched_.c_str(), patience);
    // The launcher ends the other ranks. MPI_Abort might wait for the silent one.
    std::_Exit(stop_requested ? exit_code::stopped : exit_code::failure);
}

}  // namespace crewpair
