#include <cuda_runtime.h>

#include "ml/network/kernels.hpp"

namespace crewpair {
namespace {

template <class Body>
__global__ void for_each_cell(Body body, int rows, int columns) {
    const int cell = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
    if (cell < rows * columns) body(cell / columns, cell % columns);
}

struct Launcher {
    int rows;
    int columns;

    template <class Body>
    void operator()(const Body& body) const {
        constexpr int threads = 256;
        for_each_cell<<<(rows * columns + threads - 1) / threads, threads>>>(body, rows, columns);
    }
};

}  // namespace

cudaError_t launch_on_gpu(const kernel::Any& body, int rows, int columns) {
    std::visit(Launcher{rows, columns}, body);
    return cudaGetLastError();
}

}  // namespace crewpair
