#include <algorithm>

#include "cuda_double/cuda_double.hpp"
#include "cuda_double/device_memory.hpp"

namespace crewpair::fake {
namespace {

char the_cublas;

bool holds_matrix(const float* matrix, int rows, int columns, int leading) {
    return leading >= std::max(rows, 1) && is_device_memory(matrix, sizeof(float) * (leading * (columns - 1) + rows));
}

/// C = alpha op(A) op(B) + beta C, column-major, with the scalars on the host.
cublasStatus_t sgemm(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b, int m, int n, int k,
                     const float* alpha, const float* a, int lda, const float* b, int ldb, const float* beta, float* c,
                     int ldc) {
    if (handle != reinterpret_cast<cublasHandle_t>(&the_cublas)) return CUBLAS_STATUS_NOT_INITIALIZED;
    const bool plain_a = op_a == CUBLAS_OP_N;
    const bool plain_b = op_b == CUBLAS_OP_N;
    if (std::min({m, n, k}) <= 0 || !holds_matrix(a, plain_a ? m : k, plain_a ? k : m, lda) ||
        !holds_matrix(b, plain_b ? k : n, plain_b ? n : k, ldb) || !holds_matrix(c, m, n, ldc) || c == a || c == b ||
        is_device_memory(alpha, 1)) {
        return CUBLAS_STATUS_INVALID_VALUE;
    }
    a = floats(a);
    b = floats(b);
    c = floats(c);
    for (int cell = 0; cell < m * n; ++cell) {
        const int i = cell % m;
        const int j = cell / m;
        float sum = 0;
        for (int l = 0; l < k; ++l)
            sum += a[plain_a ? i + l * lda : l + i * lda] * b[plain_b ? l + j * ldb : j + l * ldb];
        c[i + j * ldc] = *alpha * sum + (*beta == 0 ? 0 : *beta * c[i + j * ldc]);
    }
    return CUBLAS_STATUS_SUCCESS;
}

}  // namespace

void install_cublas(CudaApi& api) {
    api.cublasCreate_v2 = [](cublasHandle_t* handle) {
        *handle = reinterpret_cast<cublasHandle_t>(&the_cublas);
        return CUBLAS_STATUS_SUCCESS;
    };
    api.cublasDestroy_v2 = [](cublasHandle_t /*handle*/) { return CUBLAS_STATUS_SUCCESS; };
    api.cublasSgemm_v2 = sgemm;
}

}  // namespace crewpair::fake
