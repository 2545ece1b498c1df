#include "ml/network/device.hpp"

#include <fmt/format.h>

#include "ml/network/cpu/cpu_backend.hpp"

#if defined(CREWPAIR_CUDA)
#include "ml/network/cuda/cuda_backend.hpp"
#include "ml/network/cuda/gpus.hpp"
#endif

namespace crewpair {
namespace {

/// A missing engine library of cuDNN shows only at the first convolution.
void compare_forward_passes(Backend& gpu, Backend& cpu) {
    const Architecture architecture{.hyperparameters = {}, .vocabulary = 10, .numbers_per_candidate = 12};
    const Batch batch = random_batch(architecture, 8, 1);
    const auto chances_on = [&](Backend& backend) {
        NeuralNetwork network(backend, architecture, batch.size(), 1);
        network.forward(batch, Pass::Mode::predict);
        return network.chances();
    };
    const std::vector<float> expected = chances_on(cpu);
    const std::vector<float> found = chances_on(gpu);
    for (std::size_t i = 0; i < expected.size(); ++i) {
        if (std::abs(found[i] - expected[i]) < 1e-4F) continue;
        throw DeviceError(
            fmt::format("a forward pass gave {} on the GPU and {} on the processor", found[i], expected[i]));
    }
}

}  // namespace

#if defined(CREWPAIR_CUDA)

bool sees_gpu() {
    try {
        require_gpu();
        return true;
    } catch (const DeviceError&) {
        return false;
    }
}

std::unique_ptr<Backend> open_gpu() {
    require_gpu();
    choose_gpu();
    return make_cuda_backend(load_cuda_api());
}

std::string name_of_gpu() {
    return describe_gpu();
}

#else

bool sees_gpu() {
    return false;
}

std::unique_ptr<Backend> open_gpu() {
    throw DeviceError("this build has no CUDA back end");
}

std::string name_of_gpu() {
    return "no GPU";
}

#endif

Device open_device(DeviceChoice choice, int threads, const std::function<std::unique_ptr<Backend>()>& open_cuda) {
    std::unique_ptr<Backend> cpu = make_cpu_backend(threads);
    if (choice == DeviceChoice::cpu) return {std::move(cpu), "the CPU"};
    try {
        std::unique_ptr<Backend> gpu = open_cuda();
        compare_forward_passes(*gpu, *cpu);
        return {std::move(gpu), "a GPU"};
    } catch (const DeviceError& error) {
        if (choice == DeviceChoice::cuda)
            throw DeviceError(fmt::format("--device cuda cannot be used: {}", error.what()));
        return {std::move(cpu), fmt::format("the CPU, because {}", error.what())};
    }
}

Batch random_batch(const Architecture& architecture, int size, std::uint64_t seed) {
    Random random(seed);
    Batch batch;
    batch.names.resize(static_cast<std::size_t>(size) * architecture.scores.candidates * Batch::names_per_candidate);
    for (std::int32_t& name : batch.names) name = random.between(0, architecture.vocabulary - 1);
    batch.numbers.resize(static_cast<std::size_t>(size) * architecture.scores.candidates *
                         architecture.numbers_per_candidate);
    for (float& number : batch.numbers) number = static_cast<float>(2 * random.unit() - 1);
    for (int sample = 0; sample < size; ++sample) {
        const int count = random.between(1, architecture.scores.candidates);
        const auto coin = [&] { return static_cast<float>(random.between(0, 1)); };
        batch.targets.push_back({count, random.between(-1, count - 1), coin(), coin(), coin(),
                                 static_cast<float>(4 * random.unit() - 2), coin()});
    }
    return batch;
}

}  // namespace crewpair
