#pragma once

#include <cstddef>

#include "ml/network/cuda/cuda_api.hpp"

/// A double of the CUDA runtime, cuBLAS and cuDNN in host memory, written from NVIDIA's documentation and headers. It
/// is stricter than they are: it refuses what they leave undefined.
namespace crewpair::fake {

/// While it lives, "device" memory can be touched. At all other times that is a segmentation fault, as on a GPU.
class OnDevice {
public:
    OnDevice();
    ~OnDevice();
    OnDevice(const OnDevice&) = delete;
    OnDevice& operator=(const OnDevice&) = delete;
};

/// Whether all these bytes lie within one live allocation.
bool is_device_memory(const void* address, std::size_t bytes);
int live_allocations();
int live_cudnn_objects();

void install_runtime_and_cublas(CudaApi& api);
void install_cudnn_descriptors(CudaApi& api);
void install_cudnn_operations(CudaApi& api);

inline CudaApi make_api() {
    CudaApi api;
    install_runtime_and_cublas(api);
    install_cudnn_descriptors(api);
    install_cudnn_operations(api);
    return api;
}

}  // namespace crewpair::fake
