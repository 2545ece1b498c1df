#pragma once

#include <functional>
#include <string>

namespace crewpair {

/// Hears how a training or a prediction goes. Either function may throw, and so end it.
struct NetworkListener {
    /// Which device it is, and why not the GPU.
    std::function<void(const std::string&)> on_device;
    /// After each batch, with the share that is done.
    std::function<void(double, const std::string& detail)> on_step;
};

}  // namespace crewpair
