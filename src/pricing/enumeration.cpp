#include "pricing/enumeration.hpp"

#include <algorithm>

#include "pricing/appraisal.hpp"

namespace crewpair {

Enumeration::Enumeration(const TaskView& view, const Completions& completions, Sink sink, Interrupt& interrupt)
    : view_(view),
      completions_(completions),
      sink_(std::move(sink)),
      interrupt_(interrupt),
      cuts_(view.scope.cuts, view.network.instance.leg_count()),
      pairing_{view.task.base, {}},
      states_(view.network.rules.max_duties * view.network.rules.max_duty_legs + 2) {
    view.network.book.begin(view.task.base, states_.front());
}

bool Enumeration::run(int labels_per_start) {
    const Network& network = view_.network;
    bool is_complete = true;
    for (const int lane : network.lanes_from[view_.home]) {
        for (const LegId leg : network.departures(network.lanes[lane].to, view_.task.first, view_.task.starts_end)) {
            labels_left_ = labels_per_start;
            for (const Step step : {Step::operate(leg), Step::deadhead(leg)}) board(Label::before(view_, step), step);
            if (is_stopped_) return false;
            is_complete = is_complete && labels_left_ >= 0;
        }
    }
    return is_complete;
}

void Enumeration::board(Label label, Step step) {
    constexpr int labels_between_polls = 1024;
    const std::size_t slot = view_.slot(step);
    if (is_stopped_ || (label.terms + completions_.least_from(slot)).greatest() >= 0) return;
    if (const RuleBook& book = view_.network.book; !book.empty()) {
        TripState& state = states_[pairing_.steps.size() + 1] = states_[pairing_.steps.size()];
        const Cost fee = book.take(state, step, view_.ledger);
        if (fee == forbidden) return;
        label = label.ruled(view_, fee, state);
    }
    const int first_cut = view_.network.instance.quota_count();
    cuts_.take(step, [&](int cut) { label = label.charged(view_.duals.quotas[first_cut + cut], 0); });
    const Label::Join join(view_, label);
    const auto fits = [&](const Completion& way) { return join.cost_below(way, 0) < 0; };
    if (std::ranges::any_of(completions_.from(slot), fits) && --labels_left_ >= 0) {
        is_stopped_ = labels_left_ % labels_between_polls == 0 && interrupt_.requested();
        const Label arrived = label.after(view_, step);
        pairing_.steps.push_back(step);
        finish(arrived, step);
        for (const int lane : view_.network.lanes_from[view_.network.legs[step.leg()].destination])
            go_on(arrived, step, view_.network.lanes[lane]);
        pairing_.steps.pop_back();
    }
    cuts_.take_back(step);
}

void Enumeration::finish(const Label& label, Step last) {
    Cost reduced_cost = label.ending_with(view_, last);
    if (reduced_cost < 0 && view_.network.book.judges_ends()) {
        TripState state = states_[pairing_.steps.size()];
        reduced_cost += view_.network.book.finish(state, view_.ledger);
    }
    if (reduced_cost < -reduced_cost_noise && std::ranges::any_of(pairing_.steps, &Step::operated))
        is_stopped_ = is_stopped_ || !sink_(pairing_, reduced_cost);
}

void Enumeration::go_on(const Label& label, Step last, const Network::Lane& lane) {
    const Network& network = view_.network;
    const Leg& from = network.legs[last.leg()];
    const bool may_rest = view_.may_rest_on(lane) && resource::duties.in(label.usage) < network.rules.max_duties;
    const Minutes duty_limit = label.duty_start(network) + network.max_duty_span;
    const Minutes until = std::min(label.start + network.max_pairing_span,
                                   may_rest ? std::max(duty_limit, from.arrival + lane.max_layover) : duty_limit);
    const Cost rested = may_rest ? label.resting(view_, from).terms.by_credit : forbidden;
    for (const LegId leg : network.departures(lane.to, last.leg() + 1)) {
        const Leg& to = network.legs[leg];
        if (leg >= view_.task.end || to.departure > until || labels_left_ < 0) return;
        const Cost so_far = to.departure - from.arrival >= network.min_layover ? rested : label.terms.by_credit;
        for (const Step step : {Step::operate(leg), Step::deadhead(leg)}) {
            if (so_far + completions_.least_from(view_.slot(step)).by_credit < 0 &&
                may_follow(network.instance, network.rules, from, to))
                board(label.going_on(view_, last, step), step);
        }
    }
}

}  // namespace crewpair
