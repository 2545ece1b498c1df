#pragma once

#include <memory>

#include "ml/network/backend.hpp"
#include "ml/network/cuda/cuda_api.hpp"

namespace crewpair {

/// cuDNN, cuBLAS and the network's own kernels on the current GPU. Throws DeviceError, as do its methods.
[[nodiscard]] std::unique_ptr<Backend> make_cuda_backend(const CudaApi& api);

}  // namespace crewpair
