#include <fmt/format.h>
#include <gmock/gmock.h>

#include "io/run/plan_file.hpp"
#include "io/schedule/instance_reader.hpp"
#include "io/ssim_text.hpp"
#include "io/text/input_error.hpp"
#include "io/text/timestamp.hpp"
#include "platform/random.hpp"
#include "support/scratch.hpp"

namespace crewpair {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string header_row = "id,origin,destination,departure,arrival\n";

class Schedules : public ScratchTest {
protected:
    Schedules() {
        write(
            "zones.csv",
            "airport,time_zone\nAAA,America/New_York\nBBB,Europe/London\nAKL,Pacific/Auckland\nHNL,Pacific/Honolulu\n");
    }

    /// Each leg's departure in UTC and its duration.
    std::vector<std::string> times(const std::string& content) {
        write("schedule", content);
        instance = read_instance(source);
        std::vector<std::string> found;
        found.reserve(instance.legs.size());
        for (const Leg& leg : instance.legs)
            found.push_back(fmt::format("{} {}", format_timestamp(leg.departure), leg.duration()));
        return found;
    }

    std::string refusal(const std::string& content) {
        try {
            return fmt::format("{} legs were read", times(content).size());
        } catch (const InputError& error) {
            return error.what();
        }
    }

    void use_zones() { source.airports_file = folder / "zones.csv"; }

