#include "platform/heap.hpp"

#include <malloc.h>
#include <unistd.h>

#include <cstdlib>

namespace crewpair {

void keep_freed_memory() {
    // The most that glibc takes. A larger block is mapped for itself.
    constexpr int largest_block_in_heap = 32 << 20;
    mallopt(M_MMAP_THRESHOLD, largest_block_in_heap);
    mallopt(M_TRIM_THRESHOLD, -1);
}

HeapWarming::~HeapWarming() {
    for (void* piece : pieces_) std::free(piece);
}

bool HeapWarming::go_on() {
    constexpr std::size_t piece_bytes = std::size_t{2} << 20;
    // About what a rank needs for an airline's month.
    constexpr std::size_t most_pieces = 64;
    pieces_.reserve(most_pieces);
    // Not by new, whose failure would end the job.
    void* piece = pieces_.size() < most_pieces ? std::malloc(piece_bytes) : nullptr;
    if (piece == nullptr) return false;
    pieces_.push_back(piece);
    const auto page_bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    for (std::size_t byte = 0; byte < piece_bytes; byte += page_bytes) static_cast<volatile char*>(piece)[byte] = 0;
    return true;
}

}  // namespace crewpair
