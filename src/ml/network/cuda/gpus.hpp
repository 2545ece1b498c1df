#pragma once

#include <string>

// These need only the CUDA runtime. Each throws DeviceError.
namespace crewpair {

/// Throws unless the driver shows a GPU.
void require_gpu();
/// Deals the GPUs of a node out among its ranks.
void choose_gpu();
/// The model of the chosen one.
[[nodiscard]] std::string describe_gpu();

}  // namespace crewpair
