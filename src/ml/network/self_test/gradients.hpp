#pragma once

#include "ml/network/self_test/self_test.hpp"

// Each throws DeviceError if gradients disagree with central differences, or are too small to show that they agree.
namespace crewpair {

void check_layer_gradients(Backend& backend);
void check_network_gradients(Backend& backend, Extent extent);

}  // namespace crewpair
