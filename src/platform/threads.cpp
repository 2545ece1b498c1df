#include "platform/threads.hpp"

#include <atomic>
#include <future>
#include <vector>

namespace crewpair {

void in_parallel(int threads, std::size_t count, const std::function<void(std::size_t)>& task) {
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (std::size_t index = next++; index < count; index = next++) task(index);
    };
    std::vector<std::future<void>> helpers;
    for (int helper = 1; helper < threads; ++helper) helpers.push_back(std::async(std::launch::async, work));
    work();
    for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace crewpair
