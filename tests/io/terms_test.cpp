#include <fmt/format.h>
#include <gmock/gmock.h>

#include "io/run/plan_file.hpp"
#include "io/schedule/instance_reader.hpp"
#include "io/ssim_text.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text_file.hpp"
#include "io/text/timestamp.hpp"
#include "support/scratch.hpp"

namespace crewpair {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Three fleets out of H, over the night in which New York's clocks go forward.
class AirlineTerms : public ScratchTest {
protected:
    AirlineTerms() {
        write_flights("3,2");
        write("bases.csv", "base\nH\n");
        write("airports.csv", "airport,time_zone,longitude\nH,America/New_York,-73.8\nx,UTC,\"10,5\"\nUNUSED,UTC,?\n");
        source.reading.warn = [this](const std::string& text) { warnings += text + "\n"; };
    }

    /// `crew` has the pilots and the rest facility of W1.
    void write_flights(const std::string& crew) const {
        write("flights.csv",
              "id,origin,destination,departure,arrival,fleet,pilots,rest_facility\n"
              "A1,H,X,2027-03-13T12:00Z,2027-03-13T13:00Z,319\n"
              "W1,H,X,2027-03-13T13:00Z,2027-03-13T15:00Z,B789," +
                  crew +
                  "\n"
                  "A2,X,H,2027-03-14T12:00Z,2027-03-14T13:00Z,320\n"
                  "W2,X,H,2027-03-14T13:00Z,2027-03-14T15:00Z,B789,4\n");
    }

    Instance under(const std::string& rules, std::vector<std::string> fleets = {}) {
        write("rules.ini", rules);
        source.crew.fleets = std::move(fleets);
        warnings.clear();
        return read_instance(source);
    }

    std::string refusal(const std::string& rules, std::vector<std::string> fleets = {}) {
        try {
            return fmt::format("{} legs were read", under(rules, std::move(fleets)).leg_count());
        } catch (const InputError& error) {
            return error.what();
        }
    }

    static std::string to_operate(const Instance& instance) {
        std::string names;
        for (LegId leg = 0; leg < instance.leg_count(); ++leg)
            names += instance.legs[leg].cover == Cover::required ? instance.leg_names[leg] : "";
        return names;
    }

    /// Each with its fleets and its limit in hours.
    static std::vector<std::string> bases_of(const Instance& instance) {
        std::vector<std::string> rows;
        rows.reserve(instance.bases.size());
        for (const Base& base : instance.bases) {
            rows.push_back(fmt::format("{}/{}/{}", instance.airport_names[base.airport],
                                       family_name(instance, base.family), base.credit_limit / minutes_per_hour));
        }
        return rows;
    }

