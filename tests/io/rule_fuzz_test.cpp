#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "checker/checker.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "model/flight.hpp"
#include "support/house_rules.hpp"

namespace crewpair {
namespace {

int fuzz_cases(int in_ci) {
    const char* factor = std::getenv("CREWPAIR_CASES_FACTOR");
    return in_ci * (factor == nullptr ? 1 : std::atoi(factor));
}

/// Two duties, with a ground transfer in the second.
Instance round_trip() {
    Instance instance = index_flights({{"F0", "A0", "A1", 0, 120, "T0"},
                                       {"F1", "A1", "A2", 170, 330, "T1"},
                                       {"F2", "A2", "A1", 1000, 1100, ""},
                                       {"F3", "A3", "A0", 1200, 1450, "T0"}});
    instance.bases = {{0}, {1}};
    instance.transfers = {{1, 3, 30, 10}};
    return instance;
}

/// Whatever is accepted can be judged, and costs a number.
void judge_round_trip(const Instance& instance, const std::string& text) {
    const Plan plan{{0, {Step::operate(0), Step::operate(1), Step::deadhead(2), Step::operate(3)}}};
    EXPECT_TRUE(std::isfinite(Checker(instance).check(plan).cost.total())) << text;
}

std::string with_words_changed(const std::string& text, Random& random) {
    static const auto spare = split(
        "( ) , . - + * / < <= = != and or not in between if then else where over per min h days count( sum( any( "
        "max( weekday( date( utc( column( \"pax\" \"\" 0 1 1000000000 24:00 99:59 2022-02-30 73H legs duties pairings "
        "base base. before. first. origin airport duty_before. role fleet yes mon pax etops cabin buffer special rest "
        "departure report \n \n\t [rule [ground_transfers]\n price=1\n when= #",
        ' ');
    auto words = split(text, ' ');
    const auto one_of = [&](const auto& list) { return random.between(0, static_cast<int>(list.size()) - 1); };
    for (int changes = random.between(1, 2); changes > 0; --changes) {
        const std::string_view other = random.chance(0.5) ? spare[one_of(spare)] : words[one_of(words)];
        const auto place = words.begin() + one_of(words);
        if (random.chance(0.6)) {
            *place = random.chance(0.2) ? "" : other;
        } else {
            words.insert(place, other);
        }
    }
    std::string changed;
    for (const std::string_view word : words) changed.append(word).append(" ");
    return changed;
}

std::string with_bytes_changed(std::string text, Random& random) {
    for (int changes = random.between(1, 3); changes > 0 && !text.empty(); --changes) {
        const int at = random.between(0, static_cast<int>(text.size()) - 1);
        const int length = random.between(1, 12);
        switch (random.between(0, 3)) {
            case 0:
                text[at] = static_cast<char>(random.between(0, 255));
                break;
            case 1:
                text[at] = static_cast<char>(random.between(' ', '~'));
                break;
            case 2:
                text.erase(at, length);
                break;
            default: {
                const std::string piece = text.substr(at, length);
                for (int copies = random.chance(0.1) ? 300 : 1; copies > 0; --copies) text.insert(at, piece);
            }
        }
    }
    return text;
}

TEST(RuleFuzz, RandomRulesAreWellTyped) {
    for (int seed = 0; seed < fuzz_cases(300); ++seed) {
        Random random(seed);
        Instance instance = round_trip();
        judge_round_trip(instance, add_random_house_rules(instance, random));
    }
}

TEST(RuleFuzz, DamagedRulesAreReadOrRefusedWithTheirPlace) {
    constexpr int damages_per_text = 10;
    const TextColumns flights{{"etops", {"yes", "no", "", "x"}},
                              {"cabin", {"wide", "narrow", "", "7"}},
                              {"pax", {"1", "2.5", "", "4"}},
                              {"buffer", {"0:10", "25:00", "", "0:45"}}};
    const TextColumns airports{{"special", {"1", "0", "", "1"}}, {"region", {"north", "south", "", "north"}}};
    for (int seed = 0; seed < fuzz_cases(200); ++seed) {
        Random random(seed);
        Instance instance = round_trip();
        const std::string sound = add_random_house_rules(instance, random);
        for (int damage = 0; damage < damages_per_text; ++damage) {
            const std::string text =
                random.chance(0.6) ? with_words_changed(sound, random) : with_bytes_changed(sound, random);
            try {
                set_house_rules(instance, text, flights, airports);
                judge_round_trip(instance, text);
            } catch (const InputError& error) {
                EXPECT_NE(std::string_view(error.what()).find("rules.ini:"), std::string_view::npos) << text;
            }
        }
    }
}

}  // namespace
}  // namespace crewpair
