#include "methods/auto/month_relaxation.hpp"

#include <algorithm>

#include "master/dual_repair.hpp"
#include "master/soft_rows.hpp"
#include "method_parts/coverage.hpp"
#include "method_parts/proof_duals.hpp"
#include "method_parts/rounding.hpp"
#include "method_parts/separation.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// The month's relaxation, and its proofs.
struct RelaxationTuning {
    int iterations = 50;
    /// The duals' centre moves with each solve. After fine pricing, which is dear, a second one pays.
    int solves_per_fine_round = 2;
    int first_rounds = 6;
    /// The weight of the last round's duals in their moving average.
    double weight_of_last = 0.5;
    /// Rounds end early once there is room for so many times the loss that a proof must expect.
    double room_by_loss = 3;
    /// Of the room that is then left, a proof gives up this share, if that lies between these shares of the whole
    /// value.
    double share_of_room = 0.65;
    double least_margin = 2e-4;
    double largest_margin = 5e-3;
    /// However small that margin, it may give up this share for speed. More rounds cost less than a flooded exact
    /// search.
    double latitude_of_first_try = 1e-3;
    /// A round of cuts changes the LP little and finds few columns, so its solve goes further, and with a longer
    /// proximal step.
    int iterations_under_cuts = 300;
    double proximal_step_under_cuts = 1;
    int rows_per_new_cut = 15;
    /// A cut without a price may be needed again, so it is dropped only with these odds.
    double odds_of_dropping = 0.5;
    /// The duals creep, so what one move gained stands for several more.
    double moves_ahead = 3;
    int most_exact_rounds = 4;
    /// In the first, a task may reduce the duals by this share of what the margin has cost.
    double dual_reduction_by_margin = 0.15;
    /// Up to here, the simplex method reaches the LP value sooner than first-order iterations come near it.
    int most_rows_proven_exactly = 400;
    /// Most of so many early rounds keep to a model's clusters.
    int aggregated_rounds = 20;
    int most_simplex_rounds = 1000;
    /// Among thousands of duals, one is always on its way.
    int rows_per_stray = 2000;
};
CREWPAIR_TUNING(RelaxationTuning, root_tuning, iterations, solves_per_fine_round, first_rounds, weight_of_last,
                room_by_loss, share_of_room, least_margin, largest_margin, latitude_of_first_try, iterations_under_cuts,
                proximal_step_under_cuts, rows_per_new_cut, odds_of_dropping, moves_ahead, most_exact_rounds,
                dual_reduction_by_margin, most_rows_proven_exactly, aggregated_rounds, most_simplex_rounds,
                rows_per_stray);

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
      generation_(search.context(), master_, seed) {
    generation_.sweep = Sweep::sampled;
}

MonthRelaxation::MonthRelaxation(Search& search, MasterProblem master, std::uint64_t seed)
    : search_(search), master_(std::move(master)), generation_(search.context(), master_, seed) {}

void MonthRelaxation::solve() {
    generation_.solve_and_smooth(master_.scope.cuts.empty() ? root_tuning.iterations
                                                            : root_tuning.iterations_under_cuts);
}

void MonthRelaxation::offer_rounding() {
    Solution rounded;
    complete_greedily(search_.context().appraiser(), master_, rounded);
    search_.offer(rounded);
}

void MonthRelaxation::start() {
    for (int round = 0; round < root_tuning.first_rounds && !search_.done(); ++round) {
        search_.report_step();
        price_early(PricingLevel::quick);
        solve();
        if (round == 0) offer_rounding();
    }
    close_uncoverable_legs(generation_);
    generation_.solve(root_tuning.iterations);
}

void MonthRelaxation::restore(const MasterState& state) {
    master_.scope.legs = state.legs;
    master_.scope_changed();
    state.restore(search_.context().appraiser(), master_);
    master_.value = master_.dual_value();
}

/// The rounds in between are free, so that a wrong link cannot leave a leg without columns.
Round MonthRelaxation::price_early(PricingLevel level) {
    if (++early_rounds_ % 4 != 0 && early_rounds_ < root_tuning.aggregated_rounds)
        generation_.settings.cluster_next = links_;
    Round found = generation_.price(level);
    generation_.settings.cluster_next.clear();
    return found;
}

void MonthRelaxation::average_duals() {
    if (!mean_) mean_ = master_.duals;
    for (const auto part : {&Duals::legs, &Duals::bases, &Duals::quotas}) {
        std::ranges::transform((*mean_).*part, master_.duals.*part, ((*mean_).*part).begin(),
                               [](Cost mean, Cost last) { return std::lerp(mean, last, root_tuning.weight_of_last); });
    }
}

std::optional<double> MonthRelaxation::margin_for(Cost wanted_bound) const {
    const Cost spare = estimate() - wanted_bound - loss_by_infeasibility_ * infeasibility_;
    const double margin = root_tuning.share_of_room * spare / std::max(1.0, master_.value);
    return mean_ && margin > root_tuning.least_margin ? std::optional(std::min(root_tuning.largest_margin, margin))
                                                      : std::nullopt;
}

