#include "methods/auto/auto_method.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "method_parts/rounding.hpp"
#include "methods/auto/agenda.hpp"
#include "methods/auto/bounding.hpp"
#include "methods/auto/gap_closing.hpp"
#include "methods/auto/improvement.hpp"
#include "methods/auto/month_relaxation.hpp"
#include "platform/tuning.hpp"
#include "pricing/appraisal.hpp"
#include "rules/rule_book.hpp"

namespace crewpair {
namespace {

/// The relaxation and the dive that give the first plan.
struct FirstPlanTuning {
    /// Of the quick rounds, and of the fine ones. The proof needs those too, and a dive gains by them.
    double rough_tolerance = 8e-3;
    int most_rounds = 40;
    double fine_tolerance = 6e-4;
    int most_fine_rounds = 12;
    /// The share of the time limit by which the relaxation ends, whatever its state.
    double relaxation_time_share = 0.35;
    /// Of the first dive. Each further one has so many times those of the last.
    int annealing_rounds = 25;
    double slowing = 4;
    /// The share of the remaining time that the dive may take.
    double dive_time_share = 0.6;
};
CREWPAIR_TUNING(FirstPlanTuning, first_plan, rough_tolerance, most_rounds, fine_tolerance, most_fine_rounds,
                relaxation_time_share, annealing_rounds, slowing, dive_time_share);

/// The try at a loose gap, by a dive that does not anneal.
struct QuickDiveTuning {
    /// It is made if the gap that is asked for is at least this share of the avoidable cost.
    double loose_gap = 0.035;
    /// See DiveSettings. Its large steps leave airports short of crews, and under a long proximal step their potentials
    /// run away before pricing has found the deadheads. On a dense network, steps of a sixth double the deadheads.
    double share = 0.11;
    int iterations = 60;
    double proximal_step = 0.2;
    /// A plan is worth a proof at once if it lies above the LP value by at most this share of that gap.
    double near_enough = 0.8;
};
CREWPAIR_TUNING(QuickDiveTuning, quick_dive, loose_gap, share, iterations, proximal_step, near_enough);

/// The completion of a given plan, as after a warm start from the same month.
struct GivenPlanTuning {
    /// Of the legs. Each broken pairing costs a few deadheads, so a plan with more holes is no rival for a new one.
    double most_left_open = 0.01;
    int rounds = 6;
};
CREWPAIR_TUNING(GivenPlanTuning, given_plan, most_left_open, rounds);

/// When the bound goes past the LP value.
struct ClosingSchedule {
    /// A pass frees as many legs as the schedule has.
    double passes_before_cuts = 20;
    int proofs_before_cuts = 2;
    /// Up to here a search of the gap is quicker than neighbourhoods. It has so many nodes before the cuts, and after.
    int most_rows_searched_at_once = 100;
    int first_nodes = 200;
    int nodes = 5000;
};
CREWPAIR_TUNING(ClosingSchedule, schedule, passes_before_cuts, proofs_before_cuts, most_rows_searched_at_once,
                first_nodes, nodes);

/// What the agenda expects of the remedies that are dear to try.
struct Expectations {
    double proof_yield = 0.8;
    double proof_growth = 1.3;
    double dive_yield = 0.3;
    /// However near to the LP value the plan seems, it is trusted with this share of the gap.
    double least_share_of_plan = 0.03;
};
CREWPAIR_TUNING(Expectations, expected, proof_yield, proof_growth, dive_yield, least_share_of_plan);

/// The places of the remedies in AutoPosition::remedies.
enum RemedyPlace : std::uint8_t { of_sweeps, of_neighbourhoods, of_proofs, of_dives, of_cuts, remedy_count };

class AutoMethod {
public:
    AutoMethod(Search& search, std::uint64_t seed, const std::function<Hints()>& predict)
        : search_(search),
          predict_(predict),
          random_(seed),
          relaxation_(search, random_.next()),
          bounding_(search, relaxation_, search.position().of_auto.proofs),
          stage_(search.position().of_auto.stage),
          dives_(search.position().of_auto.dives),
          annealed_dives_(search.position().of_auto.annealed_dives),
          legs_freed_without_gain_(search.position().of_auto.legs_freed_without_gain),
          records_(search.position().of_auto.remedies),
          given_plan_(dives_ == 0 ? search.plan() : Solution()) {
        records_.resize(remedy_count);
        const Position& from = search.position();
        // A warm start from the same period brings a plan with it.
        if (!from.master.empty()) relaxation_.restore(from.master, stage_ == Stage::start && given_plan_.empty());
        if (from.of_auto.dive.empty()) return;
        Subproblem& dive = begin_dive(appraise_all(search.context().appraiser(), from.of_auto.fixed));
        dive.rounds_annealed = from.of_auto.rounds_annealed;
        dive.generation.work = from.of_auto.dive_work;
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
                if (stage_ <= Stage::dive && !dive_ && dives_ == 0) relaxation_.offer_rounding();
                search_.offer_proof(proof_by_block_pay(relaxation_.master()));
                return;
            }
            stage_ = static_cast<Stage>(static_cast<int>(stage_) + 1);
        }
    }

