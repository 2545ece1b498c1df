#include "method_parts/surplus.hpp"

#include <algorithm>

namespace crewpair {
namespace {

constexpr Cost negligible_fee = 1e-4;

/// By leg: whether it is open and its dual at its lower bound. No other has a surplus.
std::vector<bool> legs_at_least_dual(const MasterProblem& master) {
    std::vector<bool> is_there(master.scope.legs.size());
    for (const LegId leg : master.rows()) {
        is_there[leg] = master.scope.legs[leg] == LegState::open &&
                        master.duals.legs[leg] <= master.least_dual(leg) + negligible_fee;
    }
    return is_there;
}

/// By leg.
std::vector<double> surplus_of(const ColumnPool& pool, const std::vector<bool>& may_have_any) {
    std::vector<double> surplus(may_have_any.size(), -1);
    for (int column = 0; column < pool.size(); ++column) {
        for (const Step step : pool.steps(column)) {
            if (step.operated() && may_have_any[step.leg()]) surplus[step.leg()] += pool.value(column);
        }
    }
    return surplus;
}

/// Whether the column's crew can deadhead on these legs for no more than the fees of their surplus.
bool may_deadhead(const Appraiser& appraiser, const MasterProblem& master, const Column& column,
                  std::span<const LegId> legs) {
    Pairing pairing = column.pairing;
    for (const LegId leg : legs) std::ranges::replace(pairing.steps, Step::operate(leg), Step::deadhead(leg));
    if (std::ranges::none_of(pairing.steps, &Step::operated)) return false;
    const auto deadheaded = appraiser.appraise(master.scope, std::move(pairing));
    return deadheaded && master.reduced_cost(*deadheaded) <= master.reduced_cost(column) + negligible_fee;
}

}  // namespace

int raise_false_surplus_fees(const Appraiser& appraiser, MasterProblem& master, double noise) {
    // A pairing that only deadheads earns nothing towards a base's minimum.
    if (appraiser.outline().deadheading_is_safe && master.scope.credit_need.empty()) return 0;
    const std::vector<bool> may_have_any = legs_at_least_dual(master);
    const ColumnPool pool = master.gathered([&](int column) {
        const auto may_be_surplus = [&](Step step) { return step.operated() && may_have_any[step.leg()]; };
        return master.pool.value(column) > 0 && std::ranges::any_of(master.pool.steps(column), may_be_surplus);
    });
    std::vector<double> surplus = surplus_of(pool, may_have_any);
    std::vector<LegId> legs;
    for (int index = 0; index < pool.size(); ++index) {
        const Column column = pool.column(index);
        double value = pool.value(index);
        legs.clear();
        for (const Step step : column.pairing.steps) {
            if (step.operated() && surplus[step.leg()] > noise) legs.push_back(step.leg());
        }
        if (legs.size() > 1 && may_deadhead(appraiser, master, column, legs)) {
            for (const LegId leg : legs) surplus[leg] -= value;
            continue;
        }
        for (const LegId leg : legs) {
            if (!may_deadhead(appraiser, master, column, {&leg, 1})) continue;
            const double share = std::min(value, surplus[leg]);
            surplus[leg] -= share;
            value -= share;
        }
    }
    int lowered = 0;
    for (const LegId leg : master.rows()) lowered += surplus[leg] > noise && master.raise_surplus_fee(leg) ? 1 : 0;
    return lowered;
}

}  // namespace crewpair
