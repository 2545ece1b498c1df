#include "methods/auto/auto_method.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "methods/auto/agenda.hpp"
#include "methods/auto/bounding.hpp"
#include "methods/auto/dives.hpp"
#include "methods/auto/gap_closing.hpp"
#include "methods/auto/improvement.hpp"
#include "platform/tuning.hpp"
#include "pricing/appraisal.hpp"

namespace crewpair {
namespace {

/// The relaxation before the first dive.
struct FirstPlanTuning {
    /// Of the quick rounds, and of the fine ones. The proof needs those too, and a dive gains by them.
    double rough_tolerance = 8e-3;
    int most_rounds = 40;
    double fine_tolerance = 6e-4;
    int most_fine_rounds = 12;
    /// The share of the time limit by which the relaxation ends, whatever its state.
    double relaxation_time_share = 0.35;
};
CREWPAIR_TUNING(FirstPlanTuning, first_plan, rough_tolerance, most_rounds, fine_tolerance, most_fine_rounds,
                relaxation_time_share);

/// The try at a loose gap, by a dive that does not anneal.
struct QuickDiveTuning {
    /// It is made if the gap that is asked for is at least this share of the avoidable cost. The rough LP value
    /// may be too low by three percent of that, and the dive loses two or more, so a tighter gap would not seem met.
    double loose_gap = 0.06;
    /// On a thinner network annealing is about as quick, and a dive is half of the run: too much to stake on a try.
    int least_legs_per_day = 1200;
    /// A plan is worth a proof at once if it lies above the LP value by at most this share of that gap.
    double near_enough = 0.8;
};
CREWPAIR_TUNING(QuickDiveTuning, quick_dive, loose_gap, least_legs_per_day, near_enough);

/// How a wide search is cut into lanes, each for one subproblem at a time.
struct LaneTuning {
    /// A lane is so wide for each task in a round of pricing, which has about one for each length of the longest
    /// pairing, times the root of the number of bases. And it is so wide at least.
    double width_per_task = 0.75;
    int least_width = 16;
    /// But there are two as soon as both can be this share of that.
    double least_share = 0.3;
    /// With several, the first proofs are made beside the first dive, on this share of the cores.
    double first_proof_share = 0.55;
    /// They take the plan to lie above the LP value by this share of the wanted gap, within these shares of the
    /// avoidable cost. A second follows at once if that plan would need it.
    double expected_share_of_gap = 0.7;
    double least_loss = 0.01;
    double most_loss = 0.04;
};
CREWPAIR_TUNING(LaneTuning, laning, width_per_task, least_width, least_share, first_proof_share, expected_share_of_gap,
                least_loss, most_loss);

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
    AutoMethod(Search& search, Dispatcher& dispatcher, std::uint64_t seed, const AutoSettings& settings,
               const std::function<Hints()>& predict)
        : search_(search),
          predict_(predict),
          is_root_only_(settings.is_root_only),
          sequel_(settings.sequel),
          random_(seed),
          position_(search.position().of_auto),
          tickets_(search, dispatcher, settings.width),
          root_(search, tickets_, random_.next(), position_.proofs),
          bounding_(search, relaxation_, position_.proofs),
          dives_(search, tickets_, root_, random_.next(), position_),
          given_plan_(position_.dives == 0 ? search.plan() : Solution()) {
        records_.resize(remedy_count);
        const MasterState& known = search.position().master;
        // A warm start from the same period brings a plan with it.
        if (!known.empty()) relaxation_.restore(known, stage_ == Stage::start && given_plan_.empty());
    }

    void run() {
        while (stage_ != Stage::finished) {
            if (is_root_only_ && stage_ > Stage::converge) return prove_root();
            run_stage();
            search_.report_step();
            // A stage that the end of the search has cut short is the one to resume.
            if (search_.done()) {
                tickets_.finish();
                if (stage_ <= Stage::dive && !dives_.is_under_way() && position_.dives == 0)
                    relaxation_.offer_rounding();
                search_.offer_proof(proof_by_block_pay(root_.master()));
                return;
            }
            stage_ = static_cast<Stage>(static_cast<int>(stage_) + 1);
        }
    }

