#include "master/master_problem.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "master/soft_rows.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {

Cost usual_dual_rate(const Instance& instance) {
    const double full_duty = std::min<double>(instance.rules.max_duty_credit, instance.rules.max_duty_span);
    return instance.costs.pay_per_hour / minutes_per_hour + 0.6 * overhead_scale(instance) / full_duty;
}

Duals starting_duals(const Instance& instance) {
    Duals duals{{}, std::vector<Cost>(instance.bases.size()), std::vector<Cost>(instance.quota_count())};
    const Cost rate = usual_dual_rate(instance);
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        duals.legs.push_back(std::min(instance.penalty(leg), rate * instance.legs[leg].duration()));
    }
    return duals;
}

Cost overhead_scale(const Instance& instance) {
    const Costs& costs = instance.costs;
    const Cost overhead = std::max(costs.hotel + 24 * costs.per_diem_per_hour, costs.pay_per_hour / 2);
    return overhead > 0 ? overhead : std::max({costs.deadhead, costs.aircraft_change, 1.0});
}

MasterProblem::MasterProblem(const Instance& instance, Scope first_scope, Duals first_duals)
    : scope(std::move(first_scope)),
      duals(std::move(first_duals)),
      proximal_steps(instance.leg_count(), instance.base_count() + instance.quota_count(), overhead_scale(instance)),
      primal_weight(0.15 * overhead_scale(instance)),
      instance_(&instance) {
    scope_changed();
}

Cost MasterProblem::greatest_dual(LegId leg) const {
    Cost penalties = 0;
    scope.for_each_in_chain(leg, [&](LegId member) { penalties += instance_->penalty(member); });
    if (scope.legs[leg] != LegState::handover) return penalties;
    // To give up a pairing under way is to leave all its legs uncovered.
    return instance_->largest(&Rules::max_duties) * instance_->largest(&Rules::max_duty_legs) *
           instance_->costs.uncovered;
}

Cost MasterProblem::least_dual(LegId leg) const {
    // Two continuations of one pairing cannot be mended by a deadhead.
    if (scope.legs[leg] == LegState::handover) return -greatest_dual(leg);
    // Deadheading loses credit, which a base under its minimum pays for.
    const Costs& costs = instance_->costs;
    const Cost shortfall =
        scope.credit_need.empty() ? 0 : costs.base_penalty_steps * costs.base_shortfall_per_hour / minutes_per_hour;
    // And a published pairing is then changed.
    Cost fee = instance_->commitments.change_price + (lowered_.empty() ? 0 : lowered_[leg]);
    scope.for_each_in_chain(
        leg, [&](LegId member) { fee += costs.deadhead + shortfall * instance_->legs[member].duration(); });
    return -fee;
}

void MasterProblem::guess_duals(const Duals& guess) {
    for (const LegId leg : rows_) duals.legs[leg] = std::clamp(guess.legs[leg], least_dual(leg), greatest_dual(leg));
    const Costs& costs = instance_->costs;
    for (BaseId base = 0; base < instance_->base_count(); ++base) {
        const Base& own = instance_->bases[base];
        duals.bases[base] = std::clamp(guess.bases[base],
                                       own.credit_minimum > 0 ? -costs.base_shortfall_per_hour / minutes_per_hour : 0,
                                       own.credit_limit < infinity ? costs.base_excess_per_hour / minutes_per_hour : 0);
    }
}

bool MasterProblem::raise_surplus_fee(LegId leg) {
    constexpr double growth = 3;
    lowered_.resize(scope.legs.size());
    if (lowered_[leg] > instance_->largest_loss()) return false;
    lowered_[leg] = std::max(growth * lowered_[leg], overhead_scale(*instance_));
    return true;
}

Cost MasterProblem::net_cost(Cost cost, std::span<const Step> steps) const {
    if (!has_lookahead_) return cost;
    for (const Step step : steps) {
        if (step.operated() && scope.legs[step.leg()] == LegState::lookahead) cost -= duals.legs[step.leg()];
    }
    return cost;
}

bool MasterProblem::admits(std::span<const Step> steps) const {
    bool has_any_row = false;
    bool awaits_handover = false;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (!steps[i].operated()) continue;
        const LegId leg = steps[i].leg();
        const LegState state = scope.legs[leg];
        if (state == LegState::closed) return false;
        has_any_row = has_any_row || has_row(state);
        awaits_handover = state == LegState::flown;
        if (forced_previous_.empty()) continue;
        const LegId next = scope.forced_next[leg];
        const LegId previous = forced_previous_[leg];
        if (next != no_leg && (i + 1 == steps.size() || steps[i + 1] != Step::operate(next))) return false;
        if (previous != no_leg && (i == 0 || steps[i - 1] != Step::operate(previous))) return false;
    }
    return has_any_row && !awaits_handover;
}

Cost MasterProblem::dual_value() const {
    Cost sum = 0;
    for (const LegId leg : rows_) sum += duals.legs[leg];
    for (BaseId base = 0; base < instance_->base_count(); ++base)
        sum += base_dual_value(instance_->costs, scope, base, duals.bases[base]);
    for (std::size_t row = 0; row < duals.quotas.size(); ++row) {
        if (duals.quotas[row] > 0) sum -= duals.quotas[row] * scope.quota_room[row];
    }
    return sum;
}

