#include "model/threads.hpp"

#include <gmock/gmock.h>

#include <atomic>
#include <barrier>
#include <numeric>
#include <stdexcept>

namespace crewpair {
namespace {

TEST(Threads, RunAsManyTasksAtOnceAsThePoolHasAndTheFirstOnTheCaller) {
    const ThreadPool pool(4);
    std::barrier all_there(4);
    std::vector<int> helpers(4);
    in_parallel(4, [&](std::size_t task) {
        all_there.arrive_and_wait();
        helpers[task] = is_helper_thread() ? 1 : 0;
        EXPECT_EQ(thread_count(), 1);
    });
    EXPECT_THAT(helpers, testing::ElementsAre(0, 1, 1, 1));
    EXPECT_EQ(thread_count(), 4);
}

TEST(Threads, ChunksCoverEachIndexOnce) {
    const ThreadPool pool(3);
    for (const int size : {0, 1, 5000, 300'001}) {
        std::vector<int> expected(size);
        std::iota(expected.begin(), expected.end(), 0);
        EXPECT_EQ(map_in_parallel(size, [](int index) { return index; }), expected);
    }
}

TEST(Threads, AFailedTaskIsThrownToTheCallerAndThePoolWorksOn) {
    const ThreadPool pool(3);
    for (const std::size_t failing : {0, 7}) {
        const auto task = [=](std::size_t index) {
            if (index == failing) throw std::runtime_error("failed");
        };
        EXPECT_THROW(in_parallel(20, task), std::runtime_error);
    }
    std::atomic<int> count = 0;
    in_parallel(20, [&](std::size_t /*task*/) { ++count; });
    EXPECT_EQ(count, 20);
}

}  // namespace
}  // namespace crewpair
