#include "methods/auto/improvement.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "method_parts/merge.hpp"
#include "methods/auto/neighbourhood_picker.hpp"
#include "platform/tuning.hpp"

namespace crewpair {

namespace {

/// The sizes of neighbourhoods, and when the search of them has stalled.
struct ImprovementTuning {
    int fewest_legs = 100;
    int most_legs = 800;
    /// A batch must have several of the largest, or ranks would wait. So they are a part of the schedule, unless it is
    /// small.
    int parts_for_dives = 4;
    int legs_always_allowed = 500;
    /// A slab is about so many times as long as the longest pairing.
    double slab_length = 1.8;
    /// What a sweep gains stands for so many more.
    double sweeps_ahead = 2;
    /// As a share of the cost.
    double significant_gain = 2e-5;
    /// Solving a neighbourhood takes work in proportion to this power of its legs.
    double work_exponent = 1.25;
    /// So many legs are freed without a gain, within limits that depend on the schedule.
    double patience_legs = 300'000;
};
CREWPAIR_TUNING(ImprovementTuning, improving, fewest_legs, most_legs, parts_for_dives, legs_always_allowed, slab_length,
                sweeps_ahead, significant_gain, work_exponent, patience_legs);

}  // namespace

Improvement::Improvement(Search& search, MonthRelaxation& relaxation, std::uint64_t seed,
                         double legs_freed_without_gain)
    : search_(search),
      relaxation_(relaxation),
      root_(relaxation.master()),
      random_(seed),
      plan_(search.plan()),
      legs_freed_at_last_gain_(-legs_freed_without_gain),
      cost_at_last_gain_(search.progress().cost) {
    // The simplex method is quick only on the smallest.
    sizes_.push_back({smallest(), NeighbourhoodMethod::aggregated});
    for (int legs = smallest(); legs <= largest(); legs *= 2) sizes_.push_back({legs, NeighbourhoodMethod::dive});
}

int Improvement::smallest() const {
    return std::min(improving.fewest_legs, root_.row_count() / 2 + 1);
}

int Improvement::largest() const {
    const int rows = root_.row_count();
    return std::clamp(std::max(rows / improving.parts_for_dives, std::min(rows, improving.legs_always_allowed)),
                      2 * smallest(), std::max(2 * smallest(), improving.most_legs));
}

std::vector<Neighbourhood> Improvement::pick_neighbourhoods() {
    const auto for_equal_work = [](const Size& size) { return std::pow(size.legs, -improving.work_exponent); };
    const int batch_legs = std::max(root_.row_count(), 3 * sizes_.back().legs);
    std::vector<std::size_t> chosen;
    for (int legs = 0; legs < batch_legs; legs += sizes_[chosen.back()].legs)
        chosen.push_back(random_.weighted(sizes_, for_equal_work));
    // The largest first, so that the ranks finish together.
    std::sort(chosen.rbegin(), chosen.rend());

    constexpr std::array ties{Tie::days, Tie::base, Tie::region, Tie::region, Tie::relaxation, Tie::relaxation};
    NeighbourhoodPicker picker(root_, plan_);
    std::vector<Neighbourhood> neighbourhoods;
    for (const std::size_t index : chosen) {
        const Tie tie = ties[random_.between(0, ties.size() - 1)];
        const auto legs = static_cast<int>(sizes_[index].legs * (0.7 + 0.6 * random_.unit()));
        neighbourhoods.emplace_back(picker.pick(tie, legs, random_)).method = sizes_[index].method;
    }
    return neighbourhoods;
}

std::vector<Alternative> Improvement::solve(const std::vector<Neighbourhood>& neighbourhoods, double& work) {
    const Context& context = search_.context();
    std::vector<Alternative> alternatives = context.workforce.reoptimise(neighbourhoods, context.deadline);
    for (std::size_t i = 0; i < neighbourhoods.size(); ++i) {
        relaxation_.add(alternatives[i].discoveries);
        work += alternatives[i].work;
        legs_freed_ += std::max(static_cast<double>(neighbourhoods[i].legs.size()), 1.0);
    }
    return alternatives;
}

double Improvement::sweep() {
    plan_ = search_.plan();
    return sweep_own_plan();
}

double Improvement::take_up(Solution plan, Cost to_beat) {
    plan_ = std::move(plan);
    double work = 0;
    for (Cost before = total_cost(root_.instance(), plan_); !search_.done();) {
        work += sweep_own_plan();
        const Cost cost = total_cost(root_.instance(), plan_);
        if (cost <= to_beat || cost - improving.sweeps_ahead * (std::exchange(before, cost) - cost) >= to_beat) break;
    }
    return work;
}

double Improvement::sweep_own_plan() {
    const Instance& instance = root_.instance();
    const double span = instance.legs[root_.rows().back()].departure - instance.legs[root_.rows().front()].departure;
    // An even number, so that two cores finish together.
    const double pairs = span / (2 * improving.slab_length * instance.largest(&Rules::max_pairing_span));
    const int count = 2 * std::max(1, static_cast<int>(std::lround(pairs)));
    std::vector<Neighbourhood> slabs = NeighbourhoodPicker(root_, plan_).cut_slabs(count, random_);
    for (Neighbourhood& slab : slabs) slab.method = NeighbourhoodMethod::annealing;
    double work = 0;
    Solution replaced;
    Solution pairings;
    const std::vector<Alternative> alternatives = solve(slabs, work);
    for (std::size_t i = 0; i < slabs.size(); ++i) {
        replaced.insert(replaced.end(), slabs[i].current.begin(), slabs[i].current.end());
        pairings.insert(pairings.end(), alternatives[i].pairings.begin(), alternatives[i].pairings.end());
    }
    merge_into(instance, plan_, replaced, pairings);
    offer_plan();
    return work;
}

double Improvement::run_batch() {
    plan_ = search_.plan();
    const std::vector<Neighbourhood> neighbourhoods = pick_neighbourhoods();
    double work = 0;
    const std::vector<Alternative> alternatives = solve(neighbourhoods, work);
    for (std::size_t i = 0; i < neighbourhoods.size(); ++i)
        merge_into(root_.instance(), plan_, neighbourhoods[i].current, alternatives[i].pairings);
    offer_plan();
    return work;
}

void Improvement::offer_plan() {
    search_.offer(plan_);
    const Progress now = search_.progress();
    if (now.cost < cost_at_last_gain_ - improving.significant_gain * (now.cost - now.uncovered_penalty)) {
        cost_at_last_gain_ = now.cost;
        legs_freed_at_last_gain_ = legs_freed_;
    }
}

double Improvement::passes() const {
    return legs_freed_ / root_.row_count();
}

bool Improvement::stalled() const {
    // A small schedule is quick to go over, and its gains come rarely; a tiny one has few plans to try.
    const double rows = root_.row_count();
    const double patience = std::clamp(improving.patience_legs, 10 * rows, std::clamp(rows / 4, 100.0, 300.0) * rows);
    return legs_freed_without_gain() >= patience;
}

}  // namespace crewpair