    const std::string law = "regulation = far117\n";
    const std::string family = "[fleet_families]\nA320 = 319 320\n";
    InstanceSource source{folder};
    std::string warnings;
};

TEST_F(AirlineTerms, ARulesFileSetsTheLawThePayAndTheMix) {
    const Instance instance =
        under(law +
              "fdp_margin = 1:00\nblock_margin = 0:20\nday_starts = 2:30\nmax_connection = 4:00\n"
              "[costs]\ndeadhead_credit = 0.6667\nmin_day_credit = 5:15\n[max_pairings_by_days]\n4 = 0\n1 = 12\n");
    EXPECT_EQ(instance.rules.regulation, Regulation::far117);
    EXPECT_EQ(instance.rules.fdp_margin, 60);
    EXPECT_EQ(instance.rules.block_margin, 20);
    EXPECT_EQ(instance.rules.day_starts, 150);
    EXPECT_EQ(instance.rules.max_connection, 240);
    EXPECT_EQ(instance.costs.min_day_credit, 315);
    EXPECT_THAT(instance.mix, ElementsAre(testing::FieldsAre(1, 12), testing::FieldsAre(4, 0)));
    EXPECT_THAT(instance.longitudes, ElementsAre(-73.8, 10.5));
    EXPECT_EQ(instance.legs[0].pilots, 2);
    EXPECT_EQ(instance.legs[1].pilots, 3);
    EXPECT_EQ(instance.legs[1].rest_facility, 2);
}

TEST_F(AirlineTerms, EachFaultOfTheRulesHasItsLineAndCause) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"regulation = icao\n", ":1: 'regulation' must be far117, easa or none"},
        {"regulation = none\nfdp_margin = 5\n", ":2: 'fdp_margin' has no effect without 'regulation'"},
        {"[fleet 319]\nrest_facility = 2\n[fleet 320]\n" + law, ":2: 'rest_facility' has no effect without"},
        {"deadhead_credit = 0.33333\n", ":1: 'deadhead_credit' may have four decimals at most"},
        {"deadhead_credit = 0:01\n", ":1: 'deadhead_credit' must be a number from 0 to 1"},
        {"deadhead_credit = 0.3333\nmax_duty_credit = 5761\nmax_duty_span = 6000\nmax_pairing_span = 6000\n",
         ":1: with this 'deadhead_credit' a duty may have 5760 minutes"},
        {"day_starts = 24:00\n", ":1: 'day_starts' must be a whole number from 0 to 1439"},
        {"[max_pairings_by_days]\n0 = 5\n", ":2: 'days' must be a whole number from 1"},
        {"[max_pairings_by_days]\n1 = 5\n01 = 6\n", ":3: '1' is repeated"},
        {"[max_pairings_by_days]\n1 = -5\n", ":2: 'max_pairings_by_days' must be a whole number"},
        {family + "Other = 320\n", ":3: '320' is repeated; it is first on line 2"},
        {"[fleet_families]\nA320 =\n", ":2: a family needs a name and fleets"},
        {"[fleet_families]\n320 = 319\n", ":2: '320' is a fleet too"},
        {family + "[fleet 319]\nmax_duties = 2\n", ":3: one crew flies all of the family 'A320'"},
        {"one_fleet = 0\n[fleet 319]\n", ":2: with one_fleet = 0"},
        {"[fleet 319]\none_fleet = 0\n", ":2: 'one_fleet' holds for all fleets"},
        {"[fleet 319]\nhotel = 5\n", ":2: 'hotel' is a cost"},
        {"[fleet b789]\nmin_rest = 1\n[Fleet B789]\nmin_rest = 2\n", ":4: 'min_rest' is repeated"},
        {"[fleet]\n", ":1: unknown section [fleet]"}};
    for (const auto& [rules, message] : cases) EXPECT_THAT(refusal(rules), HasSubstr("rules.ini" + message));
    EXPECT_THAT(refusal("[fleet 319]\nmax_duties = 2\n", {"319", "320"}), HasSubstr(":1: '319' has rules of its own"));
}

TEST_F(AirlineTerms, OnlyARegulationMindsTheLongitudesAndThePilots) {
    write_flights("Smith/Jones,");
    EXPECT_THAT(refusal(law), HasSubstr("flights.csv:3: 'pilots' must be a whole number from 2 to 4"));
    EXPECT_EQ(under("").legs[3].pilots, 2);
    write_flights("3,4");
    EXPECT_THAT(refusal(law), HasSubstr("flights.csv:3: 'rest_facility' must be a whole number from 1 to 3"));
    write_flights("3,");
    const std::vector<std::pair<std::string, std::string>> cases{
        {"airport,time_zone,longitude\nH,UTC,west\nX,UTC,0\n", "airports.csv:2: the longitude of 'H' must be"},
        {"airport,time_zone,longitude\nH,UTC,1\nX,UTC,181\n", "airports.csv:3: the longitude of 'X' must be"},
        {"airport,longitude\nH,1\nX,1\nH,2\n", "airports.csv:4: 'H' has another longitude"},
        {"airport,longitude\nH,1\nX,\n", "airports.csv: the regulation needs the longitude of X"},
        {"airport,time_zone\nH,UTC\n", "airports.csv:1: there is no column 'longitude'"}};
    for (const auto& [table, message] : cases) {
        write("airports.csv", table);
        EXPECT_THAT(refusal(law), HasSubstr(message));
        EXPECT_THAT(under("").longitudes, IsEmpty());
    }
    std::filesystem::remove(folder / "airports.csv");
    EXPECT_THAT(refusal(law), HasSubstr("the regulation needs the longitude of H, X"));
}

TEST_F(AirlineTerms, AZoneGivesTheTrueInstantOfAChange) {
    const AirportClock clock = under("").clocks[0];
    EXPECT_EQ(clock.first_offset, -300);
    ASSERT_EQ(clock.changes.size(), 1);
    EXPECT_EQ(format_timestamp(clock.changes[0].at, clock.changes[0].offset), "2027-03-14T03:00-04:00");
}

TEST_F(AirlineTerms, SsimAndGeradTakeLongitudesFromTheTable) {
    write("table.csv", "airport,time_zone,longitude\nAAA,Europe/Paris,2\nBBB,Europe/Athens,24\n");
    write("rules.ini", law);
    write("ssim", ssim_head('L') + ssim_leg());
    write("gerad/day_1.csv", "leg,from,date,time,to,date,time\nL1,AAA,2000-01-01,08:00,BBB,2000-01-01,09:00\n");
    for (const char* name : {"ssim", "gerad"}) {
        const Instance instance =
            read_instance({folder / name, folder / "rules.ini", folder / "table.csv", {}, {"AAA"}});
        EXPECT_THAT(instance.longitudes, ElementsAre(2, 24));
        EXPECT_EQ(instance.clocks[0].first_offset, std::string(name) == "ssim" ? 60 : 0);
    }
}

