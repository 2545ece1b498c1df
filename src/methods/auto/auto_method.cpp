#include "methods/auto/auto_method.hpp"

#include <algorithm>
#include <cmath>

#include "method_parts/rounding.hpp"
#include "methods/auto/agenda.hpp"
#include "methods/auto/gap_closing.hpp"
#include "methods/auto/improvement.hpp"
#include "methods/auto/month_relaxation.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// The relaxation and the dive that give the first plan.
struct FirstPlanTuning {
    double tolerance = 5e-3;
    int most_rounds = 40;
    /// The share of the time limit by which the relaxation ends, whatever its state.
    double relaxation_time_share = 0.35;
    /// Of the first dive. Each further one has so many times those of the last.
    int annealing_rounds = 100;
    double slowing = 3;
    /// The share of the remaining time that the dive may take.
    double dive_time_share = 0.6;
};
CREWPAIR_TUNING(FirstPlanTuning, first_plan, tolerance, most_rounds, relaxation_time_share, annealing_rounds, slowing,
                dive_time_share);

/// How near to the LP value each proof aims.
struct ProofSchedule {
    /// A proof gives up this share of what the plan costs above the LP value, and at most this share of that value.
    double share_of_excess = 0.25;
    double largest_margin = 5e-3;
    /// And at most this share of what the last one fell short by.
    double share_of_last = 0.15;
    /// But it may give up this share of what the wanted gap leaves.
    double share_of_room = 0.45;
    /// The relaxation before it.
    double tolerance_by_margin = 0.3;
    double least_tolerance = 1e-6;
    int most_rounds = 30;
    /// The share of the time limit by which the relaxation before the first one ends.
    double first_time_share = 0.5;
    /// A proof may wait for better duals until the last of so many attempts; the first one until this share of the time.
    int attempts = 3;
    double patient_time_share = 0.3;
    int most_proofs = 8;
    /// As a share of the cost.
    double near_the_lp = 5e-4;
    /// A bound is loose while it lacks this share of the gap.
    double loose_share = 0.03;
};
CREWPAIR_TUNING(ProofSchedule, proof_schedule, share_of_excess, largest_margin, share_of_last, share_of_room, tolerance_by_margin,
                least_tolerance, most_rounds, first_time_share, attempts, patient_time_share, most_proofs, near_the_lp, loose_share);

/// When the bound goes past the LP value.
struct ClosingSchedule {
    int proofs_before_cuts = 2;
    /// Up to here a search of the gap is quicker than neighbourhoods. It has so many nodes before the cuts, and after.
    int most_rows_searched_at_once = 100;
    int first_nodes = 200;
    int nodes = 5000;
};
CREWPAIR_TUNING(ClosingSchedule, schedule, proofs_before_cuts, most_rows_searched_at_once, first_nodes, nodes);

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
        Subproblem& dive = begin_dive();
        dive.fixed = appraise_all(search.context().appraiser(), from.of_auto.fixed);
        dive.rounds_annealed = from.of_auto.rounds_annealed;
        for (const Column& column : dive.fixed) dive.master.fix(column);
        dive.master.pool = {};
        dive.master.scope_changed();
        from.of_auto.dive.restore(search.context().appraiser(), dive.master);
    }

    void run() {
        while (stage_ != Stage::finished) {
            run_stage();
            search_.report_step();
            // A stage that the end of the search has cut short is the one to resume.
            if (search_.done()) {
                if (stage_ <= Stage::dive && dive_work_ == 0 && dives_ == 0) relaxation_.offer_rounding();
                return;
            }
            stage_ = static_cast<Stage>(static_cast<int>(stage_) + 1);
            if (std::getenv("STOPAT") && std::atoi(std::getenv("STOPAT")) == int(stage_)) { stop_requested = true; return; }  // LAB
        }
    }

    void describe(Position& position) const {
        position.of_auto.stage = stage_;
        position.of_auto.proofs = proofs_;
        position.of_auto.dives = dives_;
        position.of_auto.legs_freed_without_gain = legs_freed_without_gain_;
        position.master = MasterState::of(relaxation_.master());
        position.of_auto.dive = dive_ ? MasterState::of(dive_->master) : MasterState();
        position.of_auto.rounds_annealed = dive_ ? dive_->problem.rounds_annealed : 0;
        position.of_auto.fixed = dive_ ? to_plan(dive_->problem.fixed) : Plan();
    }

