#include "run_state/search.hpp"

#include <utility>

#include "method_parts/merge.hpp"

namespace crewpair {

Search::Search(const Instance& instance, Workforce& workforce, const Limits& limits, const Stopwatch& clock,
               Observer& observer)
    : limits_(limits),
      clock_(clock),
      observer_(observer),
      deadline_(limits.seconds - clock.seconds()),
      context_{instance, workforce, deadline_} {
    progress_.cost = total_cost(instance, {});
    progress_.uncovered_penalty = uncovered_penalty(instance, {});
    progress_.uncovered_legs = count_uncovered(instance, {});
}

Progress Search::progress() const {
    Progress now = progress_;
    now.seconds = clock_.seconds();
    now.signalled = stop_requested;
    return now;
}

bool Search::has_reached_gap(Cost saving) const {
    const Progress then{
        .cost = progress_.cost - saving, .uncovered_penalty = progress_.uncovered_penalty, .bound = progress_.bound};
    return stop_reason(limits_, then) == StopReason::gap;
}

void Search::enter(std::string phase) {
    progress_.phase = std::move(phase);
    progress_.share_done.reset();
    report_step();
}

void Search::report_step() {
    if (!holds_news_) observer_.advanced(progress());
}

void Search::report_improvement() {
    news_ = progress_.phase;
    if (!holds_news_) release_news();
}

void Search::release_news() {
    holds_news_ = false;
    if (!news_) return;
    Progress then = progress();
    then.phase = *std::exchange(news_, std::nullopt);
    observer_.improved(plan_, then);
}

void Search::offer(Solution plan) {
    shed_excess(context_.instance, plan);
    Solution merged = plan_;
    merge_into(context_.instance, merged, plan_, plan);
    replace(std::move(merged));
}

void Search::replace(Solution plan) {
    constexpr Cost half_cent = 0.005;
    const Cost before = progress_.cost;
    plan_ = std::move(plan);
    shed_excess(context_.instance, plan_);
    progress_.cost = total_cost(context_.instance, plan_);
    progress_.uncovered_penalty = uncovered_penalty(context_.instance, plan_);
    progress_.uncovered_legs = count_uncovered(context_.instance, plan_);
    if (progress_.cost < before - half_cent) report_improvement();
}

void Search::offer_proof(Proof proof) {
    if (!takes_proofs_ || (proof_ && proof.bound <= proof_->bound)) return;
    progress_.bound = std::max(proof.bound, progress_.bound.value_or(0));
    proof_ = std::move(proof);
    report_improvement();
}

void Search::assume(Cost cost, Cost uncovered_penalty, std::optional<Cost> bound) {
    progress_.cost = cost;
    progress_.uncovered_penalty = uncovered_penalty;
    progress_.bound = bound;
}

void Search::resume(Checkpoint checkpoint) {
    resumes_ = checkpoint.resumes + 1;
    position_ = std::move(checkpoint.position);
    replace(appraise_all(context_.appraiser(), checkpoint.plan));
    progress_.bound = checkpoint.bound;
    proof_ = std::move(checkpoint.proof);
}

void Search::follow(const std::function<void()>& method, const std::function<void(Position&)>& describe) {
    describe_ = &describe;
    method();
    release_news();
    describe_ = nullptr;
    describe(position_);
}

void Search::begin_next_pass() {
    const int pass = position_.pass + 1;
    position_ = {};
    position_.pass = pass;
}

Checkpoint Search::checkpoint() const {
    Checkpoint checkpoint{to_plan(plan_), progress_.bound, describe_ == nullptr ? position_ : Position(), resumes_,
                          proof_};
    checkpoint.position.pass = position_.pass;
    if (describe_ != nullptr) (*describe_)(checkpoint.position);
    return checkpoint;
}

bool Search::is_late(double share) {
    const bool late = context_.peers().any(clock_.seconds() > share * limits_.seconds);
    hurried_ = hurried_ || late;
    return late;
}

}  // namespace crewpair
