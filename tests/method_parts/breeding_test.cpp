// A fault in pricing makes it go by other rules than the checker does. So a proof for slightly other rules stands for
// that of a faulty solver: the pricing that made it confirms it.
#include "method_parts/breeding.hpp"

#include <gmock/gmock.h>

#include "method_parts/verification.hpp"
#include "methods/auto/auto_method.hpp"
#include "model/generator.hpp"
#include "support/fixtures.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

struct PlantedFault {
    const char* name;
    void (*plant)(Instance&);
};

constexpr auto planted_faults = std::to_array<PlantedFault>({
    {"misses the tightest connections", [](Instance& seen) { seen.rules.min_connection += 20; }},
    {"stops a leg early", [](Instance& seen) { seen.rules.max_duty_legs = std::max(1, seen.rules.max_duty_legs - 2); }},
    {"stops a duty early", [](Instance& seen) { seen.rules.max_duties = std::max(1, seen.rules.max_duties - 2); }},
    {"cuts duties short", [](Instance& seen) { seen.rules.max_duty_span -= 90; }},
    {"misses short layovers",
     [](Instance& seen) {
         seen.rules.max_connection = seen.rules.min_rest - 1;
         seen.rules.min_rest += 240;
     }},
    {"overcharges hotels", [](Instance& seen) { seen.costs.hotel += 30; }},
});

struct Solved {
    explicit Solved(const Instance& seen, double gap_percent) {
        CheckedRun run(seen, {.gap_percent = gap_percent});
        solve_auto(run.search, run.dispatcher, 1);
        proof = run.search.proof().value_or(Proof());
        plan = to_plan(run.search.plan());
        EXPECT_EQ(find_flaw(run.search.context(), proof), std::nullopt);
    }

    Proof proof;
    Plan plan;
};

bool is_refuted_by_brute_force(const Instance& instance, const Proof& proof) {
    MasterProblem master = master_of(instance, proof);
    return std::ranges::any_of(truth::all_pairings(instance), [&](Column column) {
        master.note_cuts(column);
        LegId last = no_leg;
        for (const Step step : column.pairing.steps) {
            if (step.operated() && master.row_of(step) < 0) return true;
            if (step.operated()) last = step.leg();
        }
        return master.reduced_cost(column) + proof.shortfalls[last] < -1e-4;
    });
}

TEST(Breeding, RefutesJustTheProofsThatBruteForceRefutes) {
    int refuted = 0;
    for (int seed = 0; seed < 60; ++seed) {
        const Instance instance = truth::random_instance(seed, 16);
        Instance seen = instance;
        planted_faults[seed % planted_faults.size()].plant(seen);
        const Solved solved(seen, 0);
        const bool is_false = is_refuted_by_brute_force(instance, solved.proof);
        EXPECT_EQ(breed_against(instance, solved.proof, solved.plan, 2).flaw.has_value(), is_false) << seed;
        refuted += is_false ? 1 : 0;
    }
    EXPECT_GT(refuted, 15);
}

TEST(Breeding, CatchesEachPlantedFaultInAWeekOfAnAirline) {
    const Instance instance = generate_instance({.legs = 300, .days = 7});
    const Solved honest(instance, 1);
    const BreedingResult alone = breed_against(instance, honest.proof, honest.plan, 1);
    EXPECT_EQ(alone.flaw, std::nullopt);
    EXPECT_EQ(breed_against(instance, honest.proof, honest.plan, 2).pairings, alone.pairings);
    Workbench sound(instance);
    for (const auto& [name, plant] : planted_faults) {
        Instance seen = instance;
        plant(seen);
        const Solved solved(seen, 0.5);
        ASSERT_NE(find_flaw(sound.context, solved.proof), std::nullopt) << name;
        EXPECT_THAT(breed_against(instance, solved.proof, solved.plan, 2).flaw,
                    testing::Optional(testing::HasSubstr("the checker passes")))
            << name;
    }
}

}  // namespace
}  // namespace crewpair
