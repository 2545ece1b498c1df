#include "method_parts/subproblem.hpp"

#include <algorithm>
#include <cmath>

#include "method_parts/annealing.hpp"
#include "method_parts/column_fixing.hpp"
#include "method_parts/last_rows.hpp"
#include "method_parts/limit_reserve.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct ConvergenceTuning {
    int iterations = 50;
    /// The duals' centre moves with each solve. After fine pricing, which is dear, a second one pays.
    int solves_per_fine_round = 2;
    /// A round of cuts changes the LP little and finds few columns, so its solve goes further.
    int iterations_under_cuts = 300;
    /// The duals creep, so what one move gained stands for several more.
    double moves_ahead = 3;
    /// In overhead_scale. A short proximal step keeps the first duals sane, but then makes them creep.
    double proximal_growth = 1.15;
    double settled_proximal_step = 0.5;
};
CREWPAIR_TUNING(ConvergenceTuning, converging, iterations, solves_per_fine_round, iterations_under_cuts, moves_ahead,
                proximal_growth, settled_proximal_step);

struct DiveTuning {
    /// Of a solve in a round of annealing.
    int annealing_iterations = 50;
    /// Many small moves of the attraction end better than few large ones, and pricing is the dearer part.
    int rounds_per_pricing = 4;
    /// See LimitReserve::hold.
    double reserve = 0.1;
    /// Annealing ends once there is at most one undecided arc for so many rows.
    int rows_per_undecided = 20;
    /// Or after so many times the rounds that the pull takes to grow. Fixing what is undecided takes longer still.
    double overtime = 2;
    /// On a larger master the fine level takes twice as long as the quick one, and the dive ends no better.
    int most_rows_priced_finely = 4000;
    /// Without annealing, the attraction grows with the steps as it would with so many rounds.
    int slowest_steps = 100;
    /// The share of the first rows that a step fixes at least. The last steps of a large dive have little left to lose.
    double least_step = 0.004;
    double largest_least_step = 0.3;
    /// After a step, up to so many rounds of pricing follow while more than one in so many rows lacks cover, or a solve
    /// gains so many overhead_scale for each row. A small master must come to rest as if it had the fewest rows.
    int patience = 3;
    int rows_per_held_row = 500;
    double unrest = 2e-4;
    int fewest_restful_rows = 400;
    /// The last rows have few ways left, so their fixed arcs are given up once this share of them is left.
    double share_expanded = 0.15;
    /// Of the last rows, which the simplex method solves.
    double fixing_threshold = 0.7;
    /// In a hurry: annealing may take this share of the time. The time that steps need is taken so many times, and one
    /// fixes this share at most.
    double annealing_time_share = 0.6;
    double time_margin = 1.5;
    double largest_step = 0.5;
};
CREWPAIR_TUNING(DiveTuning, diving, annealing_iterations, rounds_per_pricing, reserve, rows_per_undecided, overtime,
                most_rows_priced_finely, slowest_steps, least_step, largest_least_step, patience, rows_per_held_row,
                unrest, fewest_restful_rows, share_expanded, fixing_threshold, annealing_time_share, time_margin,
                largest_step);

struct TeamTuning {
    /// A smaller master may need the simplex method, and its first-order iterations are too short to share.
    int fewest_rows_spread = 1000;
};
CREWPAIR_TUNING(TeamTuning, teaming, fewest_rows_spread);

/// All of Subproblem::make_whole that works by first-order iterations.
class Dive {
public:
    Dive(Subproblem& problem, const DiveSettings& settings)
        : generation_(problem.generation),
          master_(problem.master),
          fixed_(problem.fixed),
          rounds_done_(problem.rounds_annealed),
          settings_(settings),
          reserve_(master_),
          annealing_(master_, settings.loyalty) {}

    DiveEffort run() {
        reserve_.hold(diving.reserve);
        generation_.solve(settings_.iterations);
        anneal();
        const double first_rows = master_.row_count();
        while (goes_on()) {
            const double started = watch_.seconds();
            const int rows = master_.row_count();
            if (fix_likeliest_columns(generation_, share_, settings_.noise, fixed_)) {
                if (master_.is_contracted() && master_.row_count() < diving.share_expanded * first_rows)
                    master_.expand();
                settle();
            } else if (!settings_.must_cover || !find_more_columns()) {
                break;
            }
            report(1 - (1 - annealed_share_) * master_.row_count() / first_rows);
            keep_time((watch_.seconds() - started) / rows, std::max(1, master_.row_count()) / first_rows);
        }
        annealing_.release();
        return effort_;
    }

private:
    [[nodiscard]] bool goes_on() {
        if (master_.is_contracted() && generation_.suits_simplex()) master_.expand();
        return !generation_.suits_simplex() && !generation_.context.must_stop();
    }

    void report(double share_done) {
        ++effort_.steps;
        settings_.on_step(share_done);
    }

    void price_and_solve(int iterations) {
        const bool is_large = master_.row_count() > diving.most_rows_priced_finely;
        generation_.price(is_large ? PricingLevel::quick : generation_.fine_level());
        generation_.solve(iterations);
    }

