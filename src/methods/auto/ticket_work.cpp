#include "methods/auto/ticket_work.hpp"

#include "method_parts/reoptimise.hpp"
#include "method_parts/rounding.hpp"
#include "methods/auto/bounding.hpp"
#include "methods/auto/ticket_letters.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// The pace of a dive from the root.
struct DivePace {
    /// The share of the remaining time that it may take.
    double time_share = 0.6;
    /// Of the quick one; see DiveSettings. Its large steps leave airports short of crews, and under a long proximal
    /// step their potentials run away before pricing has found the deadheads. On a dense network, steps of a sixth
    /// double the deadheads.
    double quick_share = 0.11;
    int quick_iterations = 60;
    double quick_proximal_step = 0.2;
};
CREWPAIR_TUNING(DivePace, dive_pace, time_share, quick_share, quick_iterations, quick_proximal_step);

double seconds_on_pool() {
    return Booking::total()[static_cast<std::size_t>(Activity::pool)];
}

/// One member at one ticket. It tells the desk how the team's own search goes.
class TicketWork final : public Observer {
public:
    TicketWork(Job& job, Workforce& workforce)
        : job_(job),
          terms_(job.team.broadcast(job.team.leads() ? pop_part(job.order) : "")),
          briefing_(pop_value<Briefing>(terms_)),
          search_(workforce.instance(), workforce, briefing_.limits, job.clock, *this) {
        context_.days_per_task = briefing_.days_per_task;
        context_.width = briefing_.width;
        search_.assume(briefing_.plan.cost, briefing_.plan.uncovered_penalty, briefing_.bound);
    }

    std::string run() {
        const double pool_before = seconds_on_pool();
        std::string result = job_.kind == JobKind::root     ? move_root()
                             : job_.kind == JobKind::dive   ? dive()
                             : job_.kind == JobKind::window ? solve_ordered_window()
                                                            : reoptimise();
        if (job_.kind == JobKind::root || job_.kind == JobKind::dive)
            context_.workforce.log.push_back({"pool", seconds_on_pool() - pool_before, 0, {}, job_.team.size()});
        outcome_.was_cut_short = context_.must_stop();
        outcome_.was_signalled = outcome_.was_cut_short && job_.team.any(stop_requested);
        outcome_.hurried = search_.hurried();
        outcome_.log = std::move(context_.workforce.log);
        push_part(result, encode(outcome_));
        return result;
    }

    void improved(const Solution& /*plan*/, const Progress& /*progress*/) override {}
    void finished_window(const WindowRecord& /*record*/) override {}
    void advanced(const Progress& progress) override {
        constexpr double seconds_between_notes = 0.1;
        const bool sends_state = briefing_.seconds_between_states < infinity &&
                                 context_.peers().any(since_state_.seconds() >= briefing_.seconds_between_states);
        std::string report = sends_state ? describe_() : "";
        if (sends_state) since_state_ = {};
        const bool is_news = sends_state || progress.phase != phase_ || since_note_.seconds() > seconds_between_notes;
        if (!job_.team.leads() || !is_news) return;
        push_part(report, encode(TicketNote{progress.phase, progress.share_done, progress.estimate}));
        job_.report(std::move(report));
        phase_ = progress.phase;
        since_note_ = {};
    }

private:
    /// The desk recalls only what it is going to drop.
    [[nodiscard]] bool is_result_wanted() const { return job_.team.leads() && !job_.team.poll(); }

    void tighten(MonthRelaxation& relaxation, RootOrder& order) {
        Bounding bounding(search_, relaxation, order.proofs);
        bounding.tighten();
        for (int made = 1; made < order.rounds && !search_.done() && bounding.potential() > 0; ++made)
            bounding.tighten();
    }

