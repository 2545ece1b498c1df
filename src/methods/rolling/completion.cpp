#include "methods/rolling/completion.hpp"

#include "method_parts/column_generation.hpp"
#include "method_parts/rounding.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct CompletionSettings {
    /// Each pass takes the legs that the last one has left.
    int passes = 6;
    int rounds = 4;
    int iterations = 50;
    /// Up to here the fine level of pricing is quick too.
    int most_rows_priced_finely = 100;
};
CREWPAIR_TUNING(CompletionSettings, completion, passes, rounds, iterations, most_rows_priced_finely);

}  // namespace

void complete_plan(const Context& context, Solution& plan, std::uint64_t seed) {
    const Instance& instance = context.instance;
    MasterProblem master(instance, Scope::whole(instance), starting_duals(instance));
    ColumnGeneration generation(context, master, seed);
    generation.sweep = Sweep::sampled_for_each_leg;
    std::size_t fixed = 0;
    for (int pass = 0; pass < completion.passes && !context.must_stop(); ++pass) {
        for (; fixed < plan.size(); ++fixed) master.fix(plan[fixed]);
        master.scope_changed();
        if (master.row_count() == 0) return;
        // What is left needs deadheads, and only high duals pay for those.
        for (const LegId leg : master.rows())
            master.duals.legs[leg] = pass == 0 ? master.duals.legs[leg] : master.greatest_dual(leg);
        for (int round = 0; round < completion.rounds && !context.must_stop(); ++round) {
            generation.price(master.row_count() > completion.most_rows_priced_finely ? PricingLevel::quick
                                                                                     : generation.fine_level());
            generation.solve(completion.iterations);
        }
        complete_greedily(context.appraiser(), master, plan);
        if (pass > 0 && fixed == plan.size()) return;
    }
}

}  // namespace crewpair
