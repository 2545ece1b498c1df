#include "ml/network/cuda/cuda_api.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "ml/network/backend.hpp"

namespace crewpair {
namespace {

/// A shared library, which stays loaded until the process ends.
class Library {
public:
    /// It looks where the loader does, and then in the folder in which the build found it.
    Library(const std::string& name, const std::string& folder)
        : name_(name), handle_(dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL)) {
        if (handle_ != nullptr) return;
        const std::string cause = dlerror();
        handle_ = dlopen(fmt::format("{}/{}", folder, name).c_str(), RTLD_NOW | RTLD_LOCAL);
        if (handle_ == nullptr) throw DeviceError(cause);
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
    const Library cublas(fmt::format("libcublas.so.{}", CUBLAS_VER_MAJOR), CREWPAIR_CUBLAS_FOLDER);
    const Library cudnn(fmt::format("libcudnn.so.{}", CUDNN_MAJOR), CREWPAIR_CUDNN_FOLDER);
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

}  // namespace crewpair
