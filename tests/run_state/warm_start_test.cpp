#include "run_state/warm_start.hpp"

#include <gtest/gtest.h>

#include "model/flight.hpp"

namespace crewpair {
namespace {

/// A turn from HUB on each of these days: at 08:00 on Mondays, which day 4 is, and otherwise at noon.
Instance turns(int first_day, int days, Minutes delay = 0) {
    std::vector<Flight> flights;
    for (int day = first_day; day < first_day + days; ++day) {
        const Minutes out = day * minutes_per_day + (day % 7 == 4 ? 8 : 12) * minutes_per_hour + delay;
        flights.push_back({fmt::format("out{}", day), "HUB", "X", out, out + 60, ""});
        flights.push_back({fmt::format("back{}", day), "X", "HUB", out + 120, out + 180, ""});
    }
    Instance instance = index_flights(flights);
    instance.bases = {{instance.legs.front().origin}};
    return instance;
}

/// Each turn is a column and a pairing of the plan, and each leg's price is its day.
Precedent precedent_on(const Instance& instance) {
    Precedent precedent{instance, {Scope::whole(instance).legs, {}, {}, {{}, {0}}}, {}, {}, {}};
    for (const Leg& leg : instance.legs) precedent.master.duals.legs.push_back(leg.local_day());
    for (LegId leg = 0; leg < instance.leg_count(); leg += 2)
        precedent.plan.push_back({0, {Step::operate(leg), Step::operate(leg + 1)}});
    precedent.master.columns = precedent.plan;
    precedent.master.values.assign(precedent.plan.size(), 1);
    return precedent;
}

TEST(WarmStart, KeepsTheDatesOfARetimedPeriodAndDropsWhatIsIllegal) {
    const Precedent precedent = precedent_on(turns(10, 30));
    Instance retimed = turns(10, 30, 20);
    const WarmStart start = lay_over(precedent, Appraiser(retimed));
    EXPECT_EQ(start.master.duals.legs, precedent.master.duals.legs);
    EXPECT_EQ(start.master.columns, precedent.plan);
    EXPECT_EQ(start.plan, precedent.plan);
    retimed.rules.min_connection = 61;
    EXPECT_TRUE(lay_over(precedent, Appraiser(retimed)).master.columns.empty());
    EXPECT_EQ(lay_over(precedent, Appraiser(turns(10, 30, 61))).legs_matched, 0);
}

TEST(WarmStart, TellsFlightsOfOneMinuteApartByTheirIds) {
    Instance instance = index_flights({{"a", "HUB", "X", 600, 660, ""},
                                       {"b", "HUB", "X", 600, 660, ""},
                                       {"c", "X", "HUB", 720, 780, ""},
                                       {"d", "X", "HUB", 720, 780, ""}});
    instance.bases = {{instance.legs.front().origin}};
    Precedent precedent = precedent_on(instance);
    precedent.plan = {{0, {Step::operate(0), Step::operate(3)}}, {0, {Step::operate(1), Step::operate(2)}}};
    const WarmStart start = lay_over(precedent, Appraiser(instance));
    EXPECT_EQ(start.legs_matched, 4);
    EXPECT_EQ(start.plan, precedent.plan);
}

TEST(WarmStart, RepeatsTheMiddleWeeksOverAnotherPeriodByWeekday) {
    const Precedent precedent = precedent_on(turns(100, 30));
    for (const int first_day : {20, 130, 200}) {
        const Instance other = turns(first_day, 31);
        const WarmStart start = lay_over(precedent, Appraiser(other));
        EXPECT_EQ(start.master.columns.size(), 31);
        EXPECT_TRUE(start.plan.empty());
        for (LegId leg = 0; leg < other.leg_count(); ++leg) {
            const auto source_day = static_cast<int>(start.master.duals.legs[leg]);
            EXPECT_EQ(source_day % 7, other.legs[leg].local_day() % 7);
            EXPECT_TRUE(source_day >= 103 && source_day < 127) << source_day;
        }
    }
}

}  // namespace
}  // namespace crewpair
