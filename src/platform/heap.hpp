#pragma once

#include <vector>

namespace crewpair {

/// From now on, memory that this process frees stays with it. Pricing and the LP ask for the same amounts in every
/// round, and would otherwise take their page faults anew.
void keep_freed_memory();

/// Takes the page faults of the first memory that this thread will need, while it has nothing else to do. Taken later,
/// they would hold up its whole team. The memory goes back to the heap with this object.
class HeapWarming {
public:
    HeapWarming() = default;
    ~HeapWarming();
    HeapWarming(const HeapWarming&) = delete;
    HeapWarming& operator=(const HeapWarming&) = delete;

    /// It takes a few milliseconds at most. Returns false if there is enough, or no more to be had.
    [[nodiscard]] bool go_on();

private:
    std::vector<void*> pieces_;
};

}  // namespace crewpair
