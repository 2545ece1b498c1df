#pragma once

#include <string>

#include "platform/interrupt.hpp"
#include "run/learning/network_listener.hpp"

namespace crewpair {

/// Lines on standard error for a long step, ever more rarely, each with an estimate of the time left.
class StepProgress {
public:
    explicit StepProgress(std::string step) : step_(std::move(step)) {}

    /// `done` is a share.
    void update(double done, const std::string& detail = "");
    /// It names the device, too.
    [[nodiscard]] NetworkListener listener();

private:
    std::string step_;
    bool begun_ = false;
    Stopwatch watch_;
    double next_line_ = 2;
};

/// On standard error.
void name_device(const std::string& note);

/// Such as "40 s" or "1 h 05 min".
[[nodiscard]] std::string format_duration(double seconds);

}  // namespace crewpair