    std::string move_root() {
        auto order = pop_value<RootOrder>(terms_);
        MonthRelaxation relaxation(search_, 0);
        relaxation.unpack({std::move(job_.order), std::move(terms_)});
        describe_ = [&] { return encode(MasterState::of(relaxation.master())); };
        const double work_before = relaxation.work();
        relaxation.work_as_team([&] {
            if (order.step == RootOrder::Step::tighten) return tighten(relaxation, order);
            search_.enter("relax");
            if (order.step == RootOrder::Step::first_round) return relaxation.price_early_round();
            if (order.step == RootOrder::Step::start) return relaxation.start();
            relaxation.converge(
                order.level, order.rounds, [&] { return order.tolerance; }, order.time_share);
        });
        outcome_.work = relaxation.work() - work_before;
        if (!is_result_wanted()) return {};
        auto [result, terms] = relaxation.pack();
        push_part(result, terms);
        push_part(result, encode(search_.proof(), order.proofs));
        return result;
    }

    [[nodiscard]] DiveSettings settings_for(const DiveOrder& order) {
        DiveSettings settings = order.annealing_rounds > 0
                                    ? DiveSettings{.rounds = order.annealing_rounds}
                                    : DiveSettings{.share = dive_pace.quick_share,
                                                   .iterations = dive_pace.quick_iterations,
                                                   .proximal_step = dive_pace.quick_proximal_step};
        settings.seconds = dive_pace.time_share * context_.deadline.seconds_left();
        settings.on_step = [this](double share_done) {
            search_.note_share_done(share_done);
            search_.report_step();
        };
        return settings;
    }

    std::string dive() {
        const auto order = pop_value<DiveOrder>(terms_);
        MasterProblem master(context_.instance, Scope::whole(context_.instance), {});
        Subproblem problem({context_, master, order.seed});
        decode_into(std::move(terms_), master, problem.fixed);
        master.scope_changed();
        if (job_.team.leads()) master.pool = decode<ColumnPool>(std::move(job_.order));
        problem.generation.sweep = Sweep::sampled_for_each_leg;
        problem.generation.work = order.work;
        problem.rounds_annealed = order.rounds_annealed;
        const auto state = [&] {
            return DiveState{MasterState::of(master), problem.rounds_annealed, problem.generation.work,
                             to_plan(problem.fixed)};
        };
        describe_ = [&] { return encode(state()); };
        DiveEffort effort;
        work_as_team(context_.workforce, master, [&] {
            search_.enter("dive");
            problem.converge({.level = problem.generation.fine_level(), .rounds = order.converging_rounds});
            effort = problem.make_whole(settings_for(order));
        });
        const bool was_cut_short = context_.must_stop();
        if (!is_result_wanted()) return {};
        if (effort.hurried) search_.note_hurry();
        outcome_.work = problem.generation.work;
        DiveResult result{problem.fixed, master.row_count() > 0, effort.steps, was_cut_short ? state() : DiveState()};
        if (result.has_open_rows) complete_greedily(context_.appraiser(), master, result.plan);
        return encode(result);
    }

    std::string reoptimise() {
        const Stopwatch watch;
        const Alternative alternative = solve_neighbourhood(context_, decode<Neighbourhood>(std::move(terms_)));
        outcome_.work = alternative.work;
        context_.workforce.log.push_back({"neighbourhoods", watch.seconds(), 0, {watch.seconds()}, job_.team.size()});
        return job_.team.leads() ? encode(alternative) : "";
    }

    std::string solve_ordered_window() {
        const Stopwatch watch;
        const WindowAnswer answer = solve_window(context_, decode<WindowOrder>(std::move(terms_)));
        outcome_.work = answer.alternative.work;
        context_.workforce.log.push_back({"neighbourhoods", watch.seconds(), 0, {watch.seconds()}, job_.team.size()});
        return job_.team.leads() ? encode(answer) : "";
    }

    Job& job_;
    std::string terms_;
    Briefing briefing_;
    Search search_;
    Context& context_ = search_.context();
    TicketOutcome outcome_;
    /// All members call it, and the leader gets the state to resume from.
    std::function<std::string()> describe_;
    Stopwatch since_state_;
    Stopwatch since_note_;
    /// Of the last note.
    std::string phase_;
};

}  // namespace

std::string work_on_ticket(Job& job, Workforce& workforce) {
    return TicketWork(job, workforce).run();
}

}  // namespace crewpair