private:
    struct Dive {
        Dive(const Context& context, MasterProblem root, std::uint64_t seed)
            : master(std::move(root)), problem({context, master, seed}) {}

        MasterProblem master;
        Subproblem problem;
    };

    void run_stage() {
        if (stage_ == Stage::start) return start();
        if (relaxation_.master().row_count() == 0) return prove_exactly();
        if (stage_ == Stage::relax) {
            search_.enter("relax");
            relaxation_.converge(PricingLevel::quick, first_plan.most_rounds, [] { return first_plan.tolerance; },
                                 first_plan.relaxation_time_share);
        } else if (stage_ == Stage::dive) {
            if (!search_.done()) dive_from_root();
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

    Subproblem& begin_dive() {
        dive_ = std::make_unique<Dive>(search_.context(), relaxation_.master(), random_.next());
        dive_->problem.generation.sweep = Sweep::sampled_for_each_leg;
        return dive_->problem;
    }

    /// Each dive anneals more slowly than the last. Returns its plan, which the search has been offered.
    Solution dive_from_root() {
        search_.enter("dive");
        const double started = search_.progress().seconds;
        Subproblem& dive = dive_ ? dive_->problem : begin_dive();
        const MasterProblem& master = dive.master;
        const DiveEffort effort =
            dive.make_whole({.rounds = dives_ == 0 ? 0 : static_cast<int>(first_plan.annealing_rounds * std::pow(first_plan.slowing, dives_ - 1)),
                             .is_hasty = dives_ == 0,
                             .seconds = first_plan.dive_time_share * search_.context().deadline.seconds_left(),
                             .on_step = [&](double share_done) {
                                 search_.note_share_done(share_done);
                                 search_.report_step();
                             }});
        if (effort.hurried) search_.note_hurry();
        Solution solution = dive.fixed;
        if (master.row_count() > 0) {
            complete_greedily(search_.context().appraiser(), master, solution);
            complete_greedily(search_.context().appraiser(), relaxation_.master(), solution);
        }
        const auto& legs = master.instance().legs;
        search_.observer().finished_window({.number = dives_ + 1,
                                            .begin = legs.front().departure,
                                            .end = legs.back().departure,
                                            .root_lp = relaxation_.estimate(),
                                            .root_seconds = started,
                                            .fractional_variables = relaxation_.master().fractional_columns(),
                                            .nodes = effort.steps + 1,
                                            .best_lp = relaxation_.estimate(),
                                            .integer_cost = total_cost(master.instance(), solution),
                                            .seconds = search_.progress().seconds,
                                            .rows = relaxation_.master().row_count(),
                                            .aggregated_rows = relaxation_.master().row_count()});
        search_.offer(solution);
        if (std::getenv("V")) std::printf("relax %.1f s est %.0f; dive %.1f s cost %.0f pen %.0f steps %d\n", started, relaxation_.estimate(), search_.progress().seconds, total_cost(master.instance(), solution), load_cost(master.instance(), load_of(master.instance(), solution)), effort.steps);  // LAB
        dive_work_ = dive.generation.work;
        if (search_.context().must_stop()) return solution;
        dive_.reset();
        ++dives_;
        return solution;
    }

    /// How far the bound lies under the LP value, by the estimate.
    [[nodiscard]] Cost looseness() const {
        const Progress now = search_.progress();
        return std::min(now.cost, relaxation_.estimate()) - now.bound.value_or(0);
    }

    /// The least that would end the run.
    [[nodiscard]] Cost wanted_bound() const {
        const Progress now = search_.progress();
        return now.cost - search_.limits().gap_percent / 100 * (now.cost - now.uncovered_penalty);
    }

    /// The share of the LP value that the next proof gives up. It is more if the gap that is asked for leaves room.
    [[nodiscard]] double next_margin() const {
        const Progress now = search_.progress();
        const Cost excess = now.cost - relaxation_.estimate();
        const Cost room = relaxation_.estimate() - std::max(wanted_bound(), now.bound.value_or(0));
        const Cost usual =
            std::min(proof_schedule.share_of_excess * excess, proof_schedule.share_of_last * looseness());
        const Cost margin = std::max(usual, proof_schedule.share_of_room * room);
        return std::clamp(margin / std::max(1.0, relaxation_.master().value), 0.0, proof_schedule.largest_margin);
    }

    /// Returns the work.
    double tighten_bound() {
        const double work_before = relaxation_.work();
        for (int attempt = 1; !search_.done(); ++attempt) {
            search_.enter("relax");
            const auto tolerance = [&] {
                return std::max(proof_schedule.tolerance_by_margin * next_margin() / attempt,
                                proof_schedule.least_tolerance);
            };
            relaxation_.converge(relaxation_.fine_level(), proof_schedule.most_rounds, tolerance,
                                 proofs_ == 0 ? proof_schedule.first_time_share : 1);
            if (search_.done()) break;
            if (std::getenv("V")) std::printf("  converged %.1f s est %.0f margin %.0f\n", search_.progress().seconds, relaxation_.estimate(), next_margin() * relaxation_.master().value);  // LAB
            search_.enter("bound");
            const double margin = next_margin();
            const bool may_end_run = relaxation_.estimate() - 2 * margin * relaxation_.master().value > wanted_bound();
            const bool may_wait = attempt < proof_schedule.attempts &&
                                  (proofs_ > 0 || !search_.is_late(proof_schedule.patient_time_share));
            if (relaxation_.prove({margin, proofs_, may_wait, may_end_run ? wanted_bound() : -infinity})) break;
        }
        if (!search_.context().must_stop()) ++proofs_;
        return proof_work_ = relaxation_.work() - work_before;
    }

    /// Whether the first-order method has failed to bring the bound near the LP value, and that matters.
    [[nodiscard]] bool bound_is_far() const {
        const Progress now = search_.progress();
        if (!now.bound || relaxation_.is_solved()) return false;
        const Cost lp_at_most = std::min(now.cost, relaxation_.estimate() + relaxation_.uncertainty());
        return lp_at_most - *now.bound > proof_schedule.near_the_lp * (now.cost - now.uncovered_penalty);
    }

    void prove_exactly() {
        search_.enter("bound");
        relaxation_.prove_exactly();
    }

    /// Works on the plan and on the bound, until nothing gains any more.
    void improve() {
        if (std::getenv("REDIVE")) { dive_from_root(); stop_requested = true; return; }  // LAB
        if (std::getenv("ROOT")) { relaxation_.converge(relaxation_.fine_level(), std::atoi(std::getenv("ROOT"))); stop_requested = true; return; }  // LAB
        if (!std::getenv("NOPROOF")) // LAB
        if (!search_.proof()) tighten_bound();
        GapClosing closing(search_, relaxation_.master(), random_.next());
        if (relaxation_.master().row_count() <= schedule.most_rows_searched_at_once) {
            closing.search(schedule.first_nodes);
            closing.cut();
            closing.search(schedule.nodes);
        }
        Improvement improvement(search_, relaxation_, random_.next(), legs_freed_without_gain_);
        const auto gap = [&] { return search_.progress().cost - search_.progress().bound.value_or(0); };
        const auto excess = [&] {
            return improvement.stalled() ? 0 : std::max(gap() - looseness(), proof_schedule.loose_share * gap());
        };
        const auto improve_by = [&](double (Improvement::*step)()) {
            return [&, step] {
                search_.enter("improve");
                const double work = (improvement.*step)();
                legs_freed_without_gain_ = improvement.legs_freed_without_gain();
                return work;
            };
        };
        Agenda agenda(search_);
        if (!std::getenv("NOSWEEP")) // LAB
        agenda.add({improve_by(&Improvement::sweep), excess});
        if (!std::getenv("NOBATCH")) // LAB
        agenda.add({improve_by(&Improvement::run_batch), excess});
        if (!std::getenv("NOPROOF")) // LAB
        agenda.add({.apply = [&] { return tighten_bound(); },
                    .potential = [&] {
                        const bool is_loose = looseness() > proof_schedule.loose_share * gap();
                        return is_loose && proofs_ < proof_schedule.most_proofs ? looseness() : 0;
                    }, .yield = 0.8, .work = 1.3 * proof_work_, .growth = 1.3});
        const auto dive_again = [&] {
            const double work = improvement.take_up(dive_from_root());
            return work + dive_work_;
        };
        if (dive_ && !search_.done()) dive_again();
        if (!std::getenv("NODIVE")) // LAB
        agenda.add({.apply = dive_again, .potential = excess, .yield = 0.25,
                    .work = first_plan.slowing * dive_work_, .growth = first_plan.slowing});
        agenda.add({[&] {
                        if (proofs_ < schedule.proofs_before_cuts) tighten_bound();
                        if (bound_is_far()) prove_exactly();
                        return closing.cut();
                    },
                    [&] { return closing.may_cut() && improvement.passes() >= 20 ? gap() : 0; }});
        while (!search_.done() && agenda.apply_best()) continue;
        if (!search_.done()) finish_proof(closing);
    }

    /// A run that ends by itself has its bound near the LP value, whatever that takes.
    void finish_proof(GapClosing& closing) {
        while (proofs_ < proof_schedule.most_proofs && bound_is_far() && !search_.done()) tighten_bound();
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
    /// Of the last dive and the last proof in this process.
    double dive_work_ = 0;
    double proof_work_ = 0;
};

}  // namespace

void solve_auto(Search& search, std::uint64_t seed, const std::function<Hints()>& predict) {
    AutoMethod method(search, seed, predict);
    search.follow([&] { method.run(); }, [&](Position& position) { method.describe(position); });
}

}  // namespace crewpair