    void describe(Position& position) const {
        position.of_auto.stage = stage_;
        position.of_auto.proofs = bounding_.proofs();
        position.of_auto.dives = dives_;
        position.of_auto.annealed_dives = annealed_dives_;
        position.of_auto.legs_freed_without_gain = legs_freed_without_gain_;
        position.of_auto.remedies = records_;
        position.master = MasterState::of(relaxation_.master());
        position.of_auto.dive = dive_ ? MasterState::of(dive_->master) : MasterState();
        position.of_auto.rounds_annealed = dive_ ? dive_->problem.rounds_annealed : 0;
        position.of_auto.dive_work = dive_ ? dive_->problem.generation.work : 0;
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
        if (relaxation_.master().row_count() == 0) return relaxation_.prove_exactly();
        if (stage_ == Stage::improve) return improve();
        if (stage_ == Stage::relax) {
            relaxation_.keep_steps_short(tries_quick_dive());
            return converge(PricingLevel::quick, first_plan.most_rounds, first_plan.rough_tolerance);
        }
        const auto is_needless = [&] { return search_.done() || (!dive_ && is_near_enough()); };
        if (stage_ == Stage::quick_dive && !given_plan_.empty() && !dive_ && !is_needless()) complete_given_plan();
        if (is_needless()) return;
        if (stage_ == Stage::converge) {
            relaxation_.keep_steps_short(false);
            converge(relaxation_.fine_level(), first_plan.most_fine_rounds, first_plan.fine_tolerance);
        } else if (dive_ || stage_ == Stage::dive || tries_quick_dive()) {
            dive_from_root();
        }
    }

    void converge(PricingLevel level, int rounds, double tolerance) {
        search_.enter("relax");
        relaxation_.converge(
            level, rounds, [tolerance] { return tolerance; }, first_plan.relaxation_time_share);
    }

    /// In money.
    [[nodiscard]] Cost wanted_gap() const { return search_.limits().gap_percent / 100 * relaxation_.master().value; }

    /// Under a regulation or a quota, a quick dive loses one to three percent, which is more than anyone asks for.
    [[nodiscard]] bool tries_quick_dive() const {
        const Context& context = search_.context();
        if (!context.appraiser().book_of(any_fleet).empty() || context.instance.quota_count() > 0) return false;
        const Cost avoidable = relaxation_.estimate() - proof_by_block_pay(relaxation_.master()).bound;
        return wanted_gap() > quick_dive.loose_gap * std::max(0.0, avoidable);
    }

