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
    /// The end of a long dive would give up much to meet a limit to the minute.
    int always_cheap_excess_from = 400;
    /// As a share of the cost.
    double significant_gain = 2e-5;
    /// What a size has saved, and its work, fade by this with each batch.
    double memory = 0.85;
    /// So many legs are freed without a gain, within limits that depend on the schedule.
    double patience_legs = 300'000;
};
CREWPAIR_TUNING(ImprovementTuning, improving, fewest_legs, most_legs, parts_for_dives, legs_always_allowed, slab_length,
                sweeps_ahead, always_cheap_excess_from, significant_gain, memory, patience_legs);

}  // namespace

Improvement::Improvement(Search& search, MonthRelaxation& relaxation, std::uint64_t seed,
                         double legs_freed_without_gain)
    : search_(search),
      relaxation_(relaxation),
      root_(relaxation.master()),
      random_(seed),
      cheap_excess_(root_.instance()),
      plan_(search.plan()),
      legs_freed_at_last_gain_(-legs_freed_without_gain),
      cost_at_last_gain_(search.progress().cost) {
    // The simplex method is quick only on the smallest.
    add_size(smallest(), NeighbourhoodMethod::aggregated);
    for (int legs = smallest(); legs <= largest(); legs *= 2) add_size(legs, NeighbourhoodMethod::dive);
}

int Improvement::smallest() const {
    return std::min(improving.fewest_legs, root_.row_count() / 2 + 1);
}

int Improvement::largest() const {
    const int rows = root_.row_count();
    return std::clamp(std::max(rows / improving.parts_for_dives, std::min(rows, improving.legs_always_allowed)),
                      2 * smallest(), std::max(2 * smallest(), improving.most_legs));
}

void Improvement::add_size(int legs, NeighbourhoodMethod method) {
    sizes_.push_back({legs, method, std::sqrt(std::sqrt(static_cast<double>(legs) / smallest()))});
}

std::size_t Improvement::pick_size() {
    Cost saved = 0;
    double work = 0;
    for (const Size& size : sizes_) {
        saved += size.saved;
        work += size.work;
    }
    // Each size gets work in proportion to what it has saved per leg, and never none.
    const double usual = saved > 0 ? saved / work : 1;
    const auto weight = [&](const Size& size) {
        if (std::getenv("NOBANDIT")) return 1.0 / size.legs / size.work_per_leg;  // LAB
        const double prior = 4.0 * size.legs;
        return ((size.saved + usual * prior) / (size.work + prior) + usual / 5) / size.legs;
    };
    return random_.weighted(sizes_, weight);
}

std::vector<std::size_t> Improvement::pick_sizes() {
    const int batch_legs = std::max(root_.row_count(), 3 * sizes_.back().legs);
    std::vector<std::size_t> chosen;
    for (int legs = 0; legs < batch_legs; legs += sizes_[chosen.back()].legs) chosen.push_back(pick_size());
    // The largest first, so that the ranks finish together.
    std::sort(chosen.rbegin(), chosen.rend());
    return chosen;
}

std::vector<Neighbourhood> Improvement::pick_neighbourhoods(const std::vector<std::size_t>& sizes,
                                                            const Instance& judged_as) {
    constexpr std::array ties{Tie::days, Tie::base, Tie::region, Tie::region, Tie::relaxation, Tie::relaxation};
    NeighbourhoodPicker picker(root_, plan_);
    std::vector<Neighbourhood> neighbourhoods;
    neighbourhoods.reserve(sizes.size());
    for (const std::size_t index : sizes) {
        const Size& size = sizes_[index];
        const Tie tie = ties[random_.between(0, ties.size() - 1)];
        const auto legs = static_cast<int>(size.legs * (0.7 + 0.6 * random_.unit()));
        Neighbourhood& neighbourhood = neighbourhoods.emplace_back(picker.pick(tie, legs, random_));
        neighbourhood.method = size.method;
        neighbourhood.base_excess_per_hour =
            (size.legs >= improving.always_cheap_excess_from ? cheap_excess_ : judged_as).costs.base_excess_per_hour;
    }
    return neighbourhoods;
}

/// Somewhat above every base's dual, so that the LP stays as it is.
void Improvement::set_cheap_excess_price() {
    const Instance& instance = root_.instance();
    const Cost dearest = std::max(0.0, *std::max_element(root_.duals.bases.begin(), root_.duals.bases.end()));
    const Cost per_minute = 1.5 * dearest + 0.3 * overhead_scale(instance) / instance.rules.max_duty_credit;
    cheap_excess_.costs.base_excess_per_hour =
        std::min(instance.costs.base_excess_per_hour, minutes_per_hour * per_minute);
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
    for (Neighbourhood& slab : slabs) {
        slab.method = NeighbourhoodMethod::annealing;
        slab.base_excess_per_hour = instance.costs.base_excess_per_hour;
    }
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
    const Context& context = search_.context();
    set_cheap_excess_price();
    has_cheap_excess_ = !has_cheap_excess_;
    if (std::getenv("NOCHEAP")) { has_cheap_excess_ = false; cheap_excess_.costs = context.instance.costs; }  // LAB
    const Instance& judged_as = has_cheap_excess_ ? cheap_excess_ : context.instance;
    if (!std::getenv("NOHEAT"))  // LAB
    reheating_.advance(legs_freed_without_gain() == 0);
    const Cost tolerance = reheating_.tolerance() * overhead_scale(context.instance);
    if (!reheating_.holds_plan() && total_cost(cheap_excess_, search_.plan()) <= total_cost(cheap_excess_, plan_)) {
        plan_ = search_.plan();
    }
    const std::vector<std::size_t> chosen = pick_sizes();
    const std::vector<Neighbourhood> neighbourhoods = pick_neighbourhoods(chosen, judged_as);
    double work = 0;
    const std::vector<Alternative> alternatives = solve(neighbourhoods, work);

    for (Size& size : sizes_) {
        size.saved *= improving.memory;
        size.work *= improving.memory;
    }
    for (std::size_t i = 0; i < neighbourhoods.size(); ++i) {
        const auto legs = static_cast<double>(neighbourhoods[i].legs.size());
        const Cost saved = merge_into(judged_as, plan_, neighbourhoods[i].current, alternatives[i].pairings, tolerance);
        // One mended penalty must not decide the sizes for long.
        if (tolerance == 0) sizes_[chosen[i]].saved += std::clamp(saved, 0.0, 5 * overhead_scale(context.instance));
        sizes_[chosen[i]].work += legs * sizes_[chosen[i]].work_per_leg;
    }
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
