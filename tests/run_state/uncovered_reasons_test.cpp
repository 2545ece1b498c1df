#include "run_state/uncovered_reasons.hpp"

#include <gmock/gmock.h>

#include <numeric>

#include "model/flight.hpp"
#include "support/house_rules.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

using Reason = UncoveredReason;

std::vector<Reason> reasons_for_all_legs(const Instance& instance) {
    std::vector<LegId> legs(instance.legs.size());
    std::iota(legs.begin(), legs.end(), 0);
    const Deadline never;
    return UncoveredReasons(instance).of(legs, never, true);
}

TEST(UncoveredReasons, TellEachKindApart) {
    Instance instance = index_flights({{"long", "A", "X", 0, 600, ""},
                                       {"stray", "Y", "A", 10, 70, ""},
                                       {"one way", "A", "Z", 20, 80, ""},
                                       {"out", "A", "B", 30, 90, ""},
                                       {"back", "B", "A", 130, 190, ""}});
    instance.bases = {{0, infinity}};
    EXPECT_THAT(reasons_for_all_legs(instance),
                testing::ElementsAre(Reason::too_long, Reason::unreachable, Reason::no_way_home, Reason::not_planned,
                                     Reason::not_planned));
    instance.costs.uncovered = 100;
    EXPECT_EQ(reasons_for_all_legs(instance)[3], Reason::cheaper_left_open);
}

TEST(UncoveredReasons, CallALegWorthCoveringOnlyIfThePlanCanJustGainItsPairing) {
    Instance instance = index_flights(
        {{"out", "A", "B", 0, 60, ""}, {"later", "A", "B", 10, 70, ""}, {"back", "B", "A", 130, 190, ""}});
    instance.bases = {{0, infinity}};
    const Deadline never;
    EXPECT_THAT(UncoveredReasons(instance).of({1}, never, true), testing::ElementsAre(Reason::not_planned));
    Commitments repair;
    repair.change_price = 50'000;
    EXPECT_THAT(UncoveredReasons(instance, repair).of({1}, never, true),
                testing::ElementsAre(Reason::cheaper_left_open));
    set_house_rules(instance, "[rule no_deadheads]\neach = leg\nrequire = operated");
    UncoveredReasons reasons(instance);
    EXPECT_THAT(reasons.of({1, 2}, never, true), testing::ElementsAre(Reason::not_planned, Reason::not_planned));
    EXPECT_THAT(reasons.of({1}, never, true), testing::ElementsAre(Reason::contested));
}

TEST(UncoveredReasons, BlameARuleThatGoesByTheClockOnlyWhenNoDeadheadHelps) {
    // Alone, either long leg would report in the strict row. A crew can deadhead to the second one and report before
    // it.
    Instance instance = index_flights({{"ride", "A", "B", 560, 570, ""},
                                       {"barred", "C", "A", 600, 900, ""},
                                       {"helped", "B", "A", 610, 910, ""},
                                       {"endless", "A", "B", 620, 1220, ""}});
    instance.bases = {{0, infinity}};
    instance.rules.extra.tables["max_duty_by_report"] = {{0, {400}}, {600, {200}}};
    Verdict verdict;
    verdict.uncovered = {1, 2, 3};
    UncoveredReasons reasons(instance);
    reasons.explain(verdict, Deadline(-1), true);
    EXPECT_THAT(verdict.reasons, testing::ElementsAre(Reason::not_examined, Reason::not_examined, Reason::too_long));
    reasons.explain(verdict, Deadline(), true);
    EXPECT_THAT(verdict.reasons, testing::ElementsAre(Reason::too_long, Reason::not_planned, Reason::too_long));
    EXPECT_THAT(verdict.barring_rules,
                testing::ElementsAre(testing::Pair(1, "max_duty_by_report"), testing::Pair(3, "max_duty_credit")));
}

TEST(UncoveredReasons, CallALegHopelessOnlyIfBruteForceFindsNoPairingForIt) {
    for (int seed = 0; seed < 200; ++seed) {
        Instance instance = truth::random_extended_instance(seed, 14);
        for (Leg& leg : instance.legs) leg.cover = Cover::required;
        std::vector<bool> coverable(instance.legs.size());
        for (const Column& column : truth::all_pairings(instance)) {
            for (const Step step : column.pairing.steps)
                coverable[step.leg()] = coverable[step.leg()] || step.operated();
        }
        const std::vector<Reason> reasons = reasons_for_all_legs(instance);
        for (std::size_t leg = 0; leg < reasons.size(); ++leg) {
            EXPECT_NE(reasons[leg], Reason::not_examined);
            EXPECT_EQ(reasons[leg] > Reason::no_way_home, coverable[leg]) << "seed " << seed << ", leg " << leg;
        }
    }
}

}  // namespace
}  // namespace crewpair
