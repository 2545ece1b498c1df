#include "solve/coverage.hpp"

#include <algorithm>

#include "rules/rule_book.hpp"

namespace crewpair {
namespace {

/// More than any pairing costs.
Cost prize(const Instance& instance) {
    const Rules& rules = instance.rules;
    const Costs& costs = instance.costs;
    Cost hotel = costs.hotel;
    for (const AirportTerms& terms : instance.rules.extra.airports)
        hotel = std::max(hotel, terms.hotel < infinity ? terms.hotel : 0);
    const double paid = rules.max_pairing_span + rules.max_duties * costs.min_duty_credit;
    const Cost per_leg = costs.deadhead + costs.aircraft_change + RuleBook(instance).outline().largest_fee;
    return 1 + (costs.pay_per_hour * paid + costs.per_diem_per_hour * rules.max_pairing_span) / minutes_per_hour +
           rules.max_duties * (hotel + rules.max_duty_legs * per_leg) + instance.commitments.change_price;
}

void close_operated(Scope& scope, std::span<const Step> steps) {
    for (const Step step : steps) {
        if (step.operated()) scope.legs[step.leg()] = LegState::closed;
    }
}

}  // namespace

std::optional<std::vector<LegId>> find_uncoverable_legs(const Context& context, Scope scope, PricingLevel level,
                                                        const std::function<void(const std::vector<Column>&)>& found) {
    // Only legs without a column may be operated. That loses none of them, as a crew can ride the others.
    const Duals prizes{std::vector<Cost>(scope.legs.size(), prize(context.instance)),
                       std::vector<Cost>(scope.credit_room.size())};
    PricingSettings settings{.level = level,
                             .columns_per_row = 1.0 * context.instance.base_count(),
                             .days_per_task = context.days_per_task,
                             .rides = {},
                             .cluster_next = {}};
    while (!scope.rows().empty()) {
        if (context.must_stop()) return std::nullopt;
        const PricingResult result = context.workforce.price({scope, prizes, settings}, context.deadline);
        found(result.columns);
        const std::size_t before = scope.rows().size();
        for (const Column& column : result.columns) close_operated(scope, column.pairing.steps);
        if (settings.level != PricingLevel::exact) {
            if (10 * scope.rows().size() > 9 * before) settings.level = PricingLevel::exact;
        } else if (result.columns.empty()) {
            if (!result.shortfalls || !result.shortfalls->empty()) return std::nullopt;
            break;
        }
    }
    return scope.rows();
}

std::vector<LegId> close_uncoverable_legs(ColumnGeneration& generation) {
    MasterProblem& master = generation.master;
    Scope bare = master.scope;
    for (int column = 0; column < master.pool.size(); ++column) close_operated(bare, master.pool.steps(column));
    const auto add = [&](const std::vector<Column>& columns) { master.add(columns); };
    std::vector<LegId> uncoverable =
        find_uncoverable_legs(generation.context, std::move(bare), PricingLevel::quick, add)
            .value_or(std::vector<LegId>());
    for (const LegId leg : uncoverable) master.scope.legs[leg] = LegState::closed;
    if (!uncoverable.empty()) master.scope_changed();
    return uncoverable;
}

}  // namespace crewpair
