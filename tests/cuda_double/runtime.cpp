// The linker takes these in place of the CUDA runtime's. So the code that nvcc makes of `<<<grid, block>>>` runs too.
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>
#include <utility>

#include "cuda_double/cuda_double.hpp"
#include "cuda_double/ptx_kernel.hpp"

namespace crewpair::fake {
namespace {

constexpr unsigned most_threads_in_a_block = 1024;
constexpr unsigned most_blocks_in_y_or_z = 65535;

/// Without its anonymous namespace, whose name differs between compilations.
std::string plain_name(const std::string& kernel) {
    return kernel.substr(kernel.find("for_each_cell"));
}

struct Runtime {
    std::map<const void*, std::string> names;
    std::map<std::string, PtxKernel> kernels;
    Sabotage::Reshape reshape = std::getenv("CREWPAIR_SHORT_GRIDS") != nullptr ? drop_last_block : nullptr;
    dim3 grid;
    dim3 block;
    cudaError_t last_error = cudaSuccess;
    std::string fault;

    void load(const std::string& ptx) {
        kernels.clear();
        for (auto& [name, kernel] : PtxKernel::parse(ptx)) kernels[plain_name(name)] = std::move(kernel);
    }
};

/// Kernels are registered before main().
Runtime& runtime() {
    static Runtime state;
    return state;
}

cudaError_t launch(const void* function, dim3 grid, dim3 block, void** arguments) {
    Runtime& state = runtime();
    if (state.reshape) state.reshape(grid, block);
    if (std::min({grid.x, grid.y, grid.z, block.x, block.y, block.z}) == 0 ||
        block.x * block.y * block.z > most_threads_in_a_block || std::max(grid.y, grid.z) > most_blocks_in_y_or_z) {
        return cudaErrorInvalidConfiguration;
    }
    if (state.kernels.empty()) state.load(compiled_ptx());
    const std::string& name = state.names.at(function);
    try {
        state.kernels.at(name).launch(grid, block, arguments);
        return cudaSuccess;
    } catch (const KernelFault& fault) {
        state.fault = std::string(fault.what()) + " in " + name;
        return cudaErrorLaunchFailure;
    }
}

}  // namespace

void drop_last_block(dim3& grid, dim3& /*block*/) {
    grid.x = std::max(1U, grid.x - 1);
}

std::string compiled_ptx() {
    std::ostringstream text;
    text << std::ifstream(CREWPAIR_PTX_FILE).rdbuf();
    return text.str();
}

Sabotage::Sabotage(const std::string& ptx) {
    runtime().load(ptx);
}

Sabotage::Sabotage(Reshape reshape) {
    runtime().reshape = std::move(reshape);
}

Sabotage::~Sabotage() {
    runtime().kernels.clear();
    runtime().reshape = nullptr;
}

}  // namespace crewpair::fake

crewpair::CudaApi crewpair::load_cuda_api() {
    CudaApi api;
#define CREWPAIR_LINKED(name) api.name = ::name;
    CREWPAIR_RUNTIME_CALLS(CREWPAIR_LINKED)
    api.launch = launch_on_gpu;
    fake::install_cublas(api);
    fake::install_cudnn_descriptors(api);
    fake::install_cudnn_operations(api);
    return api;
}

using namespace crewpair::fake;

extern "C" {

cudaError_t cudaGetDeviceCount(int* count) {
    const char* const visible = std::getenv("CUDA_VISIBLE_DEVICES");
    *count = visible == nullptr || *visible == '0' ? 1 : 0;
    return *count > 0 ? cudaSuccess : cudaErrorNoDevice;
}

cudaError_t cudaSetDevice(int device) {
    return device == 0 ? cudaSuccess : cudaErrorInvalidDevice;
}

cudaError_t cudaGetDevice(int* device) {
    *device = 0;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
    *properties = {};
    std::string_view("a test double on the CPU").copy(properties->name, sizeof properties->name);
    return cudaSetDevice(device);
}

cudaError_t cudaMalloc(void** address, std::size_t bytes) {
    *address = bytes == 0 ? nullptr : allocate(bytes);
    return cudaSuccess;
}

cudaError_t cudaFree(void* address) {
    return address == nullptr || release(address) ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
    const bool up = kind == cudaMemcpyHostToDevice;
    if (!up && kind != cudaMemcpyDeviceToHost) return cudaErrorInvalidMemcpyDirection;
    if (bytes == 0) return cudaSuccess;
    if (!is_device_memory(up ? to : from, bytes) || is_device_memory(up ? from : to, 0)) return cudaErrorInvalidValue;
    std::memcpy(up ? contents(to) : to, up ? from : contents(from), bytes);
    return cudaSuccess;
}

cudaError_t cudaLaunchKernel(const void* function, dim3 grid, dim3 block, void** arguments, std::size_t /*shared*/,
                             cudaStream_t /*stream*/) {
    const cudaError_t status = launch(function, grid, block, arguments);
    if (status != cudaSuccess) runtime().last_error = status;
    return status;
}

cudaError_t cudaGetLastError() {
    return std::exchange(runtime().last_error, cudaSuccess);
}

const char* cudaGetErrorString(cudaError_t status) {
    if (status == cudaErrorLaunchFailure) return runtime().fault.c_str();
    return status == cudaErrorInvalidConfiguration ? "a launch of an invalid shape" : "the double refused the call";
}

// nvcc's own calls, as its headers declare them.

void** __cudaRegisterFatBinary(void* /*binary*/) {
    return nullptr;
}
void __cudaRegisterFatBinaryEnd(void** /*binary*/) {}
void __cudaUnregisterFatBinary(void** /*binary*/) {}

void __cudaRegisterFunction(void** /*binary*/, const char* function, char* /*code*/, const char* name, int /*limit*/,
                            uint3* /*thread*/, uint3* /*block*/, dim3* /*threads*/, dim3* /*blocks*/, int* /*warp*/) {
    runtime().names[function] = plain_name(name);
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t /*shared*/, cudaStream_t /*stream*/) {
    runtime().grid = grid;
    runtime().block = block;
    return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared, cudaStream_t* stream) {
    *grid = runtime().grid;
    *block = runtime().block;
    *shared = 0;
    *stream = nullptr;
    return cudaSuccess;
}

cudaError_t __cudaGetKernel(const void** kernel, const void* function) {
    *kernel = function;
    return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments, std::size_t shared,
                               cudaStream_t stream) {
    return cudaLaunchKernel(kernel, grid, block, arguments, shared, stream);
}
}
