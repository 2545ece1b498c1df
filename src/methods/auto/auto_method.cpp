#include "methods/auto/auto_method.hpp"

#include <algorithm>
#include <cmath>

#include "method_parts/dive.hpp"
#include "method_parts/rounding.hpp"
#include "methods/auto/gap_closing.hpp"
#include "methods/auto/improvement.hpp"
#include "methods/auto/month_relaxation.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// The stages before the improvement.
struct StageTuning {
    /// Shares of the time limit by which the first two stages of the relaxation end, whatever their state.
    double first_relaxation_time_share = 0.35;
    double second_relaxation_time_share = 0.5;
    /// The share of the remaining time that a dive may take.
    double dive_time_share = 0.6;
    /// In place of diving_proximal_step. The quick dive's large steps leave airports short of crews, and under a long
    /// proximal step their potentials run away before pricing has found the deadheads.
    double hasty_proximal_step = 0.2;
};
CREWPAIR_TUNING(StageTuning, stages, first_relaxation_time_share, second_relaxation_time_share, dive_time_share,
                hasty_proximal_step);

/// When the last stage does what. A pass frees as many legs as the schedule has.
struct ImprovementSchedule {
    int most_proofs = 8;
    int proofs_before_cuts = 2;
    double passes_between_cuts = 20;
    /// Up to here a search of the gap is quicker than neighbourhoods. It has so many nodes before the cuts, and after.
    int most_rows_searched_at_once = 100;
    int first_nodes = 200;
    int nodes = 5000;
    /// As a share of the cost.
    double near_the_lp = 5e-4;
    /// A bound is loose while it lacks this share of the gap. The share has halved after so many passes.
    double loose_share = 0.25;
    double passes_to_halve = 8;
};
CREWPAIR_TUNING(ImprovementSchedule, schedule, most_proofs, proofs_before_cuts, passes_between_cuts,
                most_rows_searched_at_once, first_nodes, nodes, near_the_lp, loose_share, passes_to_halve);

/// The relaxation before the first dive, and before each proof.
struct RelaxationSchedule {
    double first_tolerance = 5e-3;
    int first_rounds = 40;
    /// The share of the LP value that the first proof gives up. Each further one gives up a quarter of the last.
    double first_margin = 1e-3;
    double tolerance_by_margin = 0.2;
    double least_tolerance = 1e-6;
    int rounds = 30;
};
CREWPAIR_TUNING(RelaxationSchedule, relaxation_schedule, first_tolerance, first_rounds, first_margin,
                tolerance_by_margin, least_tolerance, rounds);

class AutoMethod {
public:
    AutoMethod(Search& search, std::uint64_t seed, const std::function<Hints()>& predict)
        : search_(search),
          predict_(predict),
          random_(seed),
          relaxation_(search, random_.next()),
          stage_(search.position().of_auto.stage),
          proofs_(search.position().of_auto.proofs),
          dives_(search.position().of_auto.dives),
          legs_freed_without_gain_(search.position().of_auto.legs_freed_without_gain) {
        const Position& from = search.position();
        if (!from.master.empty()) relaxation_.restore(from.master);
        if (from.of_auto.dive.empty()) return;
        begin_dive();
        dive_->fixed = appraise_all(search.context().appraiser(), from.of_auto.fixed);
        for (const Column& column : dive_->fixed) dive_->master.fix(column);
        dive_->master.pool = {};
        dive_->master.scope_changed();
        from.of_auto.dive.restore(search.context().appraiser(), dive_->master);
    }

    void run() {
        while (stage_ != Stage::finished) {
            run_stage();
            search_.report_step();
            // A stage that the end of the search has cut short is the one to resume.
            if (search_.done()) {
                if (stage_ <= Stage::quick_dive && dives_ == 0) relaxation_.offer_rounding();
                return;
            }
            dive_.reset();
            stage_ = static_cast<Stage>(static_cast<int>(stage_) + 1);
        }
    }

