#include "methods/auto/month_relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "master/dual_repair.hpp"
#include "master/soft_rows.hpp"
#include "master/wire_forms.hpp"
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
    int first_rounds = 6;
    /// The weight of the last round's duals in their moving average.
    double weight_of_last = 0.5;
    /// In overhead_scale: the proximal steps with which it goes on from known duals, and from a round of cuts.
    double proximal_step_when_restored = 0.2;
    double proximal_step_under_cuts = 1;
    int rows_per_new_cut = 15;
    /// A cut without a price may be needed again, so it is dropped only with these odds.
    double odds_of_dropping = 0.5;
    /// Exact rounds go on while their shortfalls cost more than so many times the margin.
    int most_exact_rounds = 4;
    double tolerable_loss = 1;
    /// And the heuristic rounds before them may cost so many times the margin.
    double tolerable_repair = 2;
    /// In the first, a task may reduce the duals by this share of what the margin has cost.
    double dual_reduction_by_margin = 0.15;
    /// However small its margin, a first proof may give up this share of the value for speed, and its searches may have
    /// so many labels for each leg. Each further patience takes a quarter of the one, and four times the other.
    double latitude = 1e-3;
    int labels_per_leg = 50;
    int most_patience = 4;
    /// The columns of exact pricing upset the estimate, by which the next steps are chosen.
    int solves_after_proof = 5;
    /// Up to here, the simplex method reaches the LP value sooner than first-order iterations come near it.
    int most_rows_proven_exactly = 400;
    /// Most of so many early rounds keep to a model's clusters.
    int aggregated_rounds = 20;
    int most_simplex_rounds = 1000;
    /// Among thousands of duals, one is always on its way.
    int rows_per_stray = 2000;
};
CREWPAIR_TUNING(RelaxationTuning, root_tuning, iterations, first_rounds, weight_of_last, proximal_step_when_restored,
                proximal_step_under_cuts, rows_per_new_cut, odds_of_dropping, most_exact_rounds, tolerable_loss,
                tolerable_repair, dual_reduction_by_margin, latitude, labels_per_leg, most_patience, solves_after_proof,
                most_rows_proven_exactly, aggregated_rounds, most_simplex_rounds, rows_per_stray);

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
      problem_({search.context(), master_, seed}) {
    generation_.sweep = Sweep::sampled;
}

MonthRelaxation::MonthRelaxation(Search& search, MasterProblem master, std::uint64_t seed)
    : search_(search), master_(std::move(master)), problem_({search.context(), master_, seed}) {}

void MonthRelaxation::offer_rounding() {
    Solution rounded;
    complete_greedily(search_.context().appraiser(), master_, rounded);
    search_.offer(rounded);
}

MonthRelaxation::Packed MonthRelaxation::pack() const {
    return {encode(master_.pool), encode(master_, problem_, mean_, is_solved_, links_, early_rounds_)};
}

void MonthRelaxation::unpack(Packed packed) {
    decode_into(std::move(packed.terms), master_, problem_, mean_, is_solved_, links_, early_rounds_);
    master_.pool = {};
    master_.scope_changed();
    if (!packed.columns.empty()) decode_into(std::move(packed.columns), master_.pool);
}

void MonthRelaxation::work_as_team(const std::function<void()>& work) {
    crewpair::work_as_team(search_.context().workforce, master_, work);
}

void MonthRelaxation::price_early_round() {
    search_.report_step();
    choose_clusters();
    generation_.price(PricingLevel::quick);
    generation_.solve_and_smooth(root_tuning.iterations);
}

void MonthRelaxation::start() {
    for (int round = 1; round < root_tuning.first_rounds && !search_.done(); ++round) price_early_round();
    generation_.has_foreign_duals = false;
    generation_.settings.cluster_next.clear();
    close_uncoverable_legs(generation_);
    generation_.solve(root_tuning.iterations);
}

