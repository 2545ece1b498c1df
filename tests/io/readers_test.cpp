#include <fmt/format.h>
#include <gmock/gmock.h>

#include "io/run/plan_file.hpp"
#include "io/schedule/instance_reader.hpp"
#include "io/schedule/native_folder.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text_file.hpp"
#include "io/text/timestamp.hpp"
#include "support/scratch.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

constexpr const char* header = "id,origin,destination,departure,arrival\n";
constexpr const char* out_and_back =
    "F1,A,B,2027-03-01T06:00Z,2027-03-01T07:00Z\nF2,B,A,2027-03-01T08:00Z,2027-03-01T09:00Z\n";

class Readers : public ScratchTest {
protected:
    Readers() {
        write("flights.csv", std::string(header) + out_and_back);
        write("bases.csv", "base\nA\n");
    }

    [[nodiscard]] Instance read() const { return read_instance({folder}); }

    [[nodiscard]] std::string refusal(const std::string& name, const std::string& content) const {
        write(name, content);
        try {
            if (name == "plan") return std::to_string(read_plan(folder / name).size()) + " pairings were read";
            return std::to_string(read().leg_count()) + " legs were read";
        } catch (const InputError& error) {
            return error.what();
        }
    }
};

TEST_F(Readers, ReadEverySpellingOfOneInstant) {
    for (const char* text : {"2000-03-01T00:30Z", "2000-02-29T19:30-05:00", "2000-03-01 06:00:59.5+0530",
                             "20000301T0030Z", "2000-02-29T24:00-00:30", "29.02.2000 23:30 -01:00", "1 Mar 2000 00:30Z",
                             "2/29/2000 7:30 PM -05:00", "01MAR00 0030Z", "2000/03/01 00:30 UTC"}) {
        write("flights.csv", fmt::format("{}F,A,B,{},2000-03-01T02:00Z\n", header, text));
        EXPECT_EQ(read().legs[0].departure, 951870600 / 60) << text;
    }
    EXPECT_EQ(format_timestamp(951870600 / 60), "2000-03-01T00:30Z");
}

TEST_F(Readers, RefuseWhatIsNoInstant) {
    for (const char* text : {"", "2001-02-29T00:30Z", "2000-03-01", "2000-03-01T24:01Z", "2000-03-01T10:60Z",
                             "01/03/2000 00:10Z", "2000-03-01T13:00 AM Z", "2000-03-01T10:00+25:00"}) {
        EXPECT_THAT(refusal("flights.csv", fmt::format("{}F,A,B,{},2000-03-01T23:00Z\n", header, text)),
                    HasSubstr("flights.csv:2: "))
            << text;
    }
}

TEST_F(Readers, ReadAFileAsASpreadsheetSavesIt) {
    write("flights.csv",
          "\xef\xbb\xbf"
          "March;;;;\r\n\r\nArrival;ID;Origin;Destination;Departure\r\n2027-03-01T07:00Z; \"F;\"\"1\" "
          ";A;B;2027-03-01T06:00Z\r\n;;;;\r\n");
    const Instance instance = read();
    EXPECT_THAT(instance.leg_names, testing::ElementsAre("F;\"1"));
    EXPECT_EQ(instance.legs[0].duration(), 60);
}

TEST_F(Readers, WhatIsWrittenReadsBack) {
    write("flights.csv",
          std::string(header) + out_and_back + "\"x,\"\"y\",A,B,2027-03-02T06:00+01:00,2027-03-02T07:00Z\n");
    write("bases.csv", "base,credit_limit_hours\nA,1.5\nB,\n");
    const Instance first = read();
    write_native_folder(folder, {first});
    const Instance second = read();
    EXPECT_EQ(second.leg_names, first.leg_names);
    EXPECT_EQ(second.legs[2].duration(), 120);
    EXPECT_EQ(second.bases[0].credit_limit, 90);
    EXPECT_EQ(second.bases[1].credit_limit, infinity);

    write("plan", format_plan(second, {{1, {Step::operate(1), Step::deadhead(2)}}}));
    const WrittenPlan plan = read_plan(folder / "plan");
    ASSERT_EQ(plan.size(), 1);
    EXPECT_EQ(plan[0].base, "B");
    EXPECT_EQ(plan[0].steps[1].leg, "x,\"y");
    EXPECT_FALSE(plan[0].steps[1].operated);
}

TEST_F(Readers, ARulesFileSetsWhatItNames) {
    write("rules.ini", "# ours\n[rules]\nmin_rest = 600.0  # ten hours\nMAX_DUTY_CREDIT: 450.5\n[costs]\nhotel=99.5\n");
    const Instance instance = read();
    EXPECT_EQ(instance.rules.min_rest, 600);
    EXPECT_EQ(instance.rules.max_duty_credit, 450.5);
    EXPECT_EQ(instance.costs.hotel, 99.5);
    write("other.ini", "[costs]\ndeadhead = 1\n");
    EXPECT_EQ(read_instance({folder, folder / "other.ini"}).rules.min_rest, Rules{}.min_rest);
}

