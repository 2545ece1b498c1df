#include "methods/auto/improvement.hpp"

#include <gmock/gmock.h>

#include "method_parts/reoptimise.hpp"
#include "methods/auto/month_relaxation.hpp"
#include "methods/auto/neighbourhood_picker.hpp"
#include "model/generator.hpp"
#include "support/fixtures.hpp"
#include "support/truth.hpp"

namespace crewpair {
namespace {

/// A search with a solved relaxation, and with the poor plan of a rounding.
struct RoundedRun {
    explicit RoundedRun(const Instance& instance) : run(instance) {
        relaxation.price_early_round();
        relaxation.offer_rounding();
        relaxation.start();
        relaxation.converge(relaxation.fine_level(), 40, [] { return 1e-4; });
    }

    CheckedRun run;
    Tickets tickets{run.search, run.dispatcher};
    int proofs = 0;
    Root root{run.search, tickets, 1, proofs};
    MonthRelaxation& relaxation = root.relaxation();
    double legs_freed_without_gain = 0;
};

TEST(Improvement, TakesARoundingToNearTheLpValue) {
    Instance instance = generate_instance({.legs = 600, .days = 10});
    instance.bases[0].credit_limit *= 0.85;
    for (int seed = 1; seed <= 3; ++seed) {
        RoundedRun rounded(instance);
        Search& search = rounded.run.search;
        const Cost lp = rounded.relaxation.estimate();
        ASSERT_GT(search.progress().cost, 1.1 * lp);
        Improvement improvement(search, rounded.tickets, rounded.root, seed, rounded.legs_freed_without_gain);
        Turn turn{.renew = [&] { return improvement.passes() < 16; }};
        improvement.search_neighbourhoods(turn);
        rounded.tickets.finish();
        EXPECT_LT(search.progress().cost, 1.008 * lp) << seed;
        EXPECT_FALSE(improvement.stalled());
    }
}

TEST(Improvement, SweepsARoundingToNearTheLpValue) {
    Instance instance = without_repetition(generate_instance({.legs = 1600, .days = 16}));
    instance.bases[0].credit_limit *= 0.85;
    RoundedRun rounded(instance);
    const Cost lp = rounded.relaxation.estimate();
    ASSERT_GT(rounded.run.search.progress().cost, 1.1 * lp);
    Improvement improvement(rounded.run.search, rounded.tickets, rounded.root, 1, rounded.legs_freed_without_gain);
    for (int sweep = 0; sweep < 6; ++sweep) {
        Turn turn;
        improvement.sweep(turn);
        rounded.tickets.finish();
        EXPECT_GT(turn.work, 0);
    }
    EXPECT_LT(rounded.run.search.progress().cost, 1.01 * lp);
}

TEST(NeighbourhoodPicker, CutsSlabsThatShareThePlanAndItsRoomExactly) {
    const Instance instance = generate_instance({.legs = 600, .days = 10});
    RoundedRun rounded(instance);
    const MasterProblem& root = rounded.relaxation.master();
    Solution plan = rounded.run.search.plan();
    plan.resize(plan.size() * 9 / 10);
    Random random(1);
    for (const int count : {1, 2, 5}) {
        std::vector<LegId> legs;
        double room = 0;
        for (const Neighbourhood& slab : NeighbourhoodPicker(root, plan).cut_slabs({count, random.unit()}, random)) {
            legs.insert(legs.end(), slab.legs.begin(), slab.legs.end());
            room += slab.room.credit_room[0];
            EXPECT_NEAR(static_cast<double>(slab.legs.size()), 1.0 * root.row_count() / count, 0.1 * root.row_count());
        }
        std::ranges::sort(legs);
        EXPECT_EQ(legs, root.rows());
        EXPECT_NEAR(room, instance.bases[0].credit_limit, 1e-6);
    }
}

TEST(NeighbourhoodPicker, NeverPicksNothingAndFillsUpWithUncoveredLegs) {
    const Instance instance = generate_instance({.legs = 100, .days = 4});
    RoundedRun rounded(instance);
    const MasterProblem& root = rounded.relaxation.master();
    const Solution no_plan;
    Random random(1);
    for (const Tie tie : {Tie::days, Tie::base, Tie::region, Tie::relaxation}) {
        EXPECT_FALSE(NeighbourhoodPicker(root, rounded.run.search.plan()).pick(tie, 0, random).legs.empty());
        EXPECT_GE(NeighbourhoodPicker(root, no_plan).pick(tie, 20, random).legs.size(), 20);
    }
}

TEST(Improvement, StallsAtTheOptimumOfTinyCases) {
    int optimal = 0;
    int improved = 0;
    for (int seed = 0; seed < 30; ++seed) {
        const Instance instance = truth::random_instance(seed, 16);
        RoundedRun rounded(instance);
        if (rounded.root.master().row_count() == 0) continue;
        CheckedRun from_nothing(instance);
        const Cost before = from_nothing.search.progress().cost;
        Tickets tickets(from_nothing.search, from_nothing.dispatcher);
        Improvement improvement(from_nothing.search, tickets, rounded.root, seed, rounded.legs_freed_without_gain);
        Turn turn{.renew = [&] { return !improvement.stalled(); }};
        improvement.search_neighbourhoods(turn);
        tickets.finish();
        const Cost optimum = truth::integer_optimum(instance, truth::all_pairings(instance));
        improved += before > optimum + 0.01 ? 1 : 0;
        optimal += before > optimum + 0.01 && from_nothing.search.progress().cost < optimum + 0.01 ? 1 : 0;
    }
    EXPECT_GE(improved, 15);
    EXPECT_GE(optimal, improved - 1);
}

TEST(Neighbourhood, IsSolvedWithinItsOwnLegsAndAtItsTrueCosts) {
    const Instance instance = generate_instance({.legs = 600, .days = 10});
    RoundedRun rounded(instance);
    const Solution& plan = rounded.run.search.plan();
    NeighbourhoodPicker picker(rounded.relaxation.master(), plan);
    Random random(1);
    for (const auto method :
         {NeighbourhoodMethod::aggregated, NeighbourhoodMethod::dive, NeighbourhoodMethod::annealing}) {
        for (const Tie tie : {Tie::days, Tie::base, Tie::region, Tie::relaxation}) {
            Neighbourhood neighbourhood = picker.pick(tie, 150, random);
            neighbourhood.method = method;
            const Solution found = solve_neighbourhood(rounded.run.search.context(), neighbourhood).pairings;
            Solution whole = plan;
            std::erase_if(whole, [&](const Column& column) {
                return std::ranges::count(neighbourhood.current, column.pairing, &Column::pairing) > 0;
            });
            whole.insert(whole.end(), found.begin(), found.end());
            expect_legal(instance, whole);
            EXPECT_LT(total_cost(instance, whole), total_cost(instance, plan));
        }
    }
}

}  // namespace
}  // namespace crewpair
