#include "run_state/uncovered_reasons.hpp"

#include <algorithm>
#include <utility>

#include "checker/examination.hpp"
#include "method_parts/coverage.hpp"
#include "method_parts/solution.hpp"

namespace crewpair {
namespace {

/// Calls `found` with pairings of the scope that operate these legs. Returns the legs that none operates.
std::optional<std::vector<LegId>> hopeless_among(const Instance& instance, const Scope& scope,
                                                 const std::vector<LegId>& legs, const Deadline& deadline,
                                                 const std::function<void(const std::vector<Column>&)>& found) {
    Workforce workforce(instance);
    return find_uncoverable_legs({instance, workforce, deadline}, scope, legs, found);
}

/// What the pairing could add to the plan's cost, at most.
Cost worst_cost(const Instance& instance, const Column& column) {
    const Costs& costs = instance.costs;
    Cost cost = column.cost;
    if (instance.bases[column.pairing.base].credit_limit < infinity) {
        cost += costs.base_penalty_steps * costs.base_excess_per_hour * column.credit / minutes_per_hour;
    }
    for (const auto [quota, amount] : column.quotas) cost += instance.quota_price(quota) * amount;
    return cost;
}

}  // namespace

std::vector<UncoveredReason> UncoveredReasons::of(const std::vector<LegId>& legs, const Deadline& deadline,
                                                  bool is_final) {
    // Whether a leg is worth covering depends on the rest of the plan.
    if (is_final && std::exchange(settled_for_, legs) != legs)
        std::erase_if(known_, [](const auto& entry) { return entry.second > UncoveredReason::no_way_home; });
    if (inquiry_ != nullptr) known_.insert(inquiry_->known().begin(), inquiry_->known().end());
    std::vector<LegId> unknown;
    for (const LegId leg : legs) {
        if (!known_.contains(leg)) note_bar(leg, rule_barring_any_duty(instance_, leg));
        if (!known_.contains(leg)) unknown.push_back(leg);
    }
    constexpr std::ptrdiff_t legs_for_each_stray = 500;
    const auto required = std::count_if(instance_.legs.begin(), instance_.legs.end(),
                                        [](const Leg& leg) { return leg.cover == Cover::required; });
    const bool is_unfinished = std::ssize(unknown) > required / legs_for_each_stray;
    // A search that ran out of time would do so again with every plan.
    if (!is_final) std::erase_if(unknown, [&](LegId leg) { return is_unfinished || !tried_.insert(leg).second; });
    if (!unknown.empty() && !deadline.passed()) examine(unknown, legs, deadline, is_final);
    std::vector<UncoveredReason> reasons;
    for (const LegId leg : legs) {
        const auto found = known_.find(leg);
        reasons.push_back(found == known_.end() ? UncoveredReason::not_examined : found->second);
    }
    return reasons;
}

void UncoveredReasons::explain(Verdict& verdict, const Deadline& deadline, bool is_final) {
    verdict.reasons = of(verdict.uncovered, deadline, is_final);
    for (const LegId leg : verdict.uncovered) {
        if (barring_rules_.contains(leg)) verdict.barring_rules[leg] = barring_rules_.at(leg);
    }
}

void UncoveredReasons::note_pairings(const std::vector<Column>& columns, const std::vector<LegId>& uncovered) {
    const auto is_uncovered = [&](Step step) {
        return step.operated() && std::ranges::binary_search(uncovered, step.leg());
    };
    for (const Column& column : columns) {
        const auto& steps = column.pairing.steps;
        const bool pays =
            worst_cost(instance_, column) + commitments_.price_of(column.pairing) < penalty_saved(instance_, column);
        UncoveredReason reason = pays ? UncoveredReason::not_planned : UncoveredReason::cheaper_left_open;
        if (std::ranges::count_if(steps, is_uncovered) < operated_legs(column)) reason = UncoveredReason::contested;
        for (const Step step : steps) {
            if (!is_uncovered(step)) continue;
            UncoveredReason& known = known_.try_emplace(step.leg(), reason).first->second;
            if (reason == UncoveredReason::not_planned || known == UncoveredReason::contested) known = reason;
        }
    }
}

void UncoveredReasons::examine(const std::vector<LegId>& legs, const std::vector<LegId>& uncovered,
                               const Deadline& deadline, bool is_final) {
    const auto note = [&](const std::vector<Column>& columns) { note_pairings(columns, uncovered); };
    Scope scope = Scope::whole(instance_);
    std::vector<LegId> doubtful = legs;
    std::erase_if(doubtful, [this](LegId leg) { return uncoverable_.contains(leg); });
    if (!doubtful.empty())
        note_uncoverable(hopeless_among(instance_, scope, doubtful, deadline, note).value_or(std::vector<LegId>()));
    // Where the first pairing that was found takes a leg from another, a second may do without.
    std::erase_if(doubtful,
                  [this](LegId leg) { return !known_.contains(leg) || known_.at(leg) != UncoveredReason::contested; });
    std::ranges::fill(scope.legs, LegState::closed);
    for (const LegId leg : uncovered) scope.legs[leg] = LegState::open;
    if (!doubtful.empty()) (void)hopeless_among(instance_, scope, doubtful, deadline, note);
    std::vector<LegId> stranded;
    for (const LegId leg : legs) {
        if (!uncoverable_.contains(leg)) continue;
        note_bar(leg, rule_barring_lone_duty(instance_, leg));
        if (!known_.contains(leg)) stranded.push_back(leg);
    }
    if (!stranded.empty()) examine_stranded(stranded, deadline, is_final);
}

void UncoveredReasons::note_bar(LegId leg, std::optional<std::string> rule) {
    if (!rule) return;
    known_[leg] = UncoveredReason::too_long;
    barring_rules_[leg] = std::move(*rule);
}

void UncoveredReasons::foresee(const std::vector<LegId>& uncoverable, const Deadline& deadline) {
    if (inquiry_ == nullptr) return;
    std::vector<LegId> stranded = uncoverable;
    std::erase_if(stranded, [this](LegId leg) {
        return instance_.legs[leg].cover != Cover::required || rule_barring_any_duty(instance_, leg) ||
               rule_barring_lone_duty(instance_, leg);
    });
    inquiry_->begin(stranded, deadline);
}

void UncoveredReasons::examine_stranded(const std::vector<LegId>& legs, const Deadline& deadline, bool is_final) {
    if (inquiry_ == nullptr) {
        std::vector<SharedWork> log;
        return known_.merge(explain_stranded(instance_, {}, legs, deadline, log));
    }
    if (is_final) inquiry_->finish(legs, deadline);
    known_.insert(inquiry_->known().begin(), inquiry_->known().end());
}

void explain_uncovered(const Instance& instance, Verdict& verdict) {
    constexpr double seconds_for_reasons = 10;
    UncoveredReasons(instance).explain(verdict, Deadline(seconds_for_reasons), true);
}

Verdict explained_verdict(const Instance& instance, const WrittenPlan& plan) {
    Verdict verdict = Checker(instance).check(plan);
    explain_uncovered(instance, verdict);
    return verdict;
}

}  // namespace crewpair
