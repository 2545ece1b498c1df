#pragma once

#include <string>

#include "platform/interrupt.hpp"

namespace crewpair {

/// Lines on standard error for a long step, ever more rarely, each with an estimate of the time left.
class StepProgress {
public:
    explicit StepProgress(std::string step) : step_(std::move(step)) {}

    /// `done` is a share.
    void update(double done, const std::string& detail = "");

private:
    std::string step_;
    bool begun_ = false;
    Stopwatch watch_;
    double next_line_ = 2;
};

/// Such as "40 s" or "1 h 05 min".
[[nodiscard]] std::string format_duration(double seconds);

}  // namespace crewpair
