#include "parallel/watchdog.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <new>

#include "parallel/exit_code.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {
namespace {

/// A rank that has run out of memory inside MPI may wait there, and that looks like another rank's silence. If there is
/// no memory to be had, the FailureHandler names that cause.
void make_sure_of_memory() {
    constexpr std::size_t bytes = std::size_t{32} << 20;
    // Not by malloc, which may find them in what this thread has reserved already.
    void* const probe = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (probe != MAP_FAILED) {
        munmap(probe, bytes);
    } else if (const std::new_handler report = std::get_new_handler()) {
        report();
    }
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
