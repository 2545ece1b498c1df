#include "method_parts/solution.hpp"

#include <algorithm>

#include "checker/checker.hpp"
#include "model/base_penalty.hpp"

namespace crewpair {
namespace {

int required_legs(const Instance& instance, const Column& column) {
    const auto& steps = column.pairing.steps;
    return static_cast<int>(std::count_if(steps.begin(), steps.end(), [&](Step step) {
        return step.operated() && instance.legs[step.leg()].cover == Cover::required;
    }));
}

double amount_of(const Column& column, int quota) {
    const auto use = std::ranges::find(column.quotas, quota, &QuotaUse::quota);
    return use == column.quotas.end() ? 0 : use->amount;
}

}  // namespace

Load load_of(const Instance& instance, const Solution& solution) {
    Load load(instance.base_count() + instance.quota_count());
    for (const Column& column : solution) add_load(instance, column, 1, load);
    return load;
}

void add_load(const Instance& instance, const Column& column, double sign, Load& load) {
    load[column.pairing.base] += sign * column.credit;
    for (const auto [quota, amount] : column.quotas) load[instance.base_count() + quota] += sign * amount;
}

Cost load_cost(const Instance& instance, std::span<const double> load) {
    Cost cost = 0;
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        cost += base_penalty(instance.costs, instance.bases[base].credit_minimum, instance.bases[base].credit_limit,
                             load[base]);
    }
    for (int quota = 0; quota < instance.quota_count(); ++quota) {
        cost += instance.quota_price(quota) *
                std::max(0.0, load[instance.base_count() + quota] - instance.quota_limit(quota));
    }
    return cost;
}

int operated_legs(const Column& column) {
    const auto& steps = column.pairing.steps;
    return static_cast<int>(std::count_if(steps.begin(), steps.end(), [](Step step) { return step.operated(); }));
}

Cost penalty_saved(const Instance& instance, const Column& column) {
    return instance.costs.uncovered * required_legs(instance, column);
}

int count_uncovered(const Instance& instance, const Solution& solution) {
    auto uncovered = std::count_if(instance.legs.begin(), instance.legs.end(),
                                   [](const Leg& leg) { return leg.cover == Cover::required; });
    for (const Column& column : solution) uncovered -= required_legs(instance, column);
    return static_cast<int>(uncovered);
}

Cost uncovered_penalty(const Instance& instance, const Solution& solution) {
    return instance.costs.uncovered * count_uncovered(instance, solution);
}

Cost total_cost(const Instance& instance, const Solution& solution) {
    Cost cost = instance.commitments.locked_cost + load_cost(instance, load_of(instance, solution));
    for (const Column& column : solution) cost += column.cost;
    return cost + uncovered_penalty(instance, solution);
}

void shed_excess(const Instance& instance, Solution& solution) {
    for (int quota = 0; quota < instance.quota_count(); ++quota) {
        if (!instance.is_hard(quota)) continue;
        double excess = load_of(instance, solution)[instance.base_count() + quota] - instance.quota_limit(quota);
        while (excess > Expression::tolerance) {
            const auto loss_per_unit = [&](const Column& column) {
                const double freed = std::min(excess, amount_of(column, quota));
                return freed > 0 ? (penalty_saved(instance, column) - column.cost) / freed : infinity;
            };
            const auto victim = std::ranges::min_element(solution, {}, loss_per_unit);
            // Locked pairings alone may pass the limit.
            if (victim == solution.end() || loss_per_unit(*victim) == infinity) break;
            excess -= amount_of(*victim, quota);
            solution.erase(victim);
        }
    }
}

std::vector<int> operators(const Instance& instance, const Solution& solution) {
    std::vector<int> owner(instance.legs.size(), -1);
    for (std::size_t index = 0; index < solution.size(); ++index) {
        for (const Step step : solution[index].pairing.steps) {
            if (step.operated()) owner[step.leg()] = static_cast<int>(index);
        }
    }
    return owner;
}

Plan to_plan(const Solution& solution) {
    Plan plan;
    for (const Column& column : solution) plan.push_back(column.pairing);
    std::sort(plan.begin(), plan.end(), [](const Pairing& a, const Pairing& b) {
        if (a.base != b.base) return a.base < b.base;
        return std::lexicographical_compare(a.steps.begin(), a.steps.end(), b.steps.begin(), b.steps.end(),
                                            [](Step x, Step y) { return x.code < y.code; });
    });
    return plan;
}

Solution appraise_all(const Appraiser& appraiser, const Plan& plan) {
    Solution solution;
    for (const Pairing& pairing : plan) {
        if (auto column = appraiser.appraise(pairing)) solution.push_back(std::move(*column));
    }
    return solution;
}

Solution usable_part(const Appraiser& appraiser, const WrittenPlan& written) {
    const Instance& instance = appraiser.instance();
    const Checker checker(instance);
    std::vector<bool> operated(instance.legs.size());
    Solution solution;
    for (const WrittenPairing& named : written) {
        Verdict verdict;
        Pairing pairing = checker.resolve(named, verdict.violations);
        if (verdict.violations.empty()) checker.judge(named.name, pairing, verdict);
        const auto& steps = pairing.steps;
        const auto operates = [](Step step) { return step.operated(); };
        const auto clashes = [&](Step step) { return step.operated() && operated[step.leg()]; };
        if (!verdict.violations.empty() || std::none_of(steps.begin(), steps.end(), operates) ||
            std::any_of(steps.begin(), steps.end(), clashes))
            continue;
        for (const Step step : steps) operated[step.leg()] = operated[step.leg()] || step.operated();
        solution.push_back(appraiser.appraise_legal(std::move(pairing)));
    }
    return solution;
}

}  // namespace crewpair
