#include "solve/coverage.hpp"

#include <algorithm>

namespace crewpair {
namespace {

/// More than any pairing costs.
Cost prize(const Instance& instance) {
    const Rules& rules = instance.rules;
    const Costs& costs = instance.costs;
    const double paid = rules.max_pairing_span + rules.max_duties * costs.min_duty_credit;
    const Cost per_duty = costs.hotel + rules.max_duty_legs * (costs.deadhead + costs.aircraft_change);
    return 1 + (costs.pay_per_hour * paid + costs.per_diem_per_hour * rules.max_pairing_span) / minutes_per_hour +
           rules.max_duties * per_duty;
}

}  // namespace

std::vector<LegId> close_uncoverable_legs(ColumnGeneration& generation) {
    MasterProblem& master = generation.master;
    const Context& context = generation.context;
    // Only legs without a column may be operated. That loses none of them, as a crew can ride the others.
    Scope bare = master.scope;
    const auto close_operated = [&](std::span<const Step> steps) {
        for (const Step step : steps) {
            if (step.operated()) bare.legs[step.leg()] = LegState::closed;
        }
    };
    for (int column = 0; column < master.pool.size(); ++column) close_operated(master.pool.steps(column));
    const Duals prizes{std::vector<Cost>(bare.legs.size(), prize(context.instance)),
                       std::vector<Cost>(bare.credit_room.size())};
    PricingSettings settings{.columns_per_row = 1.0 * context.instance.base_count(),
                             .days_per_task = context.days_per_task,
                             .rides = {},
                             .cluster_next = {}};
    while (!bare.rows().empty() && !context.must_stop()) {
        const PricingResult result = context.workforce.price({bare, prizes, settings}, context.deadline);
        master.add(result.columns);
        const std::size_t before = bare.rows().size();
        for (const Column& column : result.columns) close_operated(column.pairing.steps);
        if (settings.level != PricingLevel::exact) {
            if (10 * bare.rows().size() > 9 * before) settings.level = PricingLevel::exact;
        } else if (result.columns.empty()) {
            if (!result.shortfalls || !result.shortfalls->empty()) return {};
            std::vector<LegId> uncoverable = bare.rows();
            for (const LegId leg : uncoverable) master.scope.legs[leg] = LegState::closed;
            master.scope_changed();
            return uncoverable;
        }
    }
    return {};
}

}  // namespace crewpair