    void describe(Position& position) const {
        position.of_auto = position_;
        position.master = root_.state();
    }

private:
    void run_stage() {
        if (stage_ == Stage::start) return start();
        if (root_.master().row_count() == 0) return relaxation_.prove_exactly();
        if (stage_ == Stage::improve)
            return sequel_ ? sequel_(tickets_, root_.master(), position_.steps_of_sequel) : improve();
        if (stage_ == Stage::relax) {
            relaxation_.keep_steps_short(tries_quick_dive());
            return converge(PricingLevel::quick, first_plan.most_rounds, first_plan.rough_tolerance);
        }
        if (is_root_only_ && stage_ == Stage::quick_dive) return;
        const auto is_needless = [&] { return search_.done() || (!dives_.is_under_way() && is_near_enough()); };
        if (stage_ == Stage::quick_dive && !given_plan_.empty() && !dives_.is_under_way() && !is_needless())
            note_first_dive(take_turn([&](Turn& turn) { dives_.complete(turn, std::exchange(given_plan_, {})); }));
        if (is_root_only_ ? search_.done() : is_needless()) return;
        if (stage_ == Stage::converge) {
            relaxation_.keep_steps_short(false);
            converge(relaxation_.fine_level(), first_plan.most_fine_rounds, first_plan.fine_tolerance);
        } else if (dives_.is_under_way() || stage_ == Stage::dive || tries_quick_dive()) {
            dive_first();
        }
    }

    /// On all cores, and to its end. Returns the work.
    double take_turn(const std::function<void(Turn&)>& begin) {
        Turn turn;
        begin(turn);
        tickets_.finish();
        return turn.work;
    }

    void converge(PricingLevel level, int rounds, double tolerance) {
        take_turn([&](Turn& turn) {
            root_.send(turn, {RootOrder::Step::converge, level, rounds, tolerance, first_plan.relaxation_time_share});
        });
    }

    double tighten() {
        return take_turn([&](Turn& turn) { root_.send(turn, {RootOrder::Step::tighten}); });
    }

    [[nodiscard]] int lanes() const {
        const Instance& instance = search_.context().instance;
        const double span = instance.legs.back().departure - instance.legs.front().departure;
        const double tasks = span / instance.largest(&Rules::max_pairing_span) * std::sqrt(instance.bases.size());
        const double lanes = tickets_.width() / std::max<double>(laning.least_width, laning.width_per_task * tasks);
        return std::max(static_cast<int>(lanes), lanes >= 2 * laning.least_share ? 2 : 1);
    }

    /// In money.
    [[nodiscard]] Cost wanted_gap() const {
        return sequel_ ? 0 : search_.limits().gap_percent / 100 * root_.master().value;
    }
    [[nodiscard]] Cost avoidable_cost() const {
        return std::max(0.0, relaxation_.estimate() - proof_by_block_pay(root_.master()).bound);
    }

    /// Under a regulation or a quota, a quick dive loses one to three percent, which is more than anyone asks for.
    [[nodiscard]] bool tries_quick_dive() const {
        const Context& context = search_.context();
        if (is_root_only_ || context.appraiser().has_further_rules() || context.instance.quota_count() > 0)
            return false;
        const std::vector<Leg>& legs = context.instance.legs;
        const double days = std::max(1.0, (legs.back().departure - legs.front().departure) / double{minutes_per_day});
        if (root_.master().row_count() < quick_dive.least_legs_per_day * days) return false;
        return wanted_gap() > quick_dive.loose_gap * avoidable_cost();
    }

