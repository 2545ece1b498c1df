#pragma once

#include "ml/network/self_test/self_test.hpp"

// Each throws DeviceError at the first difference.
namespace crewpair {

/// Outputs, gradients, weights and running statistics, against the processor's.
void compare_training(Backend& backend);
void compare_repeated_training(Backend& backend, Extent extent);
/// cuDNN ranks its algorithms anew for each shape, so a small network says little about those that tuning tries.
void compare_convolutions(Backend& backend, Extent extent);

}  // namespace crewpair
