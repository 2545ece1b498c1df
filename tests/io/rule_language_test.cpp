#include <fmt/format.h>
#include <gmock/gmock.h>

#include "io/schedule/instance_reader.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text_file.hpp"
#include "model/flight.hpp"
#include "support/house_rules.hpp"
#include "support/scratch.hpp"

namespace crewpair {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string repeated(std::string_view text, int times) {
    std::string all;
    while (times-- > 0) all += text;
    return all;
}

class RuleLanguage : public testing::Test {
protected:
    RuleLanguage() { instance.bases = {{0}}; }

    std::vector<std::string> warnings_on(const std::string& text) {
        return set_house_rules(instance, text, {{"pax", {"12", "n/a"}}, {"turn", {"30", "45"}}},
                               {{"special", {"yes", "no", ""}}});
    }

    std::string error_in(const std::string& text) {
        try {
            warnings_on(text);
            return "it was read";
        } catch (const InputError& error) {
            return error.what();
        }
    }

    /// The keys begin on line 3.
    static std::string rule_on(std::string_view unit, std::string_view keys) {
        return fmt::format("[rule r]\neach = {}\n{}", unit, keys);
    }

    HouseRule compiled(std::string_view unit, std::string_view keys) {
        EXPECT_THAT(warnings_on(rule_on(unit, keys)), IsEmpty());
        return instance.house.rules.at(0);
    }