    /// Whether the plan is worth a proof at once.
    [[nodiscard]] bool is_near_enough() const {
        const Cost excess = search_.progress().cost - relaxation_.estimate();
        return position_.annealed_dives == 0 && excess <= quick_dive.near_enough * wanted_gap();
    }

    void start() {
        if (predict_) take_hints();
        search_.enter("relax");
        relaxation_.add(search_.plan());
        take_turn([&](Turn& turn) { root_.send(turn, {RootOrder::Step::first_round}); });
        take_turn([&](Turn& turn) {
            root_.send(turn, {RootOrder::Step::start});
            if (!search_.done()) relaxation_.offer_rounding();
        });
        search_.observer().found_uncoverable(proof_at(root_.master(), {}).uncoverable);
    }

    void take_hints() {
        search_.enter("predict");
        Hints hints = predict_();
        relaxation_.add(appraise_all(search_.context().appraiser(), hints.pairings));
        relaxation_.aggregate(std::move(hints.links));
        if (hints.prices && search_.position().master.empty()) relaxation_.expect(*hints.prices);
    }

    void note_first_dive(double work) {
        if (work > 0) records_[of_dives] = {expected.dive_yield, Dives::slowing() * work};
    }

    void note_first_proof(double work) {
        records_[of_proofs] = {expected.proof_yield, expected.proof_growth * work};
        relaxation_.keep_steps_short(false);
    }

    void dive_first() {
        const bool anneals = stage_ != Stage::quick_dive;
        const bool proves = lanes() > 1 && position_.proofs == 0 && !sequel_;
        // Tickets that are expected to take no work are due in the order in which they are issued.
        Turn dive{.share = proves ? 1 - laning.first_proof_share : 1, .expected_work = 0};
        dives_.begin(dive, anneals);
        if (proves) prove_beside_dive(anneals);
        while (dive.tickets_out > 0) tickets_.commit_next();
        note_first_dive(dive.work);
        // The next stage may need the root.
        if (!anneals) tickets_.finish();
    }

    /// For a proof that is to aim at a plan which nobody has yet.
    [[nodiscard]] PlanCosts above_lp(Cost loss) const {
        const Cost penalty = settled_cost(root_.master()) - search_.context().instance.commitments.locked_cost;
        return {relaxation_.estimate() + loss, penalty};
    }

    void prove_root() {
        relaxation_.offer_rounding();
        search_.offer_proof(proof_by_block_pay(root_.master()));
        const auto is_far = [&] { return !search_.done() && bounding_.looseness() > wanted_gap(); };
        // The estimate is less sure than that after the first rounds, so one proof is made whatever the gap.
        while (position_.proofs == 0 ? !search_.done() : is_far() && bounding_.may_prove_again()) {
            note_first_proof(take_turn([&](Turn& turn) { root_.send(turn, {RootOrder::Step::tighten}, above_lp(0)); }));
        }
        if (!is_far()) return;
        search_.enter("bound");
        relaxation_.prove_exactly();
    }

    void prove_beside_dive(bool anneals) {
        const Cost avoidable = avoidable_cost();
        const Cost loss =
            anneals ? std::min(std::max(laning.expected_share_of_gap * wanted_gap(), laning.least_loss * avoidable),
                               laning.most_loss * avoidable)
                    : quick_dive.near_enough * wanted_gap();
        early_proof_ = {.share = laning.first_proof_share, .expected_work = 0};
        root_.send(early_proof_, {.step = RootOrder::Step::tighten, .rounds = anneals ? 2 : 1}, above_lp(loss),
                   [this] { note_first_proof(early_proof_.work / std::max(1, position_.proofs)); });
    }

    void prove_first() {
        search_.offer_proof(proof_by_block_pay(root_.master()));
        relaxation_.keep_steps_short(is_near_enough());
        note_first_proof(tighten());
    }

