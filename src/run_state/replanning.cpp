#include "run_state/replanning.hpp"

#include <algorithm>

#include "method_parts/solution.hpp"
#include "model/hand_over.hpp"

namespace crewpair {

Instance open_part(const Instance& instance, const Plan& locked, const WrittenPlan& published, Cost change_price) {
    Instance open = instance;
    Commitments commitments;
    // An Appraiser takes a while to build under house rules.
    for (const Column& column : locked.empty() ? Solution() : appraise_all(Appraiser(instance), locked)) {
        commitments.locked_cost += column.cost;
        for (const auto [quota, amount] : column.quotas) {
            const auto [kind, item] = open.quota_at(quota);
            if (kind == Quota::Kind::house_rule) open.house.plan_limits[item].most -= amount;
            if (kind == Quota::Kind::trip_mix) open.mix[item].most -= amount;
        }
    }
    hand_over(open, locked);
    if (change_price > 0) {
        commitments.change_price = change_price;
        commitments.published = to_plan(usable_part(Appraiser(open), published));
        std::stable_sort(
            commitments.published.begin(), commitments.published.end(),
            [](const Pairing& a, const Pairing& b) { return a.steps.front().code < b.steps.front().code; });
    }
    open.commitments = std::move(commitments);
    return open;
}

}  // namespace crewpair
