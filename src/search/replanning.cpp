#include "search/replanning.hpp"

#include <algorithm>

#include "model/hand_over.hpp"
#include "solve/solution.hpp"

namespace crewpair {

Instance open_part(const Instance& instance, const Plan& locked, const WrittenPlan& published, Cost change_price) {
    Instance open = instance;
    Commitments commitments;
    for (const Column& column : appraise_all(instance, locked)) commitments.locked_cost += column.cost;
    hand_over(open, locked);
    for (const Pairing& pairing : locked) {
        const int quota = instance.length_quota(pairing.steps);
        if (quota >= 0) --open.mix[quota - instance.availability.crews.size()].most;
    }
    if (change_price > 0) {
        commitments.change_price = change_price;
        commitments.published = to_plan(usable_part(open, published));
        std::stable_sort(
            commitments.published.begin(), commitments.published.end(),
            [](const Pairing& a, const Pairing& b) { return a.steps.front().code < b.steps.front().code; });
    }
    open.commitments = std::move(commitments);
    return open;
}

}  // namespace crewpair
