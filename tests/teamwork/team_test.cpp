#include <gmock/gmock.h>

#include <atomic>
#include <stdexcept>

#include "support/on_team.hpp"

namespace crewpair {
namespace {

using testing::Each;
using testing::ElementsAre;

constexpr std::array team_sizes{1, 2, 3, 5, 8, 11};

TEST(Team, GivesEveryMemberTheSumsAndThePartsInOrder) {
    for (const int size : team_sizes) {
        on_team(size, [&](const Team& team) {
            const int own = team.member();
            EXPECT_EQ(team.sum(own + 1), size * (size + 1) / 2);
            EXPECT_EQ(team.greatest(own), size - 1);
            EXPECT_EQ(team.broadcast(team.leads() ? "word" : "other"), "word");
            const std::vector<std::string> parts = team.all_gather(std::string(own, 'x'));
            for (int member = 0; member < size; ++member) EXPECT_EQ(parts.at(member), std::string(member, 'x'));
            std::vector<std::string> parcels((size + 1) / 2);
            for (int to = 0; to < std::ssize(parcels); ++to) parcels[to] = fmt::format("{} to {}", own, to);
            const std::vector<std::string> received = team.exchange(parcels);
            EXPECT_EQ(received.size(), own < std::ssize(parcels) ? size : 0);
            for (int from = 0; from < std::ssize(received); ++from)
                EXPECT_EQ(received[from], fmt::format("{} to {}", from, own));
        });
    }
}

TEST(Team, DoesEachSharedTaskOnceAndTheFirstOnTheLeader) {
    for (const int size : team_sizes) {
        for (const std::size_t count : {1, 3, 200}) {
            std::vector<int> runs(count);
            on_team(size, [&](const Team& team) {
                team.share(count, [&](std::size_t task) {
                    (void)team.poll();
                    ++runs[task];
                    EXPECT_TRUE(task > 0 || team.leads());
                });
                (void)team.any(false);
            });
            EXPECT_THAT(runs, Each(1));
        }
    }
}

TEST(Team, AFailedMemberLeavesNobodyWaiting) {
    const auto fail_in_the_middle = [](const Team& team) {
        if (team.member() == 2) throw std::runtime_error("failed");
        (void)team.sum(1);
    };
    EXPECT_THROW(on_team(4, fail_in_the_middle), std::runtime_error);
}

TEST(Dispatcher, RunsJobsSideBySideOnTheirSharesOfTheCoresThatAreNotAside) {
    std::atomic<int> begun = 0;
    TestOffice test(7, [&](Job& job) {
        ++begun;
        while (begun < 7) std::this_thread::yield();
        return std::to_string(job.team.size());
    });
    std::vector<std::string> sizes;
    const auto note = [&](std::string report, bool /*is_last*/) { sizes.push_back(std::move(report)); };
    test.dispatcher.post_aside(JobKind::root, {}, 0.2, note);
    for (const double share : {0.5, 1.0 / 3, 0.01, 1.0}) test.dispatcher.post(JobKind::root, {}, share, note);
    while (sizes.size() < 5) test.dispatcher.await_report();
    std::ranges::sort(sizes);
    EXPECT_THAT(sizes, ElementsAre("1", "1", "2", "3", testing::AnyOf("6", "7")));
}

TEST(Dispatcher, RecallsJobsThatHaveBegunAndDropsTheOthers) {
    TestOffice test(2, [](Job& job) {
        while (job.order != "short" && !job.team.poll()) std::this_thread::yield();
        return job.order + (job.team.poll() ? " recalled" : "");
    });
    std::vector<std::string> reports;
    const auto note = [&](std::string report, bool /*is_last*/) { reports.push_back(std::move(report)); };
    for (int job = 0; job < 3; ++job) test.dispatcher.post(JobKind::root, "long", 0.5, note);
    test.dispatcher.recall();
    test.dispatcher.post(JobKind::root, "short", 0.5, note);
    while (reports.size() < 4) test.dispatcher.await_report();
    EXPECT_THAT(reports, testing::UnorderedElementsAre("", "long recalled", "long recalled", "short"));
}

}  // namespace
}  // namespace crewpair
