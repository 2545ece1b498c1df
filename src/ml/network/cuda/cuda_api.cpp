#include "ml/network/cuda/cuda_api.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include "ml/network/backend.hpp"

namespace crewpair {
namespace {

/// A shared library, which stays loaded until the process ends.
class Library {
public:
    explicit Library(const std::string& name) : name_(name), handle_(dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL)) {
        if (handle_ == nullptr) throw DeviceError(dlerror());
    }

    template <class Function>
    void bind(Function& function, const char* symbol) const {
        function = reinterpret_cast<Function>(dlsym(handle_, symbol));
        if (function == nullptr) throw DeviceError(fmt::format("{} lacks {}", name_, symbol));
    }

private:
    std::string name_;
    void* handle_;
};

}  // namespace

CudaApi load_cuda_api() {
    const Library cublas(fmt::format("libcublas.so.{}", CUBLAS_VER_MAJOR));
    const Library cudnn(fmt::format("libcudnn.so.{}", CUDNN_MAJOR));
    CudaApi api;
    // The runtime is linked statically, and looks for the driver only when it is first called.
#define CREWPAIR_LINKED(name) api.name = ::name;
#define CREWPAIR_FROM_CUBLAS(name) cublas.bind(api.name, #name);
#define CREWPAIR_FROM_CUDNN(name) cudnn.bind(api.name, #name);
    CREWPAIR_RUNTIME_CALLS(CREWPAIR_LINKED)
    CREWPAIR_CUBLAS_CALLS(CREWPAIR_FROM_CUBLAS)
    CREWPAIR_CUDNN_DESCRIPTOR_CALLS(CREWPAIR_FROM_CUDNN)
    CREWPAIR_CUDNN_DEVICE_CALLS(CREWPAIR_FROM_CUDNN)
    api.launch = launch_on_gpu;
    return api;
}

void require_gpu() {
    int count = 0;
    const cudaError_t status = cudaGetDeviceCount(&count);
    if (status != cudaSuccess) throw DeviceError(fmt::format("no GPU was found ({})", cudaGetErrorString(status)));
    if (count == 0) throw DeviceError("no GPU was found");
}

}  // namespace crewpair