TEST_F(Readers, ReadANestedGeradFolderAndItsScenarios) {
    fs::remove(folder / "flights.csv");
    write("month/day_1.csv",
          "#leg , from , date , time , to , date , time\nL1 , B1 , 2000-01-01 , 23:30 , X , 2000-01-02 , 00:45\n");
    write("month/listOfBases.csv", "airport , isBase , staff\nB1 , 1 , 3\nX , 0 , 0\n");
    write("month/credit_constrains.csv", "\" A title, with a comma\"\n\nbase , B1\n\"first\" , 2\n60%/40% , 3.5\n");
    EXPECT_EQ(read().legs[0].duration(), 75);
    EXPECT_EQ(read().bases[0].credit_limit, 120);
    EXPECT_EQ(read_instance({.path = folder, .scenario = "60%/40%"}).bases[0].credit_limit, 210);
    EXPECT_THROW((void)read_instance({.path = folder, .scenario = "none"}), InputError);
}

TEST_F(Readers, ReadAGeradPlan) {
    write("plan", "Solution = {\n\nPairing 7 : Base B1 : L1 , TDH_L2;\n\n};\n");
    const WrittenPlan plan = read_plan(folder / "plan");
    ASSERT_EQ(plan.size(), 1);
    EXPECT_EQ(plan[0].name, "7");
    EXPECT_EQ(plan[0].steps[1].leg, "L2");
    EXPECT_FALSE(plan[0].steps[1].operated);
}

TEST_F(Readers, EachRefusalNamesFileLineAndCause) {
    const std::string good = std::string(header) + out_and_back;
    const std::vector<std::array<std::string, 3>> cases{
        {"plan", "pairing,base,leg,role\n1,A,F1,fly\n", "plan:2: the role must be"},
        {"plan", "pairing,base,leg,role\n1,A,F1,operate\n1,B,F2,operate\n", "plan:3: pairing '1' has the base 'B'"},
        {"plan", "pairing,base,leg,role\n1,,F1,operate\n1,A,F2,operate\n", "plan:2: 'base' is empty"},
        {"plan", "Solution = {\nPairing 1 : Base A : F1 , F", "plan:2: expected 'Pairing"},
        {"rules.ini", "[rules]\nmin_rest = -5\n", "rules.ini:2: 'min_rest' must be a whole number"},
        {"rules.ini", "[rules]\nmax_duties = 2.5\n", "rules.ini:2: 'max_duties' must be a whole number"},
        {"rules.ini", "[costs]\nhotel = nan\n", "rules.ini:2: 'hotel' must be a number"},
        {"rules.ini", "[costs]\nhotel = 1\nhotel = 2\n", "rules.ini:3: 'hotel' is repeated"},
        {"rules.ini", "[rule]\n", "rules.ini:1: unknown section"},
        {"bases.csv", "base\nA\nA\n", "bases.csv:3: the base 'A' is repeated"},
        {"bases.csv", "base,credit_limit\nA,5\n", "bases.csv:1: unknown column 'credit_limit'"},
        {"bases.csv", "base,credit_limit_hours\nA,1,5\n", "bases.csv:2: 3 cells"},
        {"bases.csv", "base\n", "bases.csv:1: no bases"},
        {"flights.csv", "", "flights.csv:1: there is no header"},
        {"flights.csv", "id,origin,destination,departure\n", "flights.csv:1: the header has no column 'arrival'"},
        {"flights.csv", good + "F3,A,B\n", "flights.csv:4: 'departure' is empty"},
        {"flights.csv", good + "\"F3,A,B\n", "flights.csv:4: a quotation mark"},
        {"flights.csv", good + "F3,A,B,2027-03-01T06:00,2027-03-01T07:00\n", "flights.csv:4: a time has no UTC"},
        {"flights.csv", good + "F3,A,B,2027-03-01T06:00Z,2027-03-03T07:00Z\n",
         "flights.csv:4: 'F3' lasts 2940 minutes"},
        {"flights.csv", good + "F3,A,B,2029-03-01T06:00Z,2029-03-01T07:00Z\n", "the limit is 400 days"},
    };
    for (const auto& [name, content, message] : cases) {
        write("rules.ini", "");
        write("bases.csv", "base\nA\n");
        EXPECT_THAT(refusal(name, content), HasSubstr(message));
    }
}

TEST_F(Readers, AFailedWriteChangesNoFile) {
    const std::string before = read_text(folder / "bases.csv");
    EXPECT_THROW(replace_files({{folder / "bases.csv", "new"}, {folder / "missing" / "file", "new"}}),
                 std::system_error);
    EXPECT_EQ(read_text(folder / "bases.csv"), before);
    EXPECT_EQ(std::distance(fs::directory_iterator(folder), fs::directory_iterator()), 2);
}

}  // namespace
}  // namespace crewpair
