#pragma once

#include <algorithm>
#include <functional>
#include <string>

#include "method_parts/context.hpp"
#include "method_parts/solution.hpp"
#include "run_state/checkpoint.hpp"
#include "run_state/progress.hpp"
#include "run_state/window_record.hpp"

namespace crewpair {

class Observer {
public:
    virtual ~Observer() = default;
    /// The plan or the bound is better than at the last call.
    virtual void improved(const Solution& plan, const Progress& progress) = 0;
    /// Called after every step of a method.
    virtual void advanced(const Progress& progress) = 0;
    virtual void finished_window(const WindowRecord& record) = 0;
    /// No pairing operates these legs.
    virtual void found_uncoverable(const std::vector<LegId>& /*legs*/) {}
    /// How long it lets pass between two checkpoints that it takes.
    [[nodiscard]] virtual double seconds_between_checkpoints() const { return infinity; }
};

/// The best plan and bound of a run, and whether it is over. Every method reports through it. The desk has the run's
/// own. Each member of a team has another for the time of a ticket, and they all make the same calls.
class Search {
public:
    /// `limits.seconds` counts on `clock`.
    Search(const Instance& instance, Workforce& workforce, const Limits& limits, const Stopwatch& clock,
           Observer& observer);
    Search(const Search&) = delete;
    Search& operator=(const Search&) = delete;

    [[nodiscard]] Context& context() { return context_; }
    [[nodiscard]] const Context& context() const { return context_; }
    [[nodiscard]] const Limits& limits() const { return limits_; }
    [[nodiscard]] const Solution& plan() const { return plan_; }
    [[nodiscard]] Progress progress() const;
    [[nodiscard]] Observer& observer() { return observer_; }

    void enter(std::string phase);
    /// These show in the next report of progress.
    void note_estimate(Cost estimate) { progress_.estimate = estimate; }
    void note_share_done(double share) {
        progress_.share_done = std::clamp(share, progress_.share_done.value_or(0), 1.0);
    }
    /// Between two steps of a method. The observer may then write files and a snapshot.
    void report_step();
    /// Keeps the observer waiting until release_news(), as cores wait for work while it writes.
    void hold_news() { holds_news_ = true; }
    void release_news();
    [[nodiscard]] bool holds_news() const { return holds_news_; }
    /// In money. Without a bound it is the whole cost.
    [[nodiscard]] Cost gap() const { return progress_.cost - progress_.bound.value_or(0); }
    /// Or would have, with a plan that is cheaper by the `saving`.
    [[nodiscard]] bool has_reached_gap(Cost saving = 0) const;
    [[nodiscard]] bool done() const { return has_reached_gap() || context_.must_stop(); }
    /// Takes the parts of a whole plan that improve the best one.
    void offer(Solution plan);
    /// Replaces the best plan by one that costs no more.
    void replace(Solution plan);
    void offer_proof(Proof proof);
    /// For a method whose runs have no bound, and so do not stop at a gap.
    void forgo_proofs() { takes_proofs_ = false; }
    /// The best so far. The bound of a snapshot from before proofs were kept may be higher.
    [[nodiscard]] const std::optional<Proof>& proof() const { return proof_; }

    /// Whether more than this share of the time limit is used. A method that acts on a yes has let the clock steer
    /// it, and its plan is then not reproducible.
    [[nodiscard]] bool is_late(double share);
    void note_hurry() { hurried_ = true; }
    [[nodiscard]] bool hurried() const { return hurried_; }

    /// For a team, which has no plan: goes on as if it had one with this cost and penalty, and a proof of this bound.
    void assume(Cost cost, Cost uncovered_penalty, std::optional<Cost> bound);
    /// Takes up where an earlier search stopped. Call it before anything else.
    void resume(Checkpoint checkpoint);
    /// Makes `auto` begin with these duals and columns.
    void start_from(MasterState master) { position_.master = std::move(master); }
    [[nodiscard]] int resumes() const { return resumes_; }
    /// Where a method is to begin.
    [[nodiscard]] const Position& position() const { return position_; }
    /// Runs a method. `describe` must say where it stands whenever it calls the observer, and at its end.
    void follow(const std::function<void()>& method, const std::function<void(Position&)>& describe);
    /// Forgets the position, for a second method that builds on the plan of the first.
    void begin_next_pass();
    [[nodiscard]] Checkpoint checkpoint() const;

private:
    void report_improvement();

    Limits limits_;
    const Stopwatch& clock_;
    Observer& observer_;
    Deadline deadline_;
    Context context_;
    Solution plan_;
    Progress progress_;
    std::optional<Proof> proof_;
    bool takes_proofs_ = true;
    bool holds_news_ = false;
    /// The phase of the last improvement that the observer has not been told of.
    std::optional<std::string> news_;
    bool hurried_ = false;
    int resumes_ = 0;
    Position position_;
    const std::function<void(Position&)>* describe_ = nullptr;
};

}  // namespace crewpair
