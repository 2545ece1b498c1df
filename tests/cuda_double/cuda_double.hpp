#pragma once

#include <functional>
#include <string>

#include "ml/network/cuda/cuda_api.hpp"

/// A double of a GPU with the CUDA runtime, cuBLAS and cuDNN, written from NVIDIA's documentation and headers. It is
/// stricter than they are: it refuses what they leave undefined. A program that links it sees it as its one GPU.
namespace crewpair::fake {

/// What nvcc has made of the network's kernels.
[[nodiscard]] std::string compiled_ptx();

/// Faults for a test to plant. They last while this does.
struct Sabotage {
    using Reshape = std::function<void(dim3& grid, dim3& block)>;

    /// In place of the compiled code.
    explicit Sabotage(const std::string& ptx);
    /// It comes between each launch and the runtime.
    explicit Sabotage(Reshape reshape);
    ~Sabotage();
    Sabotage(const Sabotage&) = delete;
    Sabotage& operator=(const Sabotage&) = delete;
};

/// A Sabotage::Reshape, as of a grid that is rounded down. With CREWPAIR_SHORT_GRIDS set, all launches have it.
void drop_last_block(dim3& grid, dim3& block);

int live_cudnn_objects();

void install_cublas(CudaApi& api);
void install_cudnn_descriptors(CudaApi& api);
void install_cudnn_operations(CudaApi& api);

}  // namespace crewpair::fake
