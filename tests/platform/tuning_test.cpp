#include "platform/tuning.hpp"

#include <gmock/gmock.h>

#include <set>

namespace crewpair {
namespace {

struct OnlyForTests {
    double share = 0.5;
    int rounds = 3;
};
// In another order than the members have.
CREWPAIR_TUNING(OnlyForTests, only_for_tests, rounds, share);

TEST(TuningScope, SetsTheMembersByNameAndRestoresWhatItFound) {
    const Tuning outer{{"OnlyForTests.rounds", 7}};
    {
        const TuningScope first(outer);
        EXPECT_EQ(std::pair(only_for_tests.share, only_for_tests.rounds), std::pair(0.5, 7));
        {
            const TuningScope second(Tuning{{"OnlyForTests.share", 0.25}});
            EXPECT_EQ(std::pair(only_for_tests.share, only_for_tests.rounds), std::pair(0.25, 3));
        }
        EXPECT_EQ(current_tuning(), outer);
    }
    EXPECT_EQ(only_for_tests.rounds, 3);
    EXPECT_THAT(current_tuning(), testing::IsEmpty());
}

TEST(TuningConstants, HaveKeysOfTheirOwnAndValuesThatAFactorCanChange) {
    std::set<std::string> keys;
    for (const TuningConstant& constant : tuning_constants()) {
        EXPECT_TRUE(keys.insert(constant.key()).second) << constant.key();
        EXPECT_NE(constant.usual, 0) << constant.key();
    }
}

}  // namespace
}  // namespace crewpair
