#include "master/partition.hpp"

#include <gtest/gtest.h>

namespace crewpair {
namespace {

/// The paper's clusters (1, 2, 3) and (4, 5, 6). There is no flight 0.
Partition paper_partition() {
    Scope scope;
    scope.legs.assign(7, LegState::open);
    return Partition(scope, {no_leg, 2, 3, no_leg, 5, 6, no_leg});
}

std::vector<Step> operating(const std::vector<LegId>& legs) {
    std::vector<Step> steps;
    steps.reserve(legs.size());
    for (const LegId leg : legs) steps.push_back(Step::operate(leg));
    return steps;
}

const std::vector<std::vector<LegId>> paper_columns{
    {1, 2, 3}, {1, 2, 3, 4, 5, 6}, {1, 2, 4, 5, 6}, {2, 3}, {2, 3, 4, 5}};

TEST(Partition, GivesThePapersProductOfMAndA) {
    const std::vector<std::vector<double>> expected{{1, 1, 1, 0, 0}, {0, 0, 0, 1, 1}, {0, 0, -1, 0, 0},
                                                    {0, 1, 1, 0, 1}, {0, 0, 0, 0, 0}, {0, 0, 0, 0, -1}};
    std::vector<std::vector<double>> product(6, std::vector<double>(5));
    std::vector<Partition::Term> terms;
    for (std::size_t column = 0; column < paper_columns.size(); ++column) {
        paper_partition().transform(paper_columns[column], terms);
        for (const auto& [leg, coefficient] : terms) product[leg - 1][column] += coefficient;
    }
    EXPECT_EQ(product, expected);
}

TEST(Partition, TellsThePapersCompatibleColumns) {
    std::vector<bool> compatible;
    compatible.reserve(paper_columns.size());
    for (const auto& legs : paper_columns) compatible.push_back(paper_partition().is_compatible(operating(legs)));
    EXPECT_EQ(compatible, std::vector<bool>({true, true, false, false, false}));
}

TEST(Partition, ADeadheadBelongsToNoCluster) {
    std::vector<Step> steps = operating({4, 5, 6});
    steps.insert(steps.begin(), Step::deadhead(2));
    EXPECT_TRUE(paper_partition().is_compatible(steps));
}

TEST(Partition, BreaksOnlyTheLinksThatAColumnCuts) {
    Partition partition = paper_partition();
    partition.split_for(operating({2, 3, 4, 5}));
    EXPECT_EQ(partition.links(), std::vector<LegId>({no_leg, no_leg, 3, no_leg, 5, no_leg, no_leg}));
    EXPECT_TRUE(partition.is_compatible(operating({2, 3, 4, 5})));
}

}  // namespace
}  // namespace crewpair
