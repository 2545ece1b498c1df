#include "cuda_double/device_memory.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <vector>

namespace crewpair::fake {
namespace {

// An address is this mark, the number of its allocation, and an offset.
constexpr std::uint64_t device_mark = std::uint64_t{1} << 62U;
constexpr unsigned offset_bits = 32;
constexpr std::size_t word_bytes = sizeof(std::uint32_t);

/// The threads that have touched a word.
struct Visitors {
    std::uint64_t writer = 0;
    /// The first one of its launch. Threads run in the order of their numbers, so no other can precede a write.
    std::uint64_t reader = 0;
};

struct Allocation {
    std::size_t bytes;
    std::vector<std::uint32_t> words;
    std::vector<Visitors> visitors;
};

/// Null once released.
std::vector<std::unique_ptr<Allocation>> allocations;

std::size_t offset_of(std::uint64_t address) {
    return static_cast<std::uint32_t>(address);
}

std::size_t number_of(std::uint64_t address) {
    return (address ^ device_mark) >> offset_bits;
}

Allocation* holder_of(std::uint64_t address, std::size_t bytes) {
    if (number_of(address) >= allocations.size()) return nullptr;
    Allocation* const found = allocations[number_of(address)].get();
    return found != nullptr && offset_of(address) + bytes <= found->bytes ? found : nullptr;
}

std::pair<std::uint32_t&, Visitors&> word_at(std::uint64_t address) {
    Allocation* const holder = holder_of(address, word_bytes);
    if (holder == nullptr) throw KernelFault("an access outside device memory");
    if (address % word_bytes != 0) throw KernelFault("a misaligned access");
    const std::size_t word = offset_of(address) / word_bytes;
    return {holder->words[word], holder->visitors[word]};
}

void refuse_race(std::uint64_t visitor, const Thread& thread) {
    if (visitor >= thread.first_of_launch && visitor != thread.number) throw KernelFault("a race between two threads");
}

}  // namespace

void* allocate(std::size_t bytes) {
    const std::size_t words = (bytes + word_bytes - 1) / word_bytes;
    const std::uint64_t address = device_mark | allocations.size() << offset_bits;
    allocations.push_back(std::make_unique<Allocation>(
        Allocation{bytes, std::vector<std::uint32_t>(words, ~0U), std::vector<Visitors>(words)}));
    return std::bit_cast<void*>(address);
}

bool release(void* address) {
    const auto bits = std::bit_cast<std::uint64_t>(address);
    if (holder_of(bits, 0) == nullptr || offset_of(bits) != 0) return false;
    allocations[number_of(bits)].reset();
    return true;
}

int live_allocations() {
    return static_cast<int>(std::ranges::count_if(allocations, [](const auto& one) { return one != nullptr; }));
}

bool is_device_memory(const void* address, std::size_t bytes) {
    return holder_of(std::bit_cast<std::uint64_t>(address), bytes) != nullptr;
}

void* contents(const void* address) {
    const auto bits = std::bit_cast<std::uint64_t>(address);
    return reinterpret_cast<char*>(allocations[number_of(bits)]->words.data()) + offset_of(bits);
}

std::uint32_t load(std::uint64_t address, const Thread& thread) {
    const auto [word, visitors] = word_at(address);
    refuse_race(visitors.writer, thread);
    if (visitors.reader < thread.first_of_launch) visitors.reader = thread.number;
    return word;
}

void store(std::uint64_t address, std::uint32_t value, const Thread& thread) {
    const auto [word, visitors] = word_at(address);
    refuse_race(visitors.writer, thread);
    refuse_race(visitors.reader, thread);
    visitors.writer = thread.number;
    word = value;
}

}  // namespace crewpair::fake
