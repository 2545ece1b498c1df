#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

/// The double's memory. Its addresses are none of the processor's, so host code that follows one dies, as it would
/// with a GPU. No address is given out twice.
namespace crewpair::fake {

/// A kernel has done what a GPU leaves undefined.
class KernelFault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The bytes are not cleared. As floats, they are NaN.
[[nodiscard]] void* allocate(std::size_t bytes);
/// False unless it is the start of a live allocation.
bool release(void* address);
int live_allocations();

/// Whether all these bytes lie within one live allocation.
bool is_device_memory(const void* address, std::size_t bytes);
/// Where the double keeps the bytes of such an address.
[[nodiscard]] void* contents(const void* address);
[[nodiscard]] inline float* floats(const void* address) {
    return static_cast<float*>(contents(address));
}

/// Threads are numbered from one, through all launches.
struct Thread {
    std::uint64_t number;
    std::uint64_t first_of_launch;
};

// These throw KernelFault on an address that is out of bounds or misaligned, and on a race within the launch.
[[nodiscard]] std::uint32_t load(std::uint64_t address, const Thread& thread);
void store(std::uint64_t address, std::uint32_t value, const Thread& thread);

}  // namespace crewpair::fake
