#include "methods/auto/month_relaxation.hpp"

#include <algorithm>

#include "master/dual_repair.hpp"
#include "master/soft_rows.hpp"
#include "solve/coverage.hpp"
#include "solve/rounding.hpp"
#include "solve/separation.hpp"

namespace crewpair {
namespace {

constexpr int iterations = 100;
/// A round of cuts changes the LP little and finds few columns, so its solve goes further, and with a longer stride.
constexpr int iterations_under_cuts = 300;
constexpr double stride_under_cuts = 1;
constexpr int rows_per_new_cut = 15;
/// A cut without a price may be needed again, so it is dropped only with these odds.
constexpr double odds_of_dropping = 0.5;
/// The duals creep, so what one move gained stands for several more.
constexpr double moves_ahead = 3;
constexpr int most_exact_rounds = 4;
/// Up to here, the simplex method reaches the LP value sooner than first-order iterations come near it.
constexpr int most_rows_proven_exactly = 400;

/// Without any pairing, each limit is passed by as much as it is now. The price of doing so is then the best one.
Duals prices_of_empty_plan(const MasterProblem& master) {
    Duals prices = master.duals;
    std::ranges::fill(prices.bases, 0);
    std::ranges::fill(prices.quotas, 0);
    const BaseId bases = master.instance().base_count();
    for (const auto& [load, hinge] : soft_rows(master)) {
        if (hinge.sign * hinge.at < 0)
            (load < bases ? prices.bases[load] : prices.quotas[load - bases]) += hinge.sign * hinge.rate;
    }
    return prices;
}

}  // namespace

MonthRelaxation::MonthRelaxation(Search& search, std::uint64_t seed)
    : search_(search),
      master_(search.context().instance, Scope::whole(search.context().instance),
              starting_duals(search.context().instance)),
      generation_(search.context(), master_, seed) {}

MonthRelaxation::MonthRelaxation(Search& search, MasterProblem master, std::uint64_t seed)
    : search_(search), master_(std::move(master)), generation_(search.context(), master_, seed) {}

void MonthRelaxation::solve() {
    generation_.solve(master_.scope.cuts.empty() ? iterations : iterations_under_cuts);
}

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
    generation_.solve(iterations);
    offer_rounding();
}

void MonthRelaxation::restore(const MasterState& state) {
    master_.scope.legs = state.legs;
    master_.scope_changed();
    state.restore(search_.context().appraiser(), master_);
    master_.value = master_.dual_value();
}

/// The rounds in between are free, so that a wrong link cannot leave a leg without columns.
Round MonthRelaxation::price_early(PricingLevel level) {
    constexpr int aggregated_rounds = 20;
    if (++early_rounds_ % 4 != 0 && early_rounds_ < aggregated_rounds) generation_.settings.cluster_next = links_;
    Round found = generation_.price(level);
    generation_.settings.cluster_next.clear();
    return found;
}

void MonthRelaxation::converge(PricingLevel level, double tolerance, int rounds, double time_share) {
    std::optional<double> first_distance;
    for (int round = 0; round < rounds && !search_.done() && !search_.is_late(time_share); ++round) {
        const Round found = price_early(level);
        solve();
        const Cost unsettled = found.infeasibility + moves_ahead * master_.strides.ascent();
        const bool held = master_.strides.held_back() > 2 * tolerance * master_.row_count();
        const Cost target = tolerance * std::abs(master_.value);
        search_.note_estimate(estimate());
        if (!held && unsettled <= target) return;
        search_.note_share_done((round + 1.0) / rounds);
        if (target <= 0 || unsettled <= target) continue;
        // What is unsettled falls by about the same factor in each round.
        const double distance = std::log(unsettled / target);
        first_distance = std::max(distance, first_distance.value_or(0));
        search_.note_share_done(1 - distance / *first_distance);
    }
}

bool MonthRelaxation::renew_cuts() {
    std::vector<Cut> cuts = find_violated_cuts(master_, 1 + master_.row_count() / rows_per_new_cut, generation_.random);
    if (cuts.empty()) return false;
    std::vector<Cost> prices(cuts.size());
    for (std::size_t cut = 0; cut < master_.scope.cuts.size(); ++cut) {
        const Cost price = master_.duals.quotas[master_.instance().quota_count() + cut];
        if (price <= 0 && generation_.random.chance(odds_of_dropping)) continue;
        cuts.push_back(master_.scope.cuts[cut]);
        prices.push_back(price);
    }
    master_.set_cuts(std::move(cuts), prices);
    master_.strides.set_floor(stride_under_cuts);
    is_solved_ = false;
    solve();
    return true;
}

std::optional<Cost> MonthRelaxation::offer_proof(const Round& round) {
    if (!round.shortfalls) return std::nullopt;
    Proof proof = proof_at(master_, *round.shortfalls);
    const Cost lost = master_.dual_value() + settled_cost(master_) - proof.bound;
    search_.offer_proof(std::move(proof));
    return lost;
}

void MonthRelaxation::prove_exactly() {
    if (master_.row_count() == 0) {
        master_.duals = prices_of_empty_plan(master_);
        master_.value = master_.dual_value();
        is_solved_ = true;
        return search_.offer_proof(proof_at(master_, {}));
    }
    const int usual_rows = std::exchange(generation_.simplex_rows, master_.row_count());
    constexpr int most_rounds = 1000;
    generation_.solve(iterations);
    for (int round = 0; !is_solved_ && round < most_rounds && !search_.done(); ++round) {
        const Round found = generation_.price(PricingLevel::exact);
        const bool is_open = found.added > 0 || found.floors_lowered > 0 || master_.strides.held_back() > 0;
        if (found.added == 0 || !search_.proof()) offer_proof(found);
        is_solved_ = !is_open && !search_.context().must_stop();
        generation_.solve(iterations);
    }
    generation_.simplex_rows = usual_rows;
    search_.note_estimate(estimate());
}

Cost MonthRelaxation::uncertainty() const {
    if (is_solved_) return 0;
    // Among thousands of duals, one is always on its way.
    constexpr int rows_per_stray = 2000;
    const bool is_short_of_cover = master_.strides.held_back() > master_.row_count() / rows_per_stray;
    return is_short_of_cover ? infinity : moves_ahead * master_.strides.ascent();
}

void MonthRelaxation::prove(double margin) {
    if (master_.row_count() <= most_rows_proven_exactly) return prove_exactly();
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
        if (offer_proof(found).value_or(infinity) < given_up / 4) break;
    }
    master_.duals = solved;
    master_.strides = strides;
    generation_.solve(iterations);
}

}  // namespace crewpair