TEST_F(AirlineTerms, AFamilysSectionOverridesTheCommonRules) {
    const Instance instance = under(family +
                                    "[fleet a320]\nmin_connection = 20\nno_layovers = X\n[fleet ATR]\n"
                                    "[rules]\nmin_rest = 600\n[min_connection_by_airport]\nH = 45\n");
    EXPECT_THAT(warnings, HasSubstr("rules.ini:6: no flight has the fleet 'ATR'"));
    EXPECT_EQ(instance.family_of(0), instance.family_of(2));
    const Rules& narrow = instance.rules_of(instance.family_of(0));
    const Rules& wide = instance.rules_of(instance.family_of(1));
    EXPECT_EQ(narrow.min_rest, 600);
    EXPECT_THAT(narrow.extra.airports, ElementsAre(testing::FieldsAre(45, 150), testing::FieldsAre(20, infinity)));
    EXPECT_THAT(wide.extra.airports, ElementsAre(testing::FieldsAre(45, 150), testing::FieldsAre(30, 150)));
}

TEST_F(AirlineTerms, APlansDutiesAreNumberedByItsFamilysRules) {
    const Instance instance = under("[fleet B789]\nmin_rest = 23:00\n");
    EXPECT_THAT(format_plan(instance, {{0, {Step::operate(1), Step::operate(3)}}}), HasSubstr("W2,operate,1,"));
    EXPECT_THAT(format_plan(instance, {{0, {Step::operate(0), Step::deadhead(3)}}}), HasSubstr("W2,deadhead,2,"));
}

TEST_F(AirlineTerms, AChosenFleetHasItsRulesItsCostsAndItsLegs) {
    const std::string rules = family + "[fleet A320]\nmax_duties = 2\nhotel = 90\n[fleet B789]\nhotel = 300\n" + law;
    for (const char* name : {"a320", "320"}) {
        const Instance instance = under(rules, {name});
        EXPECT_EQ(to_operate(instance), "A1A2");
        EXPECT_EQ(instance.rules.max_duties, 2);
        EXPECT_EQ(instance.costs.hotel, 90);
        EXPECT_THAT(instance.family_rules, IsEmpty());
        EXPECT_THAT(instance.longitudes, IsEmpty());
    }
    EXPECT_EQ(under(rules, {"b789"}).rules.regulation, Regulation::far117);
    const Instance joined = under("", {"320", "B789"});
    EXPECT_EQ(to_operate(joined), "W1A2W2");
    EXPECT_FALSE(joined.separates_fleets());
    EXPECT_EQ(refusal(family, {"737"}), "--fleet: no flight has the fleet '737'; there are 319, 320, A320, B789");
}

TEST_F(AirlineTerms, TheOnlyFleetOfAScheduleHasItsSectionAndItsBases) {
    write("flights.csv",
          "id,origin,destination,departure,arrival,fleet\nF,H,X,2027-03-13T12:00Z,2027-03-13T13:00Z,320\n");
    write("bases.csv", "base,fleet,credit_limit_hours\nH,320,5\nX,737,6\n");
    const Instance instance = under("[fleet 320]\nmax_duties = 2\n");
    EXPECT_EQ(instance.rules_of(instance.family_of(0)).max_duties, 2);
    EXPECT_THAT(bases_of(instance), ElementsAre("H//5"));
    EXPECT_THAT(warnings, HasSubstr("bases.csv:3: no flight has the fleet '737'"));
}

TEST_F(AirlineTerms, ASeatLeavesTheLegsThatHaveIt) {
    source.crew.seat = 3;
    EXPECT_EQ(to_operate(under("")), "W1W2");
    source.crew.seat = 4;
    EXPECT_EQ(to_operate(under("")), "W2");
    EXPECT_THAT(refusal("", {"319"}), HasSubstr("--seat 4: no flight to plan has 4 or more"));
}

TEST_F(AirlineTerms, TheRowsOfAFamilyAddUpAndWinOverTheRowForAll) {
    write("bases.csv", "base,fleet,credit_limit_hours\nH,,100\nH,319,10\nH,320,20\nX,b789,7\n");
    EXPECT_THAT(bases_of(under("")), ElementsAre("H//100", "H/319/10", "H/320/20", "X/B789/7"));
    EXPECT_THAT(bases_of(under(family)), ElementsAre("H//100", "H/319,320/30", "X/B789/7"));
    EXPECT_THAT(bases_of(under(family, {"319"})), ElementsAre("H//30"));
    EXPECT_THAT(bases_of(under(family, {"B789"})), ElementsAre("H//100", "X//7"));
    EXPECT_THAT(bases_of(under("one_fleet = 0\n")), ElementsAre("H//30", "X//7"));
}