    void describe(Position& position) const {
        position.of_auto.stage = stage_;
        position.of_auto.proofs = proofs_;
        position.of_auto.dives = dives_;
        position.of_auto.legs_freed_without_gain = legs_freed_without_gain_;
        position.master = MasterState::of(relaxation_.master());
        position.of_auto.dive = dive_ ? MasterState::of(dive_->master) : MasterState();
        position.of_auto.fixed = dive_ ? to_plan(dive_->fixed) : Plan();
    }

private:
    struct Dive {
        MasterProblem master;
        Solution fixed;
    };

    void run_stage() {
        if (stage_ == Stage::start) return start();
        if (stage_ == Stage::proof) return tighten_bound();
        if (relaxation_.master().row_count() == 0) return;
        if (stage_ == Stage::relax) {
            search_.enter("relax");
            relaxation_.converge({.tolerance = relaxation_schedule.first_tolerance,
                                  .rounds = relaxation_schedule.first_rounds,
                                  .time_share = stages.first_relaxation_time_share});
        } else if (stage_ == Stage::quick_dive) {
            dive_from_root(DiveSettings::quick());
        } else if (stage_ == Stage::careful_dive) {
            dive_from_root(DiveSettings::careful());
        } else {
            improve();
        }
    }

    void start() {
        if (predict_) take_hints();
        search_.enter("relax");
        relaxation_.add(search_.plan());
        relaxation_.start();
    }

    void take_hints() {
        search_.enter("predict");
        Hints hints = predict_();
        relaxation_.add(appraise_all(search_.context().appraiser(), hints.pairings));
        relaxation_.aggregate(std::move(hints.links));
        if (hints.prices && search_.position().master.empty()) relaxation_.expect(*hints.prices);
    }

    void begin_dive() {
        dive_ = std::make_unique<Dive>(Dive{relaxation_.master(), {}});
        dive_->master.proximal_steps.set_least_step(stage_ == Stage::quick_dive ? stages.hasty_proximal_step
                                                                                : diving_proximal_step());
    }

    void dive_from_root(DiveSettings settings) {
        if (search_.done()) return;
        search_.enter("dive");
        const double started = search_.progress().seconds;
        if (!dive_) begin_dive();
        MasterProblem& master = dive_->master;
        ColumnGeneration generation(search_.context(), master, random_.next());
        generation.sweep = Sweep::sampled_for_each_leg;
        settings.reserves_quotas = true;
        settings.seconds = stages.dive_time_share * search_.context().deadline.seconds_left();
        settings.on_step = [&] {
            search_.note_share_done(1 - 1.0 * master.row_count() / relaxation_.master().row_count());
            search_.report_step();
        };
        const DiveEffort effort = dive(generation, settings, dive_->fixed);
        if (effort.hurried) search_.note_hurry();
        Solution solution = dive_->fixed;
        if (master.row_count() > 0) {
            complete_greedily(search_.context().appraiser(), master, solution);
            complete_greedily(search_.context().appraiser(), relaxation_.master(), solution);
        }
        const auto& legs = master.instance().legs;
        search_.observer().finished_window({.number = ++dives_,
                                            .begin = legs.front().departure,
                                            .end = legs.back().departure,
                                            .root_lp = relaxation_.estimate(),
                                            .root_seconds = started - last_dive_end_,
                                            .fractional_variables = relaxation_.master().fractional_columns(),
                                            .nodes = effort.steps + 1,
                                            .best_lp = relaxation_.estimate(),
                                            .integer_cost = total_cost(master.instance(), solution),
                                            .seconds = search_.progress().seconds - last_dive_end_,
                                            .rows = relaxation_.master().row_count(),
                                            .aggregated_rows = relaxation_.master().row_count()});
        last_dive_end_ = search_.progress().seconds;
        search_.offer(solution);
    }

    /// The least that would end the run.
    [[nodiscard]] Cost wanted_bound() const {
        const Progress now = search_.progress();
        return now.cost - search_.limits().gap_percent / 100 * (now.cost - now.uncovered_penalty);
    }

