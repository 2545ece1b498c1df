#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "ml/network/neural_network.hpp"

namespace crewpair {

enum class DeviceChoice : std::uint8_t { automatic, cpu, cuda };

struct Device {
    std::unique_ptr<Backend> backend;
    /// For the log: which device it is, and why not the GPU.
    std::string note;
};

/// Whether this build has the CUDA back end and the driver shows a GPU.
[[nodiscard]] bool sees_gpu();

/// The CUDA back end on the real libraries. Throws DeviceError.
[[nodiscard]] std::unique_ptr<Backend> open_gpu();
/// Of the one that is open.
[[nodiscard]] std::string name_of_gpu();

/// A GPU is taken only if a forward pass on it agrees with the processor. Throws DeviceError if CUDA was demanded and
/// cannot be used. `threads` is as for make_cpu_backend.
[[nodiscard]] Device open_device(DeviceChoice choice, int threads = 1,
                                 const std::function<std::unique_ptr<Backend>()>& open_cuda = open_gpu);

/// Random names, numbers and answers.
[[nodiscard]] Batch random_batch(const Architecture& architecture, int size, std::uint64_t seed);

}  // namespace crewpair