void MonthRelaxation::converge(const Convergence& goal) {
    const auto [level, tolerance, rounds, time_share, wanted_bound] = goal;
    const int solves =
        level == PricingLevel::quick || !master_.scope.cuts.empty() ? 1 : root_tuning.solves_per_fine_round;
    std::optional<double> first_distance;
    mean_.reset();
    for (int round = 0; round < rounds && !search_.done() && !search_.is_late(time_share); ++round) {
        search_.report_step();
        const Round found = price_early(level);
        for (int count = 0; count < solves; ++count) solve();
        average_duals();
        infeasibility_ = found.infeasibility;
        const Cost unsettled = found.infeasibility + root_tuning.moves_ahead * master_.proximal_steps.ascent();
        const bool held = master_.proximal_steps.violated_rows() > 2 * tolerance * master_.row_count();
        const Cost target = tolerance * std::abs(master_.value);
        search_.note_estimate(estimate());
        if (!held && unsettled <= target) return;
        if (estimate() - wanted_bound > root_tuning.room_by_loss * loss_by_infeasibility_ * infeasibility_ &&
            margin_for(wanted_bound))
            return;
        search_.note_share_done((round + 1.0) / rounds);
        if (target <= 0 || unsettled <= target) continue;
        // What is unsettled falls by about the same factor in each round.
        const double distance = std::log(unsettled / target);
        first_distance = std::max(distance, first_distance.value_or(0));
        search_.note_share_done(1 - distance / *first_distance);
    }
}

bool MonthRelaxation::renew_cuts() {
    std::vector<Cut> cuts =
        find_violated_cuts(master_, 1 + master_.row_count() / root_tuning.rows_per_new_cut, generation_.random);
    if (cuts.empty()) return false;
    std::vector<Cost> prices(cuts.size());
    for (std::size_t cut = 0; cut < master_.scope.cuts.size(); ++cut) {
        const Cost price = master_.duals.quotas[master_.instance().quota_count() + cut];
        if (price <= 0 && generation_.random.chance(root_tuning.odds_of_dropping)) continue;
        cuts.push_back(master_.scope.cuts[cut]);
        prices.push_back(price);
    }
    master_.set_cuts(std::move(cuts), prices);
    master_.proximal_steps.set_least_step(root_tuning.proximal_step_under_cuts);
    is_solved_ = false;
    mean_.reset();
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
    generation_.solve(root_tuning.iterations);
    for (int round = 0; !is_solved_ && round < root_tuning.most_simplex_rounds && !search_.done(); ++round) {
        search_.report_step();
        const Round found = generation_.price(PricingLevel::exact);
        const bool is_open = found.added > 0 || found.fees_raised > 0 || master_.proximal_steps.violated_rows() > 0;
        if (found.added == 0 || !search_.proof()) offer_proof(found);
        is_solved_ = !is_open && !search_.context().must_stop();
        generation_.solve(root_tuning.iterations);
    }
    generation_.simplex_rows = usual_rows;
    search_.note_estimate(estimate());
}

Cost MonthRelaxation::uncertainty() const {
    if (is_solved_) return 0;
    const bool is_short_of_cover =
        master_.proximal_steps.violated_rows() > master_.row_count() / root_tuning.rows_per_stray;
    return is_short_of_cover ? infinity : root_tuning.moves_ahead * master_.proximal_steps.ascent();
}

bool MonthRelaxation::prove(double margin, Cost least_bound) {
    if (master_.row_count() <= root_tuning.most_rows_proven_exactly) {
        prove_exactly();
        return true;
    }
    const Duals solved = master_.duals;
    const ProximalSteps proximal_steps = master_.proximal_steps;
    // Each round's duals suit its pool, and their mean has about half the violations.
    if (mean_) master_.duals = *mean_;
    const Cost latitude = std::isfinite(least_bound) ? root_tuning.latitude_of_first_try * master_.value : 0;
    const Cost given_up = lower_duals_for_proof(generation_, margin, latitude);
    const auto is_in_reach = [&] { return master_.dual_value() + settled_cost(master_) > least_bound; };
    const bool is_tried = is_in_reach();
    if (!is_tried && infeasibility_ > 0)
        loss_by_infeasibility_ = (master_.value - given_up - master_.dual_value()) / infeasibility_;
    for (int round = 0; is_tried && round < root_tuning.most_exact_rounds && !search_.done(); ++round) {
        search_.report_step();
        generation_.settings.dual_reduction_limit =
            round == 0 ? root_tuning.dual_reduction_by_margin * std::max(given_up, latitude) : 0;
        const Cost lost = offer_proof(generation_.price(PricingLevel::exact)).value_or(infinity);
        generation_.settings.dual_reduction_limit = 0;
        repair_duals(master_);
        const bool falls_short = search_.progress().bound < least_bound && is_in_reach();
        if (lost < given_up / 4 && !falls_short) break;
    }
    master_.duals = solved;
    master_.proximal_steps = proximal_steps;
    if (!search_.done()) generation_.solve(root_tuning.iterations);
    return is_tried;
}

}  // namespace crewpair