    /// Works on the plan and on the bound, until nothing gains any more.
    void improve() {
        Improvement improvement(search_, tickets_, root_, random_.next(), position_.legs_freed_without_gain);
        if (position_.proofs == 0 && !root_.is_away()) prove_first();
        GapClosing closing(search_, root_.master(), random_.next());
        if (root_.master().row_count() <= schedule.most_rows_searched_at_once) {
            tickets_.finish();
            closing.search(schedule.first_nodes);
            closing.cut();
            closing.search(schedule.nodes);
        }
        const auto excess = [&] {
            const Cost gap = search_.gap();
            return improvement.stalled() ? 0
                                         : std::max(gap - bounding_.looseness(), expected.least_share_of_plan * gap);
        };
        const auto dive_again = [&](Turn& turn) {
            root_.take_discoveries();
            dives_.begin(turn, true, [&, to_beat = search_.progress().cost](Solution plan) {
                improvement.take_up(turn, std::move(plan), to_beat);
            });
        };
        const auto cut = [&](Turn& turn) {
            root_.take_discoveries();
            if (position_.proofs < schedule.proofs_before_cuts) tighten();
            bounding_.solve_if_far();
            turn.work = closing.cut();
        };
        const auto left_to_cut = [&] {
            const bool is_due = improvement.passes() >= schedule.passes_before_cuts || improvement.stalled();
            return closing.may_cut() && is_due ? search_.gap() : 0;
        };
        if (dives_.is_under_way()) records_[of_dives].work = Dives::slowing() * take_turn(dive_again);
        const auto is_plan_free = [&] { return !improvement.is_busy(); };
        using enum Remedy::Reach;
        Agenda agenda(search_, tickets_, lanes());
        agenda.add(
            {[&](Turn& turn) { improvement.sweep(turn); }, excess, records_[of_sweeps], free_lanes, 1, is_plan_free});
        agenda.add({[&](Turn& turn) { improvement.search_neighbourhoods(turn); }, excess, records_[of_neighbourhoods],
                    free_lanes, 1, is_plan_free});
        agenda.add({[&](Turn& turn) { root_.send(turn, {RootOrder::Step::tighten}); },
                    [&] { return root_.is_away() ? 0 : bounding_.potential(); }, records_[of_proofs], one_lane,
                    expected.proof_growth});
        agenda.add({dive_again, excess, records_[of_dives], one_lane, Dives::slowing()});
        agenda.add({cut, left_to_cut, records_[of_cuts], all_lanes});
        agenda.leave_room_for(early_proof_);
        agenda.run();
        if (!search_.done()) finish_proof(closing);
    }

    /// Brings the bound near the LP value, whatever that takes, and then past it.
    void finish_proof(GapClosing& closing) {
        root_.take_discoveries();
        while (bounding_.may_come_nearer() && !search_.done()) tighten();
        bounding_.solve_if_far();
        const bool wants_optimum = search_.limits().gap_percent == 0;
        if (wants_optimum) {
            closing.search(std::numeric_limits<int>::max());
        } else if (relaxation_.is_solved()) {
            closing.search(schedule.first_nodes);
        }
    }

    Search& search_;
    const std::function<Hints()>& predict_;
    bool is_root_only_;
    decltype(AutoSettings::sequel) sequel_;
    Random random_;
    AutoPosition position_;
    Stage& stage_ = position_.stage;
    std::vector<TrackRecord>& records_ = position_.remedies;
    Tickets tickets_;
    Root root_;
    MonthRelaxation& relaxation_ = root_.relaxation();
    Bounding bounding_;
    Dives dives_;
    Turn early_proof_;
    /// As it came, since the search soon fills its holes with the dear pairings of a rounding.
    Solution given_plan_;
};

}  // namespace

void solve_auto(Search& search, Dispatcher& dispatcher, std::uint64_t seed, const AutoSettings& settings,
                const std::function<Hints()>& predict) {
    AutoMethod method(search, dispatcher, seed, settings, predict);
    search.follow([&] { method.run(); }, [&](Position& position) { method.describe(position); });
}

}  // namespace crewpair
