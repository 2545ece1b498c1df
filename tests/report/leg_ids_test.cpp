#include "report/leg_ids.hpp"

#include <gtest/gtest.h>

#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

bool are_one(std::string_view on_30_january, std::string_view on_2_february) {
    return name_the_same_flight({on_30_january, require_date("", "2026-01-30")},
                                {on_2_february, require_date("", "2026-02-02")});
}

TEST(LegIds, NameOneFlightIfOnlyTheirDatesDiffer) {
    EXPECT_TRUE(are_one("UA100-0130-ORD", "UA100-0202-ORD"));
    EXPECT_TRUE(are_one("2026-01-30 B6123", "2026-02-02 B6123"));
    EXPECT_TRUE(are_one("UA10020260131", "UA10020260203"));
    EXPECT_TRUE(are_one("CP11-9", "CP11-12"));
    EXPECT_TRUE(are_one("", ""));
}

TEST(LegIds, NameTwoIfAnythingElseDoes) {
    EXPECT_FALSE(are_one("UA100-0130", "UA700-0202"));
    EXPECT_FALSE(are_one("UA-100-0130", "UA-700-0202"));
    EXPECT_FALSE(are_one("UA100", "UA103"));
    EXPECT_FALSE(are_one("UA130", "UA202"));
    EXPECT_FALSE(are_one("UA30", "UA02"));
    EXPECT_FALSE(are_one("UA100-0130", "LH100-0202"));
    EXPECT_FALSE(are_one("UA100-0130", "UA100-0202-2"));
}

}  // namespace
}  // namespace crewpair
