#pragma once

#include <atomic>
#include <string>

#include "parallel/ticker.hpp"

namespace crewpair {

/// Ends this rank if it waits on others that show no sign of life. MPI itself would wait for ever on a node that
/// freezes or drops off the network.
class Watchdog {
public:
    /// Seconds, for rank 0, until it has named another time.
    static constexpr double usual_patience = 120;

    /// `watched` begins the message.
    Watchdog(std::string watched, double patience);

    void set_patience(double seconds) { patience_ = seconds; }
    void note_sign_of_life() { silent_ticks_ = 0; }
    /// Waits may nest. Each beginning and each end is a sign of life.
    void begin_wait() {
        note_sign_of_life();
        ++waits_;
    }
    void end_wait() {
        note_sign_of_life();
        --waits_;
    }

private:
    void count_silence();

    std::string watched_;
    std::atomic<double> patience_;
    std::atomic<int> waits_ = 0;
    /// Ticks and not the clock, so that a job that is suspended as a whole does not take that for silence.
    std::atomic<int> silent_ticks_ = 0;
    Ticker ticker_;
};

}  // namespace crewpair
