#include "method_parts/surplus.hpp"

#include <algorithm>

namespace crewpair {
namespace {

constexpr Cost negligible_fee = 1e-4;

/// By leg. It is zero unless the leg's dual is at its lower bound.
std::vector<double> surplus_of(const MasterProblem& master) {
    std::vector<double> surplus(master.scope.legs.size(), -1);
    for (int column = 0; column < master.pool.size(); ++column) {
        if (master.pool.value(column) <= 0) continue;
        for (const Step step : master.pool.steps(column)) {
            if (step.operated()) surplus[step.leg()] += master.pool.value(column);
        }
    }
    for (LegId leg = 0; leg < std::ssize(surplus); ++leg) {
        if (master.scope.legs[leg] != LegState::open ||
            master.duals.legs[leg] > master.least_dual(leg) + negligible_fee)
            surplus[leg] = 0;
    }
    return surplus;
}

/// Whether the column's crew can deadhead on these legs for no more than the fees of their surplus.
bool may_deadhead(const Appraiser& appraiser, const MasterProblem& master, int column, std::span<const LegId> legs) {
    Pairing pairing = master.pool.column(column).pairing;
    for (const LegId leg : legs) std::ranges::replace(pairing.steps, Step::operate(leg), Step::deadhead(leg));
    if (std::ranges::none_of(pairing.steps, &Step::operated)) return false;
    const auto deadheaded = appraiser.appraise(master.scope, std::move(pairing));
    return deadheaded && master.reduced_cost(*deadheaded) <= master.reduced_cost(column) + negligible_fee;
}

}  // namespace

int raise_false_surplus_fees(const Appraiser& appraiser, MasterProblem& master, double noise) {
    // A pairing that only deadheads earns nothing towards a base's minimum.
    if (appraiser.outline().deadheading_is_safe && master.scope.credit_need.empty()) return 0;
    std::vector<double> surplus = surplus_of(master);
    std::vector<LegId> legs;
    for (int column = 0; column < master.pool.size(); ++column) {
        double value = master.pool.value(column);
        if (value <= 0) continue;
        legs.clear();
        for (const Step step : master.pool.steps(column)) {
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