    void anneal() {
        for (int round = 0; round < std::min(rounds_done_, settings_.rounds); ++round)
            annealing_.reinforce(settings_.rounds);
        while (rounds_done_ < diving.overtime * settings_.rounds && goes_on()) {
            effort_.hurried = master_.team().any(watch_.seconds() > diving.annealing_time_share * settings_.seconds);
            if (effort_.hurried) return;
            const int undecided = annealing_.reinforce(settings_.rounds);
            if (undecided * diving.rows_per_undecided <= master_.row_count()) return;
            rounds_done_++ % diving.rounds_per_pricing == 1 ? price_and_solve(diving.annealing_iterations)
                                                            : generation_.solve(diving.annealing_iterations);
            report(annealed_share_ * rounds_done_ / (diving.overtime * settings_.rounds));
        }
    }

    void settle() {
        if (!goes_on()) return;
        const Cost restful = diving.unrest * overhead_scale(master_.instance()) *
                             std::max(master_.row_count(), diving.fewest_restful_rows);
        reserve_.hold(diving.reserve);
        annealing_.reinforce(std::max(settings_.rounds, diving.slowest_steps));
        generation_.solve(settings_.iterations);
        for (int round = 0; round < diving.patience; ++round) {
            const ProximalSteps& steps = master_.proximal_steps;
            const bool is_held = steps.violated_rows() > master_.row_count() / diving.rows_per_held_row;
            if (!is_held && steps.ascent() < restful) return;
            price_and_solve(settings_.iterations);
        }
    }

    /// Rows are left but no column is in use: they are short of columns, or cheaper left open.
    bool find_more_columns() {
        if (generation_.price(PricingLevel::exact).added == 0 && master_.proximal_steps.violated_rows() == 0)
            return false;
        generation_.solve(settings_.iterations);
        return true;
    }

    /// The rows shrink geometrically, so the steps to come take about as long as 1 / share of this one.
    void keep_time(double seconds_per_row, double open) {
        seconds_per_row_ = seconds_per_row_ == 0 ? seconds_per_row : (seconds_per_row_ + seconds_per_row) / 2;
        const double needed = master_.team().greatest(diving.time_margin * seconds_per_row_ * master_.row_count() /
                                                      std::max(settings_.seconds - watch_.seconds(), 1e-3));
        const double planned = std::max(settings_.share, std::min(diving.largest_least_step, diving.least_step / open));
        share_ = std::max(planned, std::min(needed, diving.largest_step));
        effort_.hurried = effort_.hurried || share_ > planned;
    }

    ColumnGeneration& generation_;
    MasterProblem& master_;
    Solution& fixed_;
    int& rounds_done_;
    const DiveSettings& settings_;
    const Stopwatch watch_;
    LimitReserve reserve_;
    Annealing annealing_;
    DiveEffort effort_;
    double share_ = settings_.share;
    /// Of the time, roughly.
    double annealed_share_ = settings_.rounds > 0 ? 0.6 : 0;
    double seconds_per_row_ = 0;
};

}  // namespace

Cost Subproblem::unsettled() const {
    return infeasibility_ + converging.moves_ahead * master.proximal_steps.ascent();
}

void Subproblem::solve() {
    generation.solve_and_smooth(master.scope.cuts.empty() ? converging.iterations : converging.iterations_under_cuts);
}

void Subproblem::converge(const Convergence& goal) {
    const bool has_cuts = !master.scope.cuts.empty();
    const int solves = goal.level == PricingLevel::quick || has_cuts ? 1 : converging.solves_per_fine_round;
    ProximalSteps& steps = master.proximal_steps;
    double first_distance = 0;
    for (int round = 0; round < goal.rounds && !generation.context.must_stop(); ++round) {
        infeasibility_ = generation.price(goal.level).infeasibility;
        if (!keeps_steps_short && steps.least_step() < converging.settled_proximal_step) {
            steps.set_least_step(
                std::min(converging.settled_proximal_step, converging.proximal_growth * steps.least_step()));
        }
        for (int count = 0; count < solves; ++count) solve();
        const double tolerance = goal.tolerance();
        const bool is_held = steps.violated_rows() > 2 * tolerance * master.row_count();
        const Cost target = tolerance * std::abs(master.value);
        double share_done = (round + 1.0) / goal.rounds;
        if (target > 0 && unsettled() > target) {
            // What is unsettled falls by about the same factor in each round.
            const double distance = std::log(unsettled() / target);
            first_distance = std::max(first_distance, distance);
            share_done = std::max(share_done, 1 - distance / first_distance);
        }
        if (!goal.goes_on(share_done) || (!is_held && unsettled() <= target)) return;
    }
}

DiveEffort Subproblem::make_whole(const DiveSettings& settings) {
    master.proximal_steps.set_least_step(settings.proximal_step);
    if (master.is_contracted() && generation.suits_simplex()) master.expand();
    DiveEffort effort = generation.suits_simplex() ? DiveEffort() : Dive(*this, settings).run();
    if (master.is_contracted()) master.expand();
    if (master.row_count() == 0 || !generation.suits_simplex() || generation.context.must_stop()) return effort;
    effort.steps += branch_on_last_rows(generation,
                                        {.retrospective = settings.must_cover,
                                         .fixing_threshold = diving.fixing_threshold / (1 + settings.noise),
                                         .root_rounds = 2,
                                         .noise = settings.noise},
                                        fixed);
    return effort;
}

void work_as_team(Workforce& workforce, MasterProblem& master, const std::function<void()>& work) {
    if (master.row_count() < teaming.fewest_rows_spread) return workforce.lead(work);
    master.spread_over(workforce.peers());
    work();
    master.collect();
}

}  // namespace crewpair