    [[nodiscard]] bool is_near_enough() const {
        return annealed_dives_ == 0 &&
               search_.progress().cost - relaxation_.estimate() <= quick_dive.near_enough * wanted_gap();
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

    Subproblem& begin_dive(Solution fixed = {}) {
        dive_ = std::make_unique<Dive>(search_.context(), relaxation_.master(), random_.next());
        dive_->problem.generation.sweep = Sweep::sampled_for_each_leg;
        dive_->problem.fixed = std::move(fixed);
        for (const Column& column : dive_->problem.fixed) dive_->master.fix(column);
        return dive_->problem;
    }

    /// Dives on the legs that it leaves open, and keeps all of its pairings.
    void complete_given_plan() {
        Subproblem& rest = begin_dive(std::exchange(given_plan_, {}));
        rest.master.scope_changed();
        const int open = rest.master.row_count();
        if (open == 0 || open > given_plan.most_left_open * relaxation_.master().row_count()) return dive_.reset();
        rest.converge({.level = rest.generation.fine_level(), .rounds = given_plan.rounds});
        dive_from_root();
    }

    /// But for the quick one, each dive anneals more slowly than the last. Returns its plan, which the search has been
    /// offered.
    Solution dive_from_root() {
        search_.enter("dive");
        const double started = search_.progress().seconds;
        Subproblem& dive = dive_ ? dive_->problem : begin_dive();
        const MasterProblem& master = dive.master;
        const bool anneals = stage_ != Stage::quick_dive;
        const auto rounds =
            static_cast<int>(first_plan.annealing_rounds * std::pow(first_plan.slowing, annealed_dives_));
        DiveSettings settings = anneals ? DiveSettings{.rounds = rounds}
                                        : DiveSettings{.share = quick_dive.share,
                                                       .iterations = quick_dive.iterations,
                                                       .proximal_step = quick_dive.proximal_step};
        settings.seconds = first_plan.dive_time_share * search_.context().deadline.seconds_left();
        settings.on_step = [&](double share_done) {
            search_.note_share_done(share_done);
            search_.report_step();
        };
        const DiveEffort effort = dive.make_whole(settings);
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
        search_.offer_proof(proof_by_block_pay(relaxation_.master()));
        if (search_.context().must_stop()) return solution;
        dive_work_ = dive.generation.work;
        if (annealed_dives_ == 0) records_[of_dives] = {expected.dive_yield, first_plan.slowing * dive_work_};
        dive_.reset();
        ++dives_;
        annealed_dives_ += anneals ? 1 : 0;
        return solution;
    }

    void prove_first() {
        search_.offer_proof(proof_by_block_pay(relaxation_.master()));
        relaxation_.keep_steps_short(is_near_enough());
        records_[of_proofs] = {expected.proof_yield, expected.proof_growth * bounding_.tighten()};
        relaxation_.keep_steps_short(false);
    }

    /// Works on the plan and on the bound, until nothing gains any more.
    void improve() {
        Improvement improvement(search_, relaxation_, random_.next(), legs_freed_without_gain_);
        if (bounding_.proofs() == 0) prove_first();
        GapClosing closing(search_, relaxation_.master(), random_.next());
        if (relaxation_.master().row_count() <= schedule.most_rows_searched_at_once) {
            closing.search(schedule.first_nodes);
            closing.cut();
            closing.search(schedule.nodes);
        }
        const auto gap = [&] { return search_.progress().cost - search_.progress().bound.value_or(0); };
        const auto excess = [&] {
            return improvement.stalled()
                       ? 0
                       : std::max(gap() - bounding_.looseness(), expected.least_share_of_plan * gap());
        };
        const auto improving_by = [&](const std::function<double()>& step) {
            return [&, step] {
                search_.enter("improve");
                const double work = step();
                legs_freed_without_gain_ = improvement.legs_freed_without_gain();
                return work;
            };
        };
        const auto dive_again = [&] {
            const Cost to_beat = search_.progress().cost;
            Solution plan = dive_from_root();
            return dive_work_ + improving_by([&] { return improvement.take_up(std::move(plan), to_beat); })();
        };
        const auto cut = [&] {
            if (bounding_.proofs() < schedule.proofs_before_cuts) bounding_.tighten();
            bounding_.solve_if_far();
            return closing.cut();
        };
        const auto cuts_are_due = [&] {
            return improvement.passes() >= schedule.passes_before_cuts || improvement.stalled();
        };
        if (dive_ && !search_.done()) records_[of_dives].work = first_plan.slowing * dive_again();
        Agenda agenda(search_);
        agenda.add({improving_by([&] { return improvement.sweep(); }), excess, records_[of_sweeps]});
        agenda.add({improving_by([&] { return improvement.run_batch(); }), excess, records_[of_neighbourhoods]});
        agenda.add({[&] { return bounding_.tighten(); }, [&] { return bounding_.potential(); }, records_[of_proofs],
                    expected.proof_growth});
        agenda.add({dive_again, excess, records_[of_dives], first_plan.slowing});
        agenda.add({cut, [&] { return closing.may_cut() && cuts_are_due() ? gap() : 0; }, records_[of_cuts]});
        while (!search_.done() && agenda.apply_best()) continue;
        if (!search_.done()) finish_proof(closing);
    }

    void finish_proof(GapClosing& closing) {
        bounding_.finish();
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
    Bounding bounding_;
    Stage stage_;
    int dives_;
    int annealed_dives_;
    double legs_freed_without_gain_;
    std::vector<TrackRecord> records_;
    /// As it came, since the search soon fills its holes with the dear pairings of a rounding.
    Solution given_plan_;
    std::unique_ptr<Dive> dive_;
    /// Of the last dive that has ended.
    double dive_work_ = 0;
    double last_dive_end_ = 0;
};

}  // namespace

void solve_auto(Search& search, std::uint64_t seed, const std::function<Hints()>& predict) {
    AutoMethod method(search, seed, predict);
    search.follow([&] { method.run(); }, [&](Position& position) { method.describe(position); });
}

}  // namespace crewpair