    InstanceSource source{.path = folder / "schedule", .bases = {"AAA"}};
    Instance instance;
};

TEST_F(Schedules, TablesInOtherShapesGiveTheSameLeg) {
    for (const char* table :
         {"Flight No\tFrom\tTo\tDate\tSTD\tSTA\nF\tAAA\tBBB\t13.03.2027\t2250\t2400\n",
          "Leg|Orig|Dest|Dep Date|Dep Time|Arr Date|Arr Time\nF|AAA|BBB|3/13/27|10:50 PM|3/14/27|12:00 AM\n",
          "id,from,to,year,month,day,dep,arr\nF,AAA,BBB,2027,3,13,22:50,0\n"}) {
        EXPECT_THAT(times(table), ElementsAre("2027-03-13T22:50Z 70")) << table;
    }
    source.reading.columns = {{"origin", "Von"}, {"destination", "Nach"}};
    EXPECT_THAT(times("id;Nach;Von;departure;arrival\nF\xe9;BBB;AAA;2027-03-13 22:50;2027-03-14 00:00\n"),
                ElementsAre("2027-03-13T22:50Z 70"));
    EXPECT_EQ(instance.airport_names[instance.legs[0].origin], "AAA");
    EXPECT_EQ(instance.leg_names[0], "F\xc3\xa9");
}

TEST_F(Schedules, AnOpenDateOrderIsSettledByAnotherDateOrByTheFlag) {
    const std::string open = header_row + "F,AAA,BBB,3/4/2027 10:00,3/4/2027 11:00\n";
    EXPECT_THAT(refusal(open), AllOf(HasSubstr("schedule:2: "), HasSubstr("--date-order")));
    EXPECT_EQ(times(open + "G,AAA,BBB,13/4/2027 10:00,13/4/2027 11:00\n")[0], "2027-04-03T10:00Z 60");
    source.reading.date_order = DateOrder::month_first;
    EXPECT_EQ(times(open)[0], "2027-03-04T10:00Z 60");
}

TEST_F(Schedules, LocalTimesCrossClockChangesAndTheDateLine) {
    use_zones();
    EXPECT_THAT(times("id,from,to,date,std,sta\nF,AAA,BBB,2027-03-13,19:00,07:00\nG,AAA,BBB,2027-03-14,19:00,06:00\n"
                      "H,AKL,HNL,2027-03-20,10:00,20:00\n"),
                ElementsAre("2027-03-14T00:00Z 420", "2027-03-14T23:00Z 420", "2027-03-19T21:00Z 540"));
}

TEST_F(Schedules, ATimeAtAClockChangeNeedsTheFlag) {
    use_zones();
    const std::string twice = header_row + "F,AAA,BBB,2027-11-07 01:30,2027-11-07 13:30\n";
    EXPECT_THAT(refusal(twice), AllOf(HasSubstr("schedule:2: "), HasSubstr("twice"), HasSubstr("--clock-change")));
    EXPECT_THAT(refusal(header_row + "F,AAA,BBB,2027-03-14 02:30,2027-03-14 13:30\n"), HasSubstr("--clock-change"));
    source.reading.later_at_clock_change = false;
    EXPECT_THAT(times(twice), ElementsAre("2027-11-07T05:30Z 480"));
    source.reading.later_at_clock_change = true;
    EXPECT_THAT(times(twice), ElementsAre("2027-11-07T06:30Z 420"));
}

TEST_F(Schedules, AllErrorsAreReportedAtOnceUpToACap) {
    std::string table = header_row;
    for (int row = 0; row < 500; ++row) table += fmt::format("F{},AAA,BBB,soon,later\n", row);
    const std::string message = refusal(table);
    EXPECT_THAT(message, AllOf(HasSubstr("schedule:2: "), HasSubstr("schedule:12: ")));
    EXPECT_LT(std::count(message.begin(), message.end(), '\n'), 60);
}

TEST_F(Schedules, SsimTimesFollowTheModeAndTheDateVariation) {
    EXPECT_THAT(times(ssim_head('U') + ssim_leg()), ElementsAre("2027-03-01T08:00Z 180"));
    EXPECT_THAT(times(ssim_head('L') + ssim_leg()), ElementsAre("2027-03-01T07:00Z 120"));
    EXPECT_THAT(times(ssim_head('L') + ssim_leg({{48, "+1300"}, {58, "18001800-1000"}, {193, "0A"}})),
                ElementsAre("2027-02-28T19:00Z 540"));
}

TEST_F(Schedules, SsimPeriodsFollowWeekdaysAndFrequency) {
    const std::string fortnightly = ssim_head('U') + ssim_leg({{22, "00XXX00 2   6 2"}});
    EXPECT_THAT(times(fortnightly),
                ElementsAre("2027-03-02T08:00Z 180", "2027-03-06T08:00Z 180", "2027-03-16T08:00Z 180",
                            "2027-03-20T08:00Z 180", "2027-03-30T08:00Z 180"));
    source.selection.first_day = 20884;  // 7 March
    source.selection.last_day = 20893;
    EXPECT_THAT(times(fortnightly), ElementsAre("2027-03-16T08:00Z 180"));
}

TEST_F(Schedules, SsimLegsOfAFlightAndItsOnwardFlightShareAnAircraft) {
    const std::string day_two = "02MAR2702MAR27";
    times(ssim_head('U') + ssim_leg() +
          ssim_leg({{12, "02"},
                    {15, day_two},
                    {37, "BBB0100"},
                    {44, "0100"},
                    {55, "CCC03000300"},
                    {138, "XX    2"},
                    {193, "11"}}) +
          ssim_leg({{9, "2"}, {15, day_two}, {37, "CCC"}, {55, "AAA"}}) + ssim_leg({{9, "3"}, {15, "03MAR2703MAR27"}}));
    ASSERT_EQ(instance.leg_count(), 4);
    EXPECT_EQ(format_timestamp(instance.legs[1].departure), "2027-03-02T01:00Z");
    EXPECT_NE(instance.legs[0].tail, unknown_tail);
    EXPECT_EQ(instance.legs[1].tail, instance.legs[0].tail);
    EXPECT_EQ(instance.legs[2].tail, instance.legs[0].tail);
    EXPECT_EQ(instance.legs[3].tail, unknown_tail);
}

TEST_F(Schedules, AnAbsurdSsimPeriodIsRefused) {
    EXPECT_THAT(refusal(ssim_head('U') + ssim_leg({{22, "31DEC60"}})),
                AllOf(HasSubstr("schedule:3: "), HasSubstr("--to")));
}

std::string mutate(std::string text, Random& random) {
    static const std::vector<std::string> pieces{"\"",
                                                 ",",
                                                 ";",
                                                 "\n",
                                                 "\r",
                                                 "-",
                                                 ":",
                                                 "/",
                                                 "[",
                                                 "=",
                                                 " ",
                                                 "\xff\xfe",
                                                 "\x1f\x8b",
                                                 "99999999999",
                                                 "1e308",
                                                 "nan",
                                                 "2400",
                                                 "+1",
                                                 std::string(1, '\0')};
    for (int edits = random.between(1, 4); edits > 0 && !text.empty(); --edits) {
        const int at = random.between(0, static_cast<int>(text.size()) - 1);
        const int kind = random.between(0, 4);
        if (kind == 0) text[at] = static_cast<char>(random.between(0, 255));
        if (kind == 1) text[at] = static_cast<char>(random.between('0', '9'));
        if (kind == 2) text.erase(at, random.between(1, 12));
        if (kind == 3) text.insert(at, pieces[random.between(0, static_cast<int>(pieces.size()) - 1)]);
        if (kind == 4) text.insert(at, text.substr(at, random.between(1, 80)));
    }
    return text;
}

TEST_F(Schedules, FuzzedFilesAreReadSoundlyOrRefused) {
    const std::vector<std::pair<std::string, std::string>> files{
        {"flights.csv", ssim_head('L') + ssim_leg({{22, "05MAR27"}, {138, "XX    1"}, {193, "00"}})},
        {"flights.csv",
         "year,month,dayofmonth,uniquecarrier,flightnum,crsdeptime,crsarrtime,origin,dest\n2027,3,1,XX,1,800,2000,AAA,"
         "BBB\n"},
        {"flights.csv", header_row + "F,AAA,BBB,13.03.2027 10:00,2027-03-13 9:00 PM\n"},
        {"bases.csv", "base;credit_limit_hours;credit_minimum_hours\nAAA;10,5;2\n"},
        {"crews.csv", "day,AAA\n2027-03-13,4\n"},
        {"airports.csv", "airport,time_zone\nAAA,America/New_York\nBBB,Europe/London\n"},
        {"rules.ini",
         "[rules]\nmax_rest = 20:00\nno_layovers = BBB\n[max_duty_by_report]\n06:00 = 600 "
         "9:00\n[hotel_by_airport]\nAAA = 9\n"},
        {"rules.ini",
         "deadhead_credit = 0.75\n[fleet_families]\nA = B C\n[fleet A]\nmin_rest = 9:00\n[max_pairings_by_days]\n1 = "
         "2\n"},
        {"plan", "pairing,base,leg,role\n1,AAA,F,operate\n"},
        {"plan", "Solution = {\nPairing 7 : Base AAA : F , TDH_G;\n};\n"}};
    write("bases.csv", "base\nAAA\n");
    std::filesystem::copy(folder / "zones.csv", folder / "airports.csv");
    Random random(1);
    for (const auto& [name, content] : files) {
        int refused = 0;
        constexpr int rounds = 400;
        for (int round = 0; round < rounds; ++round) {
            write(name, mutate(content, random));
            try {
                if (name == "plan") (void)read_plan(folder / name);
                const Instance read = read_instance({.path = folder, .crew_availability = name == "crews.csv"});
                for (const Leg& leg : read.legs) ASSERT_TRUE(leg.duration() > 0 && leg.duration() <= minutes_per_day);
            } catch (const InputError& error) {
                ASSERT_THAT(error.what(), HasSubstr(folder.string()));
                ++refused;
            }
        }
        EXPECT_GT(refused, 0) << name;
        EXPECT_LT(refused, rounds) << name;
        write(name, content);
    }
}

}  // namespace
}  // namespace crewpair
