// Each recipe of docs/cookbook.md, as it stands there, against brute force.
#include <gmock/gmock.h>

#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "model/flight.hpp"
#include "support/audit.hpp"
#include "support/house_rules.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

std::vector<std::string> recipes() {
    std::stringstream page;
    page << std::ifstream(CREWPAIR_SOURCE_DIR "/docs/cookbook.md").rdbuf();
    const std::string text = page.str();
    constexpr std::string_view opening = "```ini\n";
    std::vector<std::string> blocks;
    for (std::size_t at = text.find(opening); at != std::string::npos; at = text.find(opening, at)) {
        at += opening.size();
        blocks.push_back(text.substr(at, text.find("```", at) - at));
    }
    return blocks;
}

/// Two crews' trips from ORD or DFW, of short hops or of long legs, between the airports that the recipes name.
std::vector<Flight> two_trips(Random& random) {
    constexpr std::array airports{"ORD", "DFW", "LAS", "MSY"};
    const bool is_long_haul = random.chance(0.35);
    const double odds_of_layover = is_long_haul ? 0.9 : random.chance(0.5) ? 0 : 0.35;
    const Minutes start = 2 * minutes_per_day + 30 * random.between(0, 47);
    std::vector<Flight> flights;
    for (const int legs : {random.between(4, 5), random.between(2, 3)}) {
        const int home = random.between(0, 1);
        Minutes now = start + 30 * random.between(0, 6);
        for (int leg = 1, at = home; leg <= legs; ++leg) {
            int to = leg == legs ? home : random.between(0, 3);
            while (leg < legs && (to == at || to == home)) to = random.between(0, 3);
            const Minutes arrival = now + (is_long_haul ? 30 * random.between(12, 16) : 10 * random.between(4, 9));
            flights.push_back({fmt::format("F{}", flights.size()), airports.at(at), airports.at(to), now, arrival,
                               fmt::format("T{}", random.between(0, 3))});
            now = arrival + (random.chance(odds_of_layover) ? 60 * random.between(11, 20) : 5 * random.between(7, 17));
            at = to;
        }
    }
    return flights;
}

Instance schedule_for(int seed) {
    Random random(seed);
    Instance instance = index_flights(two_trips(random));
    for (AirportId airport = 0; airport < std::ssize(instance.airport_names); ++airport) {
        if (instance.airport_names[airport] == "ORD" || instance.airport_names[airport] == "DFW")
            instance.bases.push_back({airport});
    }
    instance.rules = {.max_duty_span = 18 * minutes_per_hour,
                      .max_duty_credit = 16 * minutes_per_hour,
                      .max_duties = 5,
                      .max_pairing_span = 6 * minutes_per_day};
    const double odds_of_deadhead = random.chance(0.3) ? 0.6 : 0;
    for (Leg& leg : instance.legs) leg.cover = random.chance(odds_of_deadhead) ? Cover::deadhead_only : Cover::required;
    return instance;
}

void apply(std::string recipe, Instance& instance) {
    // A limit for a whole month would never bind on a few legs.
    if (const std::size_t limit = recipe.find("<= 300"); limit != std::string::npos) recipe.replace(limit, 6, "<= 1");
    TextColumns columns;
    for (const std::string& airport : instance.airport_names)
        columns["special"].emplace_back(airport == "MSY" ? "yes" : "no");
    set_house_rules(instance, recipe, {}, columns);
}

TEST(Cookbook, EachRecipeGetsTheBruteForcePlanAndBound) {
    constexpr int telling_cases = 5;
    constexpr int most_cases = 400;
    ASSERT_EQ(recipes().size(), 11);
    for (const std::string& recipe : recipes()) {
        SCOPED_TRACE(recipe);
        int telling = 0;
        for (int seed = 0; seed < most_cases && telling < telling_cases; ++seed) {
            SCOPED_TRACE(seed);
            Instance instance = schedule_for(seed);
            const Cost without_it = truth::integer_optimum(instance, truth::all_pairings(instance));
            apply(recipe, instance);
            if (truth::integer_optimum(instance, truth::all_pairings(instance)) < without_it + 0.01) continue;
            ++telling;
            const Audit result = audit(instance, seed, Truth::optimum);
            EXPECT_THAT(result.faults, testing::IsEmpty());
            EXPECT_TRUE(result.is_proven_optimal);
        }
        EXPECT_EQ(telling, telling_cases);
    }
}

}  // namespace
}  // namespace crewpair
