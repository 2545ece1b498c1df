#include "ml/network/cuda/gpus.hpp"

#include <cuda_runtime_api.h>
#include <fmt/format.h>

#include <cstdlib>

#include "ml/network/backend.hpp"
#include "platform/launch.hpp"

namespace crewpair {

void require_gpu() {
    int count = 0;
    const cudaError_t status = cudaGetDeviceCount(&count);
    if (status != cudaSuccess) throw DeviceError(fmt::format("no GPU was found ({})", cudaGetErrorString(status)));
    if (count == 0) throw DeviceError("no GPU was found");
}

void choose_gpu() {
    const std::optional<int> rank = Launch::of_this_process().rank_on_node;
    int count = 0;
    if (!rank || cudaGetDeviceCount(&count) != cudaSuccess || count == 0) return;
    const cudaError_t status = cudaSetDevice(std::abs(*rank) % count);
    if (status != cudaSuccess)
        throw DeviceError(fmt::format("this rank's GPU cannot be used ({})", cudaGetErrorString(status)));
}

std::string describe_gpu() {
    int device = 0;
    cudaDeviceProp properties{};
    cudaError_t status = cudaGetDevice(&device);
    if (status == cudaSuccess) status = cudaGetDeviceProperties(&properties, device);
    if (status != cudaSuccess) throw DeviceError(fmt::format("CUDA failed: {}", cudaGetErrorString(status)));
    return fmt::format("GPU {}, {}", device, properties.name);
}

}  // namespace crewpair