void MasterProblem::set_cuts(std::vector<Cut> cuts, std::span<const Cost> prices) {
    scope.cuts = std::move(cuts);
    scope.quota_room.resize(instance_->quota_count());
    for (const Cut& cut : scope.cuts) scope.quota_room.push_back(limit_of(cut));
    duals.quotas.resize(instance_->quota_count());
    duals.quotas.insert(duals.quotas.end(), prices.begin(), prices.end());
    cut_counter_ = CutCounter(scope.cuts, instance_->leg_count());
    leg_slacks.clear();
    const ColumnPool old = std::exchange(pool, {});
    for (int index = 0; index < old.size(); ++index) {
        Column column = old.column(index);
        note_cuts(column);
        pool.add(column, old.value(index));
    }
}

void MasterProblem::note_cuts(Column& column) {
    const int first = instance_->quota_count();
    std::erase_if(column.quotas, [first](const QuotaUse& use) { return use.quota >= first; });
    const auto count = [&](int cut) {
        const auto known = std::ranges::find(column.quotas, first + cut, &QuotaUse::quota);
        ++(known == column.quotas.end() ? column.quotas.emplace_back(QuotaUse{first + cut, 0}) : *known).amount;
    };
    cut_counter_.count_in(column.pairing.steps, count);
}

int MasterProblem::add(const std::vector<Column>& columns) {
    const Booking booking(Activity::pool);
    const int before = pool.size();
    for (const Column& column : columns) {
        if (!stretches.holds(column.pairing.steps.front().leg()) || !admits(column.pairing.steps)) continue;
        if (scope.cuts.empty()) {
            pool.add(column);
            continue;
        }
        Column noted = column;
        note_cuts(noted);
        pool.add(noted);
    }
    return pool.size() - before;
}

int MasterProblem::fractional_columns() const {
    constexpr double tolerance = 1e-6;
    int count = 0;
    for (int column = 0; column < pool.size(); ++column) {
        count += pool.value(column) > tolerance && pool.value(column) < 1 - tolerance ? 1 : 0;
    }
    return count;
}

void MasterProblem::purge(double columns_per_row) {
    const Booking booking(Activity::pool);
    // The leading bits of a float that is not negative rise with it, so they make classes of about equal ratios.
    constexpr int bits_dropped = 19;
    const auto class_of = [](float demerit) {
        return std::bit_cast<std::uint32_t>(std::max(0.0F, demerit)) >> bits_dropped;
    };
    constexpr float endless = std::numeric_limits<float>::infinity();
    std::vector<std::int64_t> counts(class_of(endless) + 1);
    std::vector<float> demerits(pool.size());
    // A row's only columns may be dear ones that heuristic pricing would not find again.
    std::vector<float> least(rows_.size(), endless);
    for (int column = 0; column < pool.size(); ++column) {
        const bool is_idle = pool.value(column) <= 0 && !pool.is_basic(column);
        demerits[column] = is_idle ? static_cast<float>(reduced_cost(column)) : 0;
        ++counts[class_of(demerits[column])];
        for (const Step step : pool.steps(column)) {
            if (const int row = row_of(step); row >= 0) least[row] = std::min(least[row], demerits[column]);
        }
    }
    team().add_up(counts);
    team().combine(
        std::span(least), [](float a, float b) { return std::min(a, b); }, endless);
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    constexpr int spare_columns = 50;
    const auto wanted = static_cast<std::int64_t>(columns_per_row * row_count()) + spare_columns;
    const auto worst = std::ranges::upper_bound(counts, wanted) - counts.begin();
    pool.retain([&](int column) {
        const auto is_best_for = [&](Step step) {
            return row_of(step) >= 0 && least[row_of(step)] == demerits[column];
        };
        return class_of(demerits[column]) <= worst || std::ranges::any_of(pool.steps(column), is_best_for);
    });
}

void MasterProblem::spread_over(Team members) {
    if (!members.leads()) pool = {};
    stretches = Stretches(std::move(members));
}

void MasterProblem::fix(const Column& column) {
    for (const Step step : column.pairing.steps) {
        if (step.operated() && scope.legs[step.leg()] != LegState::lookahead) scope.legs[step.leg()] = LegState::closed;
    }
    scope.charge(column);
}

void MasterProblem::contract(std::vector<LegId> next) {
    scope.forced_next = std::move(next);
    for (const LegId leg : scope.forced_next) {
        if (leg != no_leg) scope.legs[leg] = LegState::chained;
    }
    scope_changed();
    chained_duals_.assign(scope.legs.size(), 0);
    for (const LegId row : rows_) {
        scope.for_each_in_chain(row, [&](LegId leg) {
            if (leg != row) duals.legs[row] += chained_duals_[leg] = std::exchange(duals.legs[leg], 0);
        });
    }
}

void MasterProblem::expand() {
    for (const LegId row : rows_) {
        scope.for_each_in_chain(row, [&](LegId leg) {
            if (leg != row) duals.legs[row] -= duals.legs[leg] = chained_duals_[leg];
        });
    }
    std::ranges::replace(scope.legs, LegState::chained, LegState::open);
    scope.forced_next.clear();
    chained_duals_.clear();
    scope_changed();
}

void MasterProblem::scope_changed() {
    rows_ = scope.rows();
    row_of_.assign(scope.legs.size(), -1);
    for (std::size_t row = 0; row < rows_.size(); ++row) row_of_[rows_[row]] = static_cast<int>(row);
    has_lookahead_ = std::find(scope.legs.begin(), scope.legs.end(), LegState::lookahead) != scope.legs.end();
    forced_previous_.assign(scope.forced_next.size(), no_leg);
    for (LegId leg = 0; leg < static_cast<LegId>(scope.forced_next.size()); ++leg) {
        if (scope.forced_next[leg] != no_leg) forced_previous_[scope.forced_next[leg]] = leg;
    }
    const Booking booking(Activity::pool);
    pool.retain([this](int column) { return admits(pool.steps(column)); });
}

}  // namespace crewpair
