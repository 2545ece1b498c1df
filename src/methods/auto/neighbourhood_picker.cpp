#include "methods/auto/neighbourhood_picker.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

#include "method_parts/annealing.hpp"

namespace crewpair {

NeighbourhoodPicker::NeighbourhoodPicker(const MasterProblem& root, Solution plan)
    : root_(root),
      calls_(root.instance().airport_names.size()),
      picked_(root.instance().legs.size()),
      deadheaded_(root.instance().legs.size()),
      support_(root.instance().legs.size()),
      beginning_with_(root.instance().legs.size()),
      flows_(root.instance().leg_count(), flows_of(root)) {
    set_plan(std::move(plan));
    for (const Leg& leg : root.instance().legs) ++calls_[leg.origin];
    const Cost scale = overhead_scale(root.instance());
    for (int column = 0; column < root.pool.size(); ++column) {
        beginning_with_[std::ranges::find_if(root.pool.steps(column), &Step::operated)->leg()].push_back(column);
        if (root.reduced_cost(column) < 0.5 * scale) {
            for (const Step step : root.pool.steps(column))
                deadheaded_[step.leg()] = deadheaded_[step.leg()] || !step.operated();
        }
        if (root.pool.value(column) < 0.01) continue;
        for (const Step step : root.pool.steps(column)) {
            if (step.operated()) support_[step.leg()].push_back(column);
        }
    }
}

void NeighbourhoodPicker::set_plan(Solution plan) {
    plan_ = std::move(plan);
    operators_ = operators(root_.instance(), plan_);
    room_ = root_.scope;
    room_.legs = {};
    for (const Column& column : plan_) room_.charge(column);
    // What a plan pays above a quota falls on all the pairings that use it.
    const auto blame = [&](const Column& column) {
        Cost share = 0;
        for (const auto [quota, amount] : column.quotas) {
            const double excess = -room_.quota_room[quota];
            if (excess > 0)
                share += root_.quota_price(quota) * excess * amount / (root_.scope.quota_room[quota] + excess);
        }
        return share;
    };
    std::vector<Cost> per_leg(plan_.size());
    std::ranges::transform(plan_, per_leg.begin(), [&](const Column& column) {
        return (root_.reduced_cost(column) + blame(column)) / operated_legs(column);
    });
    const Cost least = 1e-3 * overhead_scale(root_.instance());
    waste_so_far_.clear();
    Cost sum = 0;
    for (const LegId leg : root_.rows()) {
        const int owner = operators_[leg];
        sum += least + std::max(0.0, owner < 0 ? root_.greatest_dual(leg) - root_.duals.legs[leg] : per_leg[owner]);
        waste_so_far_.push_back(sum);
    }
}

LegId NeighbourhoodPicker::pick_centre(Random& random) const {
    constexpr double odds_if_picked = 0.01;
    while (true) {
        const auto row = std::ranges::lower_bound(waste_so_far_, random.unit() * waste_so_far_.back());
        const LegId leg = root_.rows()[row - waste_so_far_.begin()];
        if (!picked_[leg] || random.chance(odds_if_picked)) return leg;
    }
}

std::vector<int> NeighbourhoodPicker::rank_by_distance(Tie tie, LegId centre, int size, Random& random) const {
    const Instance& instance = root_.instance();
    const Minutes now = instance.legs[centre].departure + random.between(-minutes_per_day / 2, minutes_per_day / 2);
    const BaseId other_base = random.between(0, instance.base_count() - 1);
    const BaseId own_base = operators_[centre] >= 0 ? plan_[operators_[centre]].pairing.base : other_base;
    // Calling at a quiet airport of the centre's pairing says more than calling at a hub.
    std::vector<double> remoteness(instance.airport_names.size(), 1);
    if (tie == Tie::region) {
        const std::vector<Step> alone{Step::operate(centre)};
        for (const Step step : operators_[centre] >= 0 ? plan_[operators_[centre]].pairing.steps : alone) {
            for (const AirportId airport : {instance.legs[step.leg()].origin, instance.legs[step.leg()].destination}) {
                remoteness[airport] = std::sqrt(static_cast<double>(calls_[airport]) / instance.leg_count()) / 2;
            }
        }
    }
    std::vector<std::pair<double, int>> ranked;
    for (const Column& column : plan_) {
        double distance = infinity;
        for (const Step step : column.pairing.steps) {
            const Leg& leg = instance.legs[step.leg()];
            distance = std::min(distance, (std::abs(leg.departure - now) + minutes_per_day / 2.0) *
                                              std::min(remoteness[leg.origin], remoteness[leg.destination]));
        }
        if (tie == Tie::base && column.pairing.base != own_base && column.pairing.base != other_base) distance *= 5;
        ranked.emplace_back(distance * (1 + 0.3 * random.unit()), ranked.size());
    }
    if (operators_[centre] >= 0) ranked[operators_[centre]].first = 0;
    std::priority_queue nearest(std::greater<>{}, std::move(ranked));
    std::vector<int> order;
    for (; size > 0 && !nearest.empty(); nearest.pop())
        size -= operated_legs(plan_[order.emplace_back(nearest.top().second)]);
    return order;
}

std::vector<int> NeighbourhoodPicker::grow_along_relaxation(LegId centre, int size, Random& random) const {
    const int wanted = size;
    std::vector<double> pull(plan_.size());
    std::vector<bool> inside(plan_.size());
    std::priority_queue<std::pair<double, int>> queue;
    const auto spread_from = [&](LegId leg) {
        for (const int column : support_[leg]) {
            const auto steps = root_.pool.steps(column);
            const double strength =
                root_.pool.value(column) * (0.5 + random.unit()) / static_cast<double>(steps.size());
            for (const Step step : steps) {
                const int owner = operators_[step.leg()];
                if (!step.operated() || owner < 0 || inside[owner]) continue;
                pull[owner] += strength / std::sqrt(operated_legs(plan_[owner]));
                queue.emplace(pull[owner], owner);
            }
        }
    };
    spread_from(centre);
    if (operators_[centre] >= 0) queue.emplace(infinity, operators_[centre]);
    std::vector<int> order;
    while (size > 0 && !queue.empty()) {
        const int next = queue.top().second;
        queue.pop();
        if (inside[next]) continue;
        inside[next] = true;
        order.push_back(next);
        size -= operated_legs(plan_[next]);
        for (const Step step : plan_[next].pairing.steps) {
            if (step.operated()) spread_from(step.leg());
        }
    }
    if (size <= 0) return order;
    for (const int index : rank_by_distance(Tie::region, centre, wanted, random)) {
        if (!inside[index]) order.push_back(index);
    }
    return order;
}

Neighbourhood NeighbourhoodPicker::pick(Tie tie, int size, Random& random) {
    size = std::max(size, 1);
    const LegId centre = pick_centre(random);
    Neighbourhood neighbourhood;
    neighbourhood.seed = random.next();
    LegId first = centre;
    LegId last = centre;
    for (const int index : tie == Tie::relaxation ? grow_along_relaxation(centre, size, random)
                                                  : rank_by_distance(tie, centre, size, random)) {
        if (size <= 0) break;
        for (const Step step : plan_[index].pairing.steps) picked_[step.leg()] = picked_[step.leg()] || step.operated();
        neighbourhood.current.push_back(plan_[index]);
        size -= operated_legs(plan_[index]);
        first = std::min(first, plan_[index].pairing.steps.front().leg());
        last = std::max(last, plan_[index].pairing.steps.back().leg());
    }
    // A plan of few pairings leaves the rest of the size to uncovered legs.
    const int spare = std::max(size, 0);
    last = std::min<int>(last + spare, root_.instance().leg_count() - 1);
    for (LegId leg = std::max<int>(first - spare, 0); leg <= last; ++leg) {
        if (operators_[leg] < 0 && has_row(root_.scope.legs[leg])) neighbourhood.legs.push_back(leg);
    }
    describe(neighbourhood, 1);
    return neighbourhood;
}

std::vector<Neighbourhood> NeighbourhoodPicker::cut_slabs(const SlabCut& cut, Random& random) const {
    const std::vector<LegId>& rows = root_.rows();
    const auto shift = static_cast<std::int64_t>(cut.shift * root_.row_count());
    std::vector<Neighbourhood> slabs(cut.count);
    const auto slab_of = [&](LegId leg) -> Neighbourhood& {
        const std::int64_t row = std::ranges::lower_bound(rows, leg) - rows.begin();
        return slabs[(row + shift) % root_.row_count() * cut.count / root_.row_count()];
    };
    for (const Column& column : plan_) {
        const auto& steps = column.pairing.steps;
        slab_of(std::midpoint<int>(steps.front().leg(), steps.back().leg())).current.push_back(column);
    }
    for (const LegId leg : rows) {
        if (operators_[leg] < 0) slab_of(leg).legs.push_back(leg);
    }
    if (cut.leaves_ends_out) slabs.erase(slabs.begin());
    std::erase_if(slabs, [](const Neighbourhood& slab) { return slab.current.empty() && slab.legs.empty(); });
    for (Neighbourhood& slab : slabs) {
        slab.seed = random.next();
        describe(slab, 1.0 / static_cast<double>(slabs.size()));
    }
    return slabs;
}

void NeighbourhoodPicker::describe(Neighbourhood& neighbourhood, double share) const {
    neighbourhood.room = room_;
    for (std::vector<double>* limits :
         {&neighbourhood.room.credit_room, &neighbourhood.room.credit_need, &neighbourhood.room.quota_room}) {
        for (double& room : *limits) room *= share;
    }
    for (const Column& column : neighbourhood.current) {
        neighbourhood.room.charge(column, -1);
        const auto& steps = column.pairing.steps;
        for (std::size_t i = 0; i < steps.size(); ++i) {
            if (steps[i].operated()) neighbourhood.legs.push_back(steps[i].leg());
            if (i == 0) continue;
            const auto flow = static_cast<float>(flows_.between(steps[i - 1], steps[i]));
            neighbourhood.agreement.push_back({steps[i - 1], steps[i], flow});
        }
    }
    std::vector<LegId>& legs = neighbourhood.legs;
    std::ranges::sort(legs);
    std::vector<bool> inside(root_.instance().legs.size());
    for (const LegId leg : legs) inside[leg] = true;
    neighbourhood.base_duals = root_.duals.bases;
    neighbourhood.quota_duals = root_.duals.quotas;
    for (const LegId leg : legs) {
        neighbourhood.leg_duals.push_back(root_.duals.legs[leg]);
        for (const int column : beginning_with_[leg]) {
            const auto is_inside = [&](Step step) { return !step.operated() || inside[step.leg()]; };
            if (std::ranges::all_of(root_.pool.steps(column), is_inside))
                neighbourhood.known.append(root_.pool, column);
        }
    }
    for (LegId leg = legs.front(); leg <= legs.back(); ++leg) {
        if (deadheaded_[leg]) neighbourhood.deadheads.push_back(leg);
    }
}

}  // namespace crewpair
