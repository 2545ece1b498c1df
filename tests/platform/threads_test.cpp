#include "platform/threads.hpp"

#include <gmock/gmock.h>

#include <atomic>
#include <barrier>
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
