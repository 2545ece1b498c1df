// Reports and releases within a change of the clocks, against times that are worked out by hand.
#include <gmock/gmock.h>

#include "checker/checker.hpp"
#include "model/flight.hpp"
#include "pricing/appraisal.hpp"
#include "support/house_rules.hpp"

namespace crewpair {
namespace {

/// Out at 07:30 UTC and back by 10:40, with an hour's briefing and debriefing. The base's clock begins five hours
/// behind.
bool holds(AirportClock::Change change, const std::string& condition) {
    const AirportClock clock{-300, {change}};
    Instance instance = index_flights({{"out", "JFK", "BOS", 450, 520, "", "", clock.offset_at(450), -300},
                                       {"back", "BOS", "JFK", 570, 640, "", "", -300, clock.offset_at(640)}});
    instance.bases = {{0}};
    instance.clocks[0] = clock;
    instance.rules.briefing = instance.rules.debriefing = 60;
    set_house_rules(instance, "[rule r]\neach = duty\nrequire = " + condition);
    const Pairing pairing{0, {Step::operate(0), Step::operate(1)}};
    const bool is_legal = Checker(instance).check(Plan{pairing}).violations.empty();
    EXPECT_EQ(Appraiser(instance).appraise(pairing).has_value(), is_legal) << condition;
    return is_legal;
}

TEST(ClockChange, AReportBeforeItHasTheOldTime) {
    for (const Minutes offset : {-240, -360}) {
        EXPECT_TRUE(holds({420, offset}, "report == 01:30"));
        EXPECT_FALSE(holds({420, offset}, "report != 01:30"));
    }
    EXPECT_TRUE(holds({390, -240}, "report == 02:30"));
}

TEST(ClockChange, AReleaseAfterItHasTheNewTime) {
    EXPECT_TRUE(holds({660, -240}, "release == 07:40"));
    EXPECT_TRUE(holds({700, -360}, "release == 05:40"));
    EXPECT_TRUE(holds({701, -360}, "release == 06:40"));
    EXPECT_FALSE(holds({660, -240}, "release == 06:40"));
}

}  // namespace
}  // namespace crewpair