    Instance instance = index_flights({{"f1", "MIA", "SAT", 0, 100, ""}, {"f2", "SAT", "GAP", 200, 300, ""}});
};

TEST_F(RuleLanguage, AnErrorHasItsPlaceItsCauseAndASuggestion) {
    const std::vector<std::array<std::string_view, 4>> cases{
        {"layover", "require = rst >= 14 h", "rules.ini:3:11: a layover has no 'rst'", "did you mean 'rest'?"},
        {"connection", "require = gap >= 75", ":3:18: '75' is a plain number, but a duration", "write 75 min"},
        {"connection", "require = rest >= 1 h", ":3:11:", "it belongs to a layover"},
        {"connection", "forbid = origin == MIA", ":3:10:", "write before.origin or after.origin"},
        {"connection", "forbid = before.orign == MIA", ":3:17:", "did you mean 'origin'?"},
        {"connection", "require = gap >= 1 h\nprice = 2", ":4:9:", "write 2 per minute"},
        {"connection", "require = gap > 1 h\nprice = 2 per minute", ":3:15:", "one comparison with <= or >="},
        {"connection", "require = gap >= 75 mni", ":3:21:", "did you mean 'min'?"},
        {"leg", "forbid = origin == destinaton", ":3:20:", "did you mean 'destination'?"},
        {"leg", "forbid = origin.specail", ":3:17: airports.csv has no column", "did you mean 'special'?"},
        {"leg", "forbid = special", ":3:10:", "write destination.special"},
        {"leg", "forbid = trun > 3", ":3:10:", "did you mean 'turn'?"},
        {"leg", "forbid = pax > 100", "flights.csv:3: rules.ini:3:10 uses the column 'pax'", "holds 'n/a'"},
        {"leg", "forbid = turn > 30 min", "flights.csv:2:", "multiply the column by 1 min"},
        {"leg", "forbid = weekdy(departure) == sat", ":3:10:", "did you mean 'weekday'?"},
        {"leg", "forbid = weekday(departure) == satruday", ":3:32:", "did you mean 'saturday'?"},
        {"leg", "forbid = departure > 8", ":3:22:", "write it as 08:00"},
        {"leg", "forbid = departure > 25:00", ":3:22:", "no time of day"},
        {"leg", "forbid = departure > duration", ":3:22:", "a duration, but a time of day"},
        {"leg", "forbid = duration between 1 h and 2 h", ":3:19:", "for times of day"},
        {"leg", "forbid = duration / block > 2", ":3:19:", "a divisor must be a constant"},
        {"leg", "forbid = duration / (1 - 1) > 2 h", ":3:19:", "other than zero"},
        {"leg", "forbid = operated && deadhead", ":3:19:", "write 'and'"},
        {"leg", "forbid = id == \"\u00e9#\" adn operated", ":3:21:", "did you mean 'and'?"},
        {"leg", "forbid = operated and\n  (deadhead", ":4:12:", "expected ')'"},
        {"leg", "forbid = operated\nand deadhead", ":4:1:", "indent this line"},
        {"leg", "requier = operated", ":3:1:", "did you mean 'require'?"},
        {"leg", "price = -5", ":3:9:", "cannot be negative"},
        {"leg", "price = duration", ":3:9:", "multiply it by a rate"},
        {"leg", "when = operated", ":1:7:", "needs 'require', 'forbid' or 'price'"},
        {"layovr", "price = 1", ":2:8:", "did you mean 'layover'?"},
        {"duty", "require = count(layovers) <= 1", ":3:17:", "a duty holds no layovers"},
        {"duty", "require = cont(legs where operated) <= 1", ":3:11:", "did you mean 'count'?"},
        {"duty", "require = 1 <= legs <= 3", ":3:21:", "cannot be chained"},
        {"pairing", "require = days <= 3 days", ":3:19:", "leave out the unit"},
        {"plan", "require = layovers >= 3", ":3:20:", "cannot set a minimum"},
        {"plan", "require = layovers <= pairings", ":3:20:", "one count or sum to a constant"},
        {"plan", "require = block < 3 h", ":3:17:", "only a count"},
        {"plan", "require = legs <= 3\nprice = legs", ":4:9:", "must be a constant"},
    };
    for (const auto& [unit, keys, place, advice] : cases) {
        const std::string error = error_in(rule_on(unit, keys));
        EXPECT_THAT(error, testing::AllOf(HasSubstr(std::string(place)), HasSubstr(std::string(advice)))) << keys;
        EXPECT_EQ(error.find('\n'), std::string::npos) << error;
    }
    EXPECT_THAT(error_in("min_rst = 600"), HasSubstr("did you mean 'min_rest'?"));
    EXPECT_THAT(error_in("[ground_transfer]"), HasSubstr("did you mean 'ground_transfers'?"));
}

TEST_F(RuleLanguage, ANameIsWellFormedAndItsOwn) {
    const auto named = [](std::string_view name) { return fmt::format("[rule {}]\neach = leg\nprice = 1\n", name); };
    EXPECT_THAT(error_in(named("")), HasSubstr("[rule NAME]; did you mean 'rules'?"));
    EXPECT_THAT(error_in(named("two words")), HasSubstr("letters, digits and underscores"));
    EXPECT_THAT(error_in(named("a") + named("A")), HasSubstr("rules.ini:4:7: the rule 'A' is repeated"));
    for (const char* name : {"hotels", "max_duties", "max_landings", "continuity", "far117_rest"})
        EXPECT_THAT(error_in(named(name)), HasSubstr("built-in")) << name;
}

TEST_F(RuleLanguage, ANameThatTheScheduleLacksIsAWarning) {
    EXPECT_THAT(
        warnings_on(rule_on("leg", "forbid = origin in (MAI, IAD) or base == SAT")),
        ElementsAre("rules.ini:3:21: no flight leaves or reaches 'MAI'; did you mean 'MIA'?",
                    "rules.ini:3:26: no flight leaves or reaches 'IAD'", "rules.ini:3:42: there is no base 'SAT'"));
    EXPECT_EQ(compiled("layover", "forbid = airport in (SAT, GAP)").requirement,
              compiled("layover", "forbid = airport == 'sat' or airport == \"gap\"").requirement);
}

TEST_F(RuleLanguage, ALimitEndsUpAtTheTop) {
    const HouseRule plain = compiled("duty", "when = first.operated\nrequire = span <= 600 min");
    EXPECT_EQ(plain.requirement.value_or(Expression()).kind, Expression::Kind::at_most);
    for (const char* keys : {"when = first.operated\nforbid = span > 10:00", "forbid = first.operated and 10h < span",
                             "require = first.deadhead or not (span > 10 hours)",
                             "  when: first.operated ; why\n  require =\n\n    # first\n    10 h\n    >= span"}) {
        const HouseRule same = compiled("duty", keys);
        EXPECT_EQ(same.when, plain.when) << keys;
        EXPECT_EQ(same.requirement, plain.requirement) << keys;
    }
}

TEST_F(RuleLanguage, SizesAreLimited) {
    const auto forbidding = [&](const std::string& text) {
        return error_in(rule_on("leg", fmt::format("forbid = {}", text)));
    };
    EXPECT_THAT(forbidding(repeated("(", 100'000)), HasSubstr("too long"));
    for (const char* prefix : {"(", "not ", "-", "if ", "min("})
        EXPECT_THAT(forbidding(repeated(prefix, 500)), HasSubstr("nested")) << prefix;
    EXPECT_THAT(forbidding(repeated("turn + ", 500)), HasSubstr("build on one another"));
    EXPECT_THAT(forbidding(fmt::format("{}operated{}", repeated("(", 25), repeated(" in (yes, no, yes))", 25))),
                HasSubstr("written out"));
    EXPECT_THAT(forbidding(fmt::format("{}1 > 0", repeated("turn * ", 50))), HasSubstr("too large"));
    EXPECT_THAT(forbidding("turn > 100000 * 100000"), HasSubstr("too large"));
    std::string many;
    for (int i = 0; i <= 200; ++i) many += fmt::format("[rule r{}]\neach = leg\nprice = 1\n", i);
    EXPECT_THAT(error_in(many), HasSubstr("more than 200 rules"));
}

class RulesInFolder : public ScratchTest {
protected:
    RulesInFolder() {
        write("flights.csv",
              "id,origin,destination,departure,arrival,Seats Sold,unread\n"
              "late,JFK,LGA,2027-03-01 12:00,2027-03-01 13:00,20,?\n"
              "early,LGA,ORD,2027-03-01 08:00,2027-03-01 09:00,10,?\n");
        write("bases.csv", "base\nLGA\n");
        source.reading.warn = [this](const std::string& warning) { warnings.push_back(warning); };
    }

    std::string error_under(const std::string& rules) {
        write("rules.ini", rules);
        try {
            (void)read_instance(source);
            return "it was read";
        } catch (const InputError& error) {
            return error.what();
        }
    }

    InstanceSource source{folder};
    std::vector<std::string> warnings;
};

TEST_F(RulesInFolder, ColumnsFollowTheirLegsAndAirportsIntoACopy) {
    const std::string rule = "[rule r]\neach = leg\nforbid = seats_sold > 15 and origin.special";
    EXPECT_THAT(error_under(rule), HasSubstr("there is no airports.csv"));
    write("airports.csv", "airport,special\nBOS,no\njfk,yes\nLGA,\n");
    const HouseRules house = read_instance(source).house;
    EXPECT_THAT(house.leg_columns, ElementsAre(ElementsAre(10, 20)));
    EXPECT_THAT(house.airport_columns, ElementsAre(ElementsAre(0, 0, 1)));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("all airports share one clock"), HasSubstr("no row for ORD")));

    write("copy/rules.ini", rule);
    write_native_folder(folder / "copy", read_schedule(source));
    EXPECT_THAT(read_text(folder / "copy/flights.csv"), HasSubstr("tail,Seats Sold\n"));
    const HouseRules copied = read_instance({folder / "copy"}).house;
    EXPECT_EQ(copied.leg_columns, house.leg_columns);
    EXPECT_EQ(copied.airport_columns, house.airport_columns);

    write("airports.csv", "airport,special\nJFK,no\nJFK,yes\n");
    EXPECT_THAT(error_under(rule), HasSubstr("airports.csv:3: this airport has another 'special' above"));
    EXPECT_EQ(error_under(""), "it was read");
}

TEST_F(RulesInFolder, TransfersGoBothWaysOrOne) {
    write("rules.ini", "[ground_transfers]\njfk LGA = 1:00 45.5\nORD>JFK = 90 0\nLGA EWR = 5 5\n");
    std::vector<std::string> rows;
    for (const auto& [from, to, minutes, price] : read_instance(source).transfers)
        rows.push_back(fmt::format("{} {} {} {:.1f}", from, to, minutes, price));
    EXPECT_THAT(rows, ElementsAre("0 2 60 45.5", "1 2 90 0.0", "2 0 60 45.5"));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("rules.ini:4: no flight leaves or reaches 'EWR'")));
    EXPECT_THAT(error_under("[ground_transfers]\nLGA JFK = 60"), HasSubstr("as in LGA JFK = 60 45"));
    EXPECT_THAT(error_under("[ground_transfers]\nLGA lga = 60 1"), HasSubstr("two different airports"));
    EXPECT_THAT(error_under("[ground_transfers]\nLGA JFK = 60 1\nJFK > LGA = 5 5"), HasSubstr("is repeated"));
}

}  // namespace
}  // namespace crewpair