    /// A proof that need only reach the wanted bound can be tried sooner, and with a wider margin. If that fails twice,
    /// the next is as good as its turn asks.
    void tighten_bound() {
        const double margin = std::ldexp(relaxation_schedule.first_margin, -2 * proofs_);
        for (const Cost wanted : {wanted_bound(), wanted_bound(), infinity}) {
            if (search_.done()) return;
            search_.enter("relax");
            relaxation_.converge({.level = relaxation_.fine_level(),
                                  .tolerance = std::max(relaxation_schedule.tolerance_by_margin * margin,
                                                        relaxation_schedule.least_tolerance),
                                  .rounds = relaxation_schedule.rounds,
                                  .time_share = proofs_ == 0 ? stages.second_relaxation_time_share : 1,
                                  .wanted_bound = wanted});
            if (search_.done()) return;
            search_.enter("bound");
            const std::optional<double> fitting = relaxation_.margin_for(wanted);
            if (fitting ? relaxation_.prove(*fitting, wanted) : relaxation_.prove(margin)) break;
        }
        if (!search_.context().must_stop()) ++proofs_;
    }

    /// Whether a better bound would close more of the gap than is likely to come from a better plan, after so many
    /// passes of the neighbourhood search.
    [[nodiscard]] bool bound_is_loose(double passes) const {
        const Progress now = search_.progress();
        if (!now.bound) return true;
        return relaxation_.estimate() - *now.bound >
               schedule.loose_share / (1 + passes / schedule.passes_to_halve) * (now.cost - *now.bound);
    }

    /// Whether the first-order method has failed to bring the bound near the LP value, and that matters.
    [[nodiscard]] bool bound_is_far() const {
        const Progress now = search_.progress();
        if (!now.bound || relaxation_.is_solved()) return false;
        const Cost lp_at_most = std::min(now.cost, relaxation_.estimate() + relaxation_.uncertainty());
        return lp_at_most - *now.bound > schedule.near_the_lp * (now.cost - now.uncovered_penalty);
    }

    void prove_exactly() {
        search_.enter("bound");
        relaxation_.prove_exactly();
    }

    /// Takes turns between neighbourhoods, proofs and cuts, until none of them gains any more.
    void improve() {
        GapClosing closing(search_, relaxation_.master(), random_.next());
        if (relaxation_.master().row_count() <= schedule.most_rows_searched_at_once) {
            closing.search(schedule.first_nodes);
            closing.cut();
            closing.search(schedule.nodes);
        }
        Improvement improvement(search_, relaxation_.master(), random_.next(), legs_freed_without_gain_);
        double next_proof = 2;
        double next_cuts = schedule.passes_between_cuts;
        while (!search_.done()) {
            const auto is_due = [&](double passes) { return improvement.passes() >= passes || improvement.stalled(); };
            if (proofs_ < schedule.most_proofs && bound_is_loose(improvement.passes()) && is_due(next_proof)) {
                tighten_bound();
                next_proof = 2 * improvement.passes() + 2;
            } else if (closing.may_cut() && is_due(next_cuts)) {
                if (proofs_ < schedule.proofs_before_cuts) tighten_bound();
                if (bound_is_far()) prove_exactly();
                closing.cut();
                next_cuts = improvement.passes() + schedule.passes_between_cuts;
            } else if (improvement.stalled()) {
                return finish_proof(closing);
            } else {
                search_.enter("improve");
                improvement.run_batch();
                legs_freed_without_gain_ = improvement.legs_freed_without_gain();
            }
        }
    }

    /// A run that ends by itself has its bound near the LP value, whatever that takes.
    void finish_proof(GapClosing& closing) {
        while (proofs_ < schedule.most_proofs && bound_is_far() && !search_.done()) tighten_bound();
        if (bound_is_far()) prove_exactly();
        const bool wants_optimum = search_.limits().gap_percent == 0;
        if (wants_optimum) {
            closing.search(std::numeric_limits<int>::max());
        } else if (relaxation_.is_solved()) {
            closing.search(schedule.first_nodes);
        }
    }

    Search& search_;
    const std::function<Hints()>& predict_;
    Random random_;
    MonthRelaxation relaxation_;
    Stage stage_;
    int proofs_;
    int dives_;
    double legs_freed_without_gain_;
    std::unique_ptr<Dive> dive_;
    double last_dive_end_ = 0;
};

}  // namespace

void solve_auto(Search& search, std::uint64_t seed, const std::function<Hints()>& predict) {
    AutoMethod method(search, seed, predict);
    search.follow([&] { method.run(); }, [&](Position& position) { method.describe(position); });
}

}  // namespace crewpair