TEST_F(AirlineTerms, EachFleetToPlanNeedsABase) {
    write("bases.csv", "base,fleet\nH,319\nH,320\n");
    EXPECT_THAT(refusal(""), HasSubstr("bases.csv: no base flies the legs of the fleet 'B789'"));
    EXPECT_THAT(refusal("", {"B789"}), HasSubstr("bases.csv: no base flies the legs of the fleet 'B789'"));
    EXPECT_THAT(bases_of(under("", {"320"})), ElementsAre("H//inf"));
    write("bases.csv", "base,fleet\nH,B789\nH,b789\n");
    EXPECT_THAT(refusal(""), HasSubstr("bases.csv:3: the base 'H' is repeated for the fleet"));
}

TEST_F(AirlineTerms, AFleetColumnThatMeansSomethingElseIsPassedOver) {
    write("bases.csv", "base,fleet\nH,12 aircraft\n");
    EXPECT_THAT(bases_of(under("")), ElementsAre("H//inf"));
    EXPECT_THAT(warnings, HasSubstr("names no fleet of the schedule"));
    write("bases.csv", "base\nH\n");
    source.reading.columns = {{"fleet", "pilots"}};
    EXPECT_THAT(under("").fleet_names, ElementsAre("", "3", "4"));
}

TEST_F(AirlineTerms, CrewsGoToTheBaseOfTheirFleet) {
    source.crew_availability = true;
    write("bases.csv", "base,fleet\nH,A320\nH,B789\nX,B789\n");
    write("crews.csv", "date,H 319,H 320,h b789,X\n2027-03-13,1,2,4,8\n");
    EXPECT_THAT(under(family).availability.crews, ElementsAre(3, infinity, 4, infinity, 8, infinity));
    EXPECT_THAT(under(family, {"A320"}).availability.crews, ElementsAre(3, infinity));
    write("crews.csv", "date,H\n2027-03-13,1\n");
    EXPECT_THAT(refusal(family), HasSubstr("crews.csv:1: 'H' is a base of several fleets"));
    EXPECT_THAT(under(family, {"A320"}).availability.crews, ElementsAre(1, infinity));
}

TEST_F(AirlineTerms, ACarriedPairingIsChargedToTheBaseOfItsFleetAlone) {
    source.selection.first_day = under("").legs[2].local_day();
    source.carry_in = folder / "before.csv";
    write("bases.csv", "base,fleet,credit_limit_hours\nH,A320,10\nH,B789,10\nX,B789,10\n");
    write("before.csv",
          "pairing,base,leg,role\n1,H,W1,operate\n1,H,A2,deadhead\n2,X,W2,operate\n3,H,A1,operate\n3,H,W2,deadhead\n");
    EXPECT_THAT(bases_of(under(family)), ElementsAre("H/320/9", "H/B789/9.5", "X/B789/8"));
    EXPECT_THAT(bases_of(under(family, {"A320"})), ElementsAre("H//9"));
    write("before.csv", "pairing,base,leg,role\n1,X,A2,operate\n");
    EXPECT_THAT(refusal(family), HasSubstr("the base 'X', which does not fly the fleet '320'"));
}

TEST_F(AirlineTerms, ACopyKeepsAllThatLaterRulesNeed) {
    write("bases.csv", "base,fleet,credit_limit_hours\nH,A320,10\nH,B789,20\n");
    const NativeSchedule schedule = read_schedule(source);
    source.path = folder / "copy";
    write("copy/rules.ini", law + family);
    write_native_folder(source.path, schedule);
    const Instance copy = read_instance(source);
    EXPECT_THAT(bases_of(copy), ElementsAre("H/319,320/10", "H/B789/20"));
    EXPECT_THAT(copy.longitudes, ElementsAre(-73.8, 10.5));
    EXPECT_EQ(copy.clocks[0].changes.size(), 1);
    EXPECT_EQ(copy.legs[1].rest_facility, 2);
    EXPECT_EQ(copy.legs[3].pilots, 4);

    write_flights("Smith/Jones,");
    write_native_folder(source.path, read_schedule({.path = folder, .reading = source.reading}));
    EXPECT_THAT(warnings, HasSubstr("the column 'pilots' is left out"));
    EXPECT_THAT(read_text(source.path / "flights.csv"),
                testing::StartsWith("id,origin,destination,departure,arrival,tail,fleet\n"));
}

}  // namespace
}  // namespace crewpair
