#include "methods/auto/month_relaxation.hpp"

#include <algorithm>

#include "master/bound.hpp"
#include "solve/coverage.hpp"
#include "solve/rounding.hpp"

namespace crewpair {
namespace {

constexpr int iterations = 100;
constexpr int most_exact_rounds = 4;

}  // namespace

MonthRelaxation::MonthRelaxation(Search& search, std::uint64_t seed)
    : search_(search),
      master_(search.context().instance, Scope::whole(search.context().instance),
              starting_duals(search.context().instance)),
      generation_(search.context(), master_, seed) {}

void MonthRelaxation::start() {
    const auto offer_rounding = [this] {
        Solution rounded;
        complete_greedily(search_.context().appraiser(), master_, rounded);
        search_.offer(rounded);
    };
    for (int round = 0; round < 3 && !search_.done(); ++round) {
        price_early(PricingLevel::quick);
        generation_.solve(iterations);
        if (round == 0) offer_rounding();
    }
    close_uncoverable_legs(generation_);
    count_settled_cost();
    generation_.solve(iterations);
    offer_rounding();
}

void MonthRelaxation::restore(const MasterState& state) {
    master_.scope.legs = state.legs;
    master_.scope_changed();
    state.restore(search_.context().appraiser(), master_);
    master_.value = master_.dual_value();
    count_settled_cost();
}

void MonthRelaxation::count_settled_cost() {
    const Instance& instance = master_.instance();
    settled_cost_ = instance.commitments.locked_cost;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg)
        settled_cost_ += has_row(master_.scope.legs[leg]) ? 0 : instance.penalty(leg);
    if (master_.row_count() == 0) master_.value = master_.scope.penalties(instance);
}

/// The rounds in between are free, so that a wrong link cannot leave a leg without columns.
Round MonthRelaxation::price_early(PricingLevel level) {
    constexpr int aggregated_rounds = 20;
    if (++early_rounds_ % 4 != 0 && early_rounds_ < aggregated_rounds) generation_.settings.cluster_next = links_;
    const Round found = generation_.price(level);
    generation_.settings.cluster_next.clear();
    return found;
}

void MonthRelaxation::converge(PricingLevel level, double tolerance, int rounds, double time_share) {
    for (int round = 0; round < rounds && !search_.done() && !search_.is_late(time_share); ++round) {
        const Round found = price_early(level);
        generation_.solve(iterations);
        // The duals creep, so what one move gained stands for several more.
        const Cost unsettled = found.infeasibility + 3 * master_.strides.ascent();
        const bool held = master_.strides.held_back() > 2 * tolerance * master_.row_count();
        if (!held && unsettled <= tolerance * std::abs(master_.value)) return;
    }
}

void MonthRelaxation::prove(double margin) {
    if (master_.row_count() == 0) return search_.offer_bound(estimate());
    if (generation_.uses_simplex()) {
        constexpr int most_rounds = 1000;
        bool open = true;
        for (int round = 0; open && round < most_rounds && !search_.done(); ++round) {
            const Round found = generation_.price(PricingLevel::exact);
            if (found.bound) search_.offer_bound(*found.bound + settled_cost_);
            open = found.added > 0 || found.floors_lowered > 0 || master_.strides.held_back() > 0;
            generation_.solve(iterations);
        }
        return;
    }
    // The proof works on duals of its own, lowered by the margin and then wherever a known column prices below zero.
    const Duals solved = master_.duals;
    const Strides strides = master_.strides;
    const Cost unshaded = master_.dual_value();
    for (const LegId leg : master_.rows()) {
        master_.duals.legs[leg] -=
            margin * usual_dual_rate(master_.instance()) * master_.instance().legs[leg].duration();
    }
    const Cost given_up = unshaded - master_.dual_value();
    for (const PricingLevel level : {PricingLevel::quick, fine_level(), fine_level()}) {
        repair_duals(master_);
        generation_.price(level, Focus::wide);
    }
    for (int round = 0; round < most_exact_rounds && !search_.done(); ++round) {
        repair_duals(master_);
        const Round found = generation_.price(PricingLevel::exact);
        if (!found.bound) continue;
        search_.offer_bound(*found.bound + settled_cost_);
        if (master_.dual_value() - *found.bound < given_up / 4) break;
    }
    master_.duals = solved;
    master_.strides = strides;
    generation_.solve(iterations);
}

}  // namespace crewpair
