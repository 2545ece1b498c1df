#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "ml/network/neural_network.hpp"

namespace crewpair {

/// Holds a back end against the processor's, or against finite differences.
struct SelfTest {
    /// One word.
    std::string name;
    std::string claim;
    /// Throws DeviceError, which says what differed.
    std::function<void(Backend&)> run;
};

/// Brief tests leave out the large shapes, and most weights of the finite differences.
enum class Extent : std::uint8_t { brief, full };

[[nodiscard]] std::vector<SelfTest> self_tests(Extent extent);

/// No two sizes are equal, so that swapped dimensions cannot go unseen.
[[nodiscard]] Architecture small_architecture(int convolutions, int filter_size, int optimiser = adam);

}  // namespace crewpair
