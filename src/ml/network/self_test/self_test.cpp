#include "ml/network/self_test/self_test.hpp"

#include "ml/network/self_test/gradients.hpp"
#include "ml/network/self_test/parity.hpp"

namespace crewpair {

std::vector<SelfTest> self_tests(Extent extent) {
    const auto to_extent = [extent](void (*test)(Backend&, Extent)) {
        return [=](Backend& backend) { test(backend, extent); };
    };
    return {
        {"parity", "training and prediction agree with the CPU, under each optimiser", compare_training},
        {"layers", "each layer's gradients follow finite differences", check_layer_gradients},
        {"network", "so do those of the whole network", to_extent(check_network_gradients)},
        {"repeat", "training gives the same bits each time", to_extent(compare_repeated_training)},
        {"shapes", "convolutions of the sizes that tuning tries agree with the CPU", to_extent(compare_convolutions)},
    };
}

Architecture small_architecture(int convolutions, int filter_size, int optimiser) {
    return {{.optimiser = optimiser,
             .embedding = 2,
             .neurons = 11,
             .dropout = 0.2,
             .convolutions = convolutions,
             .filters = 6,
             .filter_size = filter_size},
            9,
            5,
            {.candidates = 12}};
}

}  // namespace crewpair
