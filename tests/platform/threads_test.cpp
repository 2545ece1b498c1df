#include "platform/threads.hpp"

#include <gmock/gmock.h>

#include <barrier>
#include <stdexcept>

namespace crewpair {
namespace {

TEST(Threads, RunAsManyTasksAtOnceAsTheyAreAndEachTaskOnce) {
    std::barrier all_there(4);
    std::vector<int> runs(12);
    in_parallel(4, runs.size(), [&](std::size_t task) {
        all_there.arrive_and_wait();
        ++runs[task];
    });
    EXPECT_THAT(runs, testing::Each(1));
}

TEST(Threads, AFailedTaskIsThrownToTheCaller) {
    for (const std::size_t failing : {0, 7}) {
        const auto task = [=](std::size_t index) {
            if (index == failing) throw std::runtime_error("failed");
        };
        EXPECT_THROW(in_parallel(3, 20, task), std::runtime_error);
    }
}

}  // namespace
}  // namespace crewpair
