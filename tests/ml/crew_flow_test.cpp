#include "ml/samples/crew_flow.hpp"

#include <gtest/gtest.h>

#include <set>

#include "platform/random.hpp"

namespace crewpair {
namespace {

constexpr int legs = 7;

CrewFlow random_flow(std::uint64_t seed) {
    Random random(seed);
    CrewFlow flow;
    const auto chance = [&] { return static_cast<float>(0.05 + 0.9 * random.unit()); };
    for (int leg = 0; leg < legs; ++leg) {
        for (int next = leg + 1; next < legs; ++next) {
            if (random.chance(0.6)) flow.links.push_back({next, chance()});
        }
        const float start = chance();
        flow.add_leg(start, chance());
    }
    return flow;
}

double best_sum(const CrewFlow& flow, int leg, std::set<int>& taken) {
    if (leg == legs) return 0;
    double best = flow.ends[leg] / 2 + best_sum(flow, leg + 1, taken);
    for (const auto [to, chance] : flow.after(leg)) {
        if (!taken.insert(to).second) continue;
        best = std::max(best, chance - flow.starts[to] / 2 + best_sum(flow, leg + 1, taken));
        taken.erase(to);
    }
    return best;
}

TEST(CrewFlow, AssignsAsWellAsBruteForce) {
    for (int seed = 0; seed < 200; ++seed) {
        const CrewFlow flow = random_flow(seed);
        const std::vector<int> chosen = flow.assign();
        std::set<int> taken;
        double sum = 0;
        for (int leg = 0; leg < legs; ++leg) {
            if (chosen[leg] < 0) {
                sum += flow.ends[leg] / 2;
                continue;
            }
            const auto [to, chance] = flow.after(leg)[chosen[leg]];
            sum += chance - flow.starts[to] / 2;
            ASSERT_TRUE(taken.insert(to).second) << seed;
        }
        taken.clear();
        EXPECT_NEAR(sum, best_sum(flow, 0, taken), 0.03) << seed;
    }
}

TEST(CrewFlow, BalancesToOneCrewAfterEachLegAndNoMoreBefore) {
    for (int seed = 0; seed < 50; ++seed) {
        CrewFlow flow = random_flow(seed);
        flow.balance();
        std::vector<double> arriving(legs);
        for (int leg = 0; leg < legs; ++leg) {
            double leaving = flow.ends[leg];
            for (const auto [to, chance] : flow.after(leg)) {
                leaving += chance;
                arriving[to] += chance;
            }
            EXPECT_NEAR(leaving, 1, 0.01) << seed;
            EXPECT_LT(arriving[leg], 1.01) << seed;
        }
    }
}

}  // namespace
}  // namespace crewpair
