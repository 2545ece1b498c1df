#include "method_parts/proof_duals.hpp"

#include <algorithm>

#include "master/dual_repair.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// How duals are made ready for a proof.
struct ProofTuning {
    /// Of pricing with a wide focus, before the exact one.
    int wide_rounds = 2;
};
CREWPAIR_TUNING(ProofTuning, proving, wide_rounds);

Cost trip_rig_pay_of(const Appraiser& appraiser, const ColumnPool& pool, int column) {
    const Instance& instance = appraiser.instance();
    const auto steps = pool.steps(column);
    const RuleBook& book = appraiser.book_of(instance.family_of(steps));
    const Minutes span = instance.legs[steps.back().leg()].arrival - instance.legs[steps.front().leg()].departure;
    const bool may_bind = instance.costs.trip_rig * (span + book.rules().briefings()) > pool[column].credit;
    return may_bind ? trip_rig_pay(book, pool.column(column).pairing) : 0;
}

/// Lowers the duals until the pool prices out even without the trip rig, and takes the loss off `budget`. If that does
/// not suffice, it leaves them and returns false.
bool repair_without_rig(const Appraiser& appraiser, MasterProblem& master, Cost& budget) {
    const std::vector<Cost> before = master.duals.legs;
    budget -= master.dual_value();
    repair_duals(master, [&](const ColumnPool& pool, int column) { return trip_rig_pay_of(appraiser, pool, column); });
    budget += master.dual_value();
    if (budget < 0) master.duals.legs = before;
    return budget >= 0;
}

}  // namespace

Cost lower_duals_for_proof(ColumnGeneration& generation, double margin, Cost latitude) {
    MasterProblem& master = generation.master;
    const Instance& instance = master.instance();
    double block = 0;
    for (const LegId leg : master.rows()) block += instance.legs[leg].duration();
    const Cost given_up = margin * usual_dual_rate(instance) * block;
    // Short legs pay as much as long ones, as most of the pairings that price near zero are made of them.
    for (const LegId leg : master.rows()) master.duals.legs[leg] -= given_up / master.row_count();

    // The bounds of exact pricing hardly see the trip rig, so one long layover that only the rig makes dear lets
    // millions of labels through. Where the rig seldom binds, duals that hold without it cost little.
    Cost budget = std::max(given_up, latitude);
    bool without_rig = instance.costs.trip_rig > 0;
    const auto repair = [&] {
        repair_duals(master);
        without_rig = without_rig && repair_without_rig(generation.context.appraiser(), master, budget);
    };
    repair();
    // Under a daily guarantee a fine round on a dense network takes as long as the exact one, whose bounding passes
    // cope with what a quick one leaves.
    const bool is_brief = instance.costs.min_day_credit > 0 && generation.fine_level() == PricingLevel::careful;
    for (int rounds_left = is_brief ? 1 : proving.wide_rounds; rounds_left > 0; --rounds_left) {
        const bool was_without_rig = without_rig;
        generation.settings.costs = without_rig ? CostsSeen::all_but_trip_rig : CostsSeen::all;
        generation.price(is_brief ? PricingLevel::quick : generation.fine_level(), Focus::wide);
        generation.settings.costs = CostsSeen::all;
        repair();
        // That round has looked for the wrong columns.
        if (was_without_rig && !without_rig) ++rounds_left;
    }
    return given_up;
}

}  // namespace crewpair