void MonthRelaxation::restore(const MasterState& state, bool is_foreign) {
    master_.scope.legs = state.legs;
    master_.scope_changed();
    state.restore(search_.context().appraiser(), master_);
    master_.value = master_.dual_value();
    generation_.has_foreign_duals = is_foreign;
    if (!is_foreign) master_.proximal_steps.set_least_step(root_tuning.proximal_step_when_restored);
}

/// The rounds in between are free, so that a wrong link cannot leave a leg without columns.
void MonthRelaxation::choose_clusters() {
    const bool keeps_to_them = ++early_rounds_ % 4 != 0 && early_rounds_ < root_tuning.aggregated_rounds;
    generation_.settings.cluster_next = keeps_to_them ? links_ : std::vector<LegId>();
}

void MonthRelaxation::average_duals() {
    if (!mean_) mean_ = master_.duals;
    for (const auto part : {&Duals::legs, &Duals::bases, &Duals::quotas}) {
        std::ranges::transform((*mean_).*part, master_.duals.*part, ((*mean_).*part).begin(),
                               [](Cost mean, Cost last) { return std::lerp(mean, last, root_tuning.weight_of_last); });
    }
}

void MonthRelaxation::converge(PricingLevel level, int rounds, const std::function<double()>& tolerance,
                               double time_share) {
    mean_.reset();
    const auto goes_on = [&](double share_done) {
        average_duals();
        choose_clusters();
        search_.note_estimate(estimate());
        search_.note_share_done(share_done);
        search_.report_step();
        return !search_.done() && !search_.is_late(time_share);
    };
    choose_clusters();
    if (!search_.done()) problem_.converge({level, rounds, tolerance, goes_on});
    generation_.settings.cluster_next.clear();
    links_.clear();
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
    problem_.solve();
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
    search_.release_news();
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
        if (found.added == 0 || round == 0) offer_proof(found);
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
    return is_short_of_cover ? infinity : problem_.unsettled();
}

bool MonthRelaxation::prove(const ProofAim& aim) {
    if (master_.row_count() <= root_tuning.most_rows_proven_exactly && !master_.stretches.is_spread()) {
        prove_exactly();
        return true;
    }
    const auto [margin, patience, may_wait, least_bound] = aim;
    const Duals solved = master_.duals;
    const ProximalSteps proximal_steps = master_.proximal_steps;
    // Each round's duals suit its pool, and their mean has about half the violations.
    if (mean_) master_.duals = *mean_;
    const Cost latitude = std::ldexp(root_tuning.latitude * master_.value, -2 * patience);
    const Cost given_up = lower_duals_for_proof(generation_, margin, latitude);
    const Cost lost_so_far = master_.value - master_.dual_value();
    const bool waits =
        may_wait && (estimate() - lost_so_far < least_bound ||
                     lost_so_far > given_up + root_tuning.tolerable_repair * std::max(given_up, latitude));
    PricingSettings& settings = generation_.settings;
    settings.labels_per_leg = root_tuning.labels_per_leg << (2 * std::min(patience, root_tuning.most_patience));
    settings.relief = std::max(given_up, latitude) / master_.row_count();
    for (int round = 0; !waits && round < root_tuning.most_exact_rounds && !search_.done(); ++round) {
        search_.report_step();
        settings.dual_reduction_limit =
            round == 0 ? root_tuning.dual_reduction_by_margin * std::max(given_up, latitude) : 0;
        const Cost lost = offer_proof(generation_.price(PricingLevel::exact)).value_or(infinity);
        repair_duals(master_);
        const bool is_just_short =
            search_.progress().bound < least_bound && master_.dual_value() + settled_cost(master_) > least_bound;
        if (lost < root_tuning.tolerable_loss * std::max(given_up, latitude) && !is_just_short) break;
    }
    settings.dual_reduction_limit = 0;
    settings.labels_per_leg = 0;
    master_.duals = solved;
    master_.proximal_steps = proximal_steps;
    for (int solve = 0; solve < root_tuning.solves_after_proof && !search_.done(); ++solve) problem_.solve();
    search_.note_estimate(estimate());
    return !waits;
}

}  // namespace crewpair
