#include "pricing/disjoint_columns.hpp"

#include <algorithm>

#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// The walks that build disjoint columns.
struct DisjointColumnTuning {
    int walks_per_start = 3;
    /// Packing ends when fewer of the recent walks than this have made a column.
    double least_success = 0.06;
    /// The tolls on a column's legs add up to this many times what it priced below zero.
    double toll_factor = 1.5;
    /// A walk looks this far past the shortest rest for another way on. Longer layovers it takes only as planned.
    Minutes rest_window = 900;
};
CREWPAIR_TUNING(DisjointColumnTuning, disjoint, walks_per_start, least_success, toll_factor, rest_window);

}  // namespace

void DisjointColumns::pack(const TaskView& view, const Completions& completions, Cost allowance,
                           std::vector<Column>& columns, Interrupt& interrupt) {
    view_ = &view;
    completions_ = &completions;
    allowance_ = allowance;
    list_departures();
    starts_.clear();
    view.network.book.begin(view.task.base, trip_);
    for (const int lane : view.network.lanes_from[view.home]) {
        for (const LegId leg :
             view.network.departures(view.network.lanes[lane].to, view.task.first, view.task.starts_end)) {
            for (const Step step : {Step::operate(leg), Step::deadhead(leg)}) {
                Choice choice;
                consider(before(step), step, choice);
                if (choice.way != nullptr) starts_.emplace_back(choice.estimate, step.code);
            }
        }
    }
    Walk walk;
    double success = 1;
    for (int pass = 0; pass < disjoint.walks_per_start; ++pass) {
        std::sort(starts_.begin(), starts_.end());
        std::size_t kept = 0;
        for (const auto& [estimate, code] : starts_) {
            if (std::ssize(columns) >= view.task.max_columns || interrupt.requested()) return;
            const bool found = walk_from(Step{code}, walk);
            success += ((found ? 1 : 0) - success) / 32;
            if (success < disjoint.least_success) return;
            if (!found) continue;
            auto column = appraise(view.network.book, view.scope, walk.pairing);
            if (!column) continue;
            charge_tolls(*column, walk.reduced_cost);
            columns.push_back(std::move(*column));
            starts_[kept++] = {walk.reduced_cost, code};
        }
        starts_.resize(kept);
    }
}

void DisjointColumns::charge_tolls(const Column& column, Cost reduced_cost) {
    const auto& steps = column.pairing.steps;
    const auto operated = std::count_if(steps.begin(), steps.end(), [](Step step) { return step.operated(); });
    for (const Step step : steps) {
        if (!step.operated()) continue;
        const Cost more = -disjoint.toll_factor * reduced_cost / static_cast<double>(operated);
        const LegId index = step.leg() - view_->task.first;
        tolls_[index] += more;
        if (places_[index] >= 0)
            departures_[view_->network.legs[step.leg()].origin][places_[index]].at_least += static_cast<float>(more);
    }
}

void DisjointColumns::list_departures() {
    const TaskView& view = *view_;
    departures_.resize(view.network.hotel.size());
    for (std::vector<Departure>& own : departures_) own.clear();
    tolls_.assign(view.task.end - view.task.first, 0);
    places_.assign(tolls_.size(), -1);
    for (LegId id = view.task.first; id < view.task.end; ++id) {
        const Step step = view.allows(Step::operate(id)) ? Step::operate(id) : Step::deadhead(id);
        if (completions_->from(view.slot(step)).empty()) continue;
        const Leg& leg = view.network.legs[id];
        std::vector<Departure>& own = departures_[leg.origin];
        places_[id - view.task.first] = static_cast<std::int32_t>(own.size());
        own.push_back({static_cast<float>(completions_->least_from(view.slot(step)).by_credit), leg.departure,
                       leg.arrival, step});
    }
}

inline void DisjointColumns::consider(const Label& label, Step step, Choice& best) {
    const TaskView& view = *view_;
    Label tolled = label.charged(toll(step), 0);
    if ((tolled.terms + completions_->least_from(view.slot(step))).greatest() >= best.estimate) return;
    if (const RuleBook& book = view.network.book; !book.empty()) {
        longer_trip_ = trip_;
        const Cost fee = book.take(longer_trip_, step, view.ledger);
        if (fee == forbidden) return;
        tolled = tolled.ruled(view, fee, longer_trip_);
    }
    if (const Completion* way = Label::Join(view, tolled).best(completions_->from(view.slot(step)), best.estimate)) {
        best.step = step;
        best.way = way;
    }
}

void DisjointColumns::consider_departures(const Label& label, Step last, const Network::Lane& lane, Cost good_enough,
                                          Choice& best) {
    const TaskView& view = *view_;
    const Network& network = view.network;
    const Leg& from = network.legs[last.leg()];
    const bool may_rest = view.may_rest_on(lane) && resource::duties.in(label.usage) < network.rules.max_duties;
    const Minutes duty_limit = label.duty_start(network) + network.max_duty_span;
    const std::vector<Departure>& all = departures_[lane.to];
    auto next = std::ranges::lower_bound(all, from.arrival + lane.min_connection, {}, &Departure::time);
    const auto consider_until = [&](Minutes until, Minutes latest_arrival, Cost so_far) {
        for (; next != all.end() && next->time <= until && best.estimate > good_enough; ++next) {
            if (so_far + next->at_least >= best.estimate || next->arrival > latest_arrival) continue;
            if (may_follow(network.instance, network.rules, from, network.legs[next->step.leg()]))
                consider(label.going_on(view, last, next->step), next->step, best);
        }
    };
    if (resource::legs.in(label.usage) < network.rules.max_duty_legs)
        consider_until(std::min(duty_limit, from.arrival + network.max_connection), duty_limit, label.terms.by_credit);
    if (!may_rest) return;
    next = std::ranges::lower_bound(next, all.end(), from.arrival + lane.min_layover, {}, &Departure::time);
    consider_until(from.arrival + lane.min_layover + disjoint.rest_window, std::numeric_limits<Minutes>::max(),
                   label.resting(view, from).terms.by_credit);
}

bool DisjointColumns::walk_from(Step first, Walk& walk) {
    const TaskView& view = *view_;
    walk.pairing.base = view.task.base;
    walk.pairing.steps.clear();
    Label label = before(first);
    Choice choice;
    view.network.book.begin(view.task.base, trip_);
    consider(label, first, choice);
    while (choice.way != nullptr) {
        const Step step = choice.step;
        if (!walk.pairing.steps.empty()) label = label.going_on(view, walk.pairing.steps.back(), step);
        label =
            label
                .charged(
                    toll(step) + (view.network.book.empty() ? 0 : view.network.book.take(trip_, step, view.ledger)), 0)
                .after(view, step);
        walk.pairing.steps.push_back(step);
        walk.reduced_cost = label.ending_with(view, step);
        if (walk.reduced_cost < 0 && view.network.book.judges_ends()) {
            longer_trip_ = trip_;
            walk.reduced_cost += view.network.book.finish(longer_trip_, view.ledger);
        }
        const auto planned = completions_->first_step(choice.way->sequel);
        const Cost expected = choice.estimate;
        choice = {std::min(walk.reduced_cost, 0.0), {}, nullptr};
        if (planned) consider(label.going_on(view, step, *planned), *planned, choice);
        // No other departure can beat the plan unless the plan has met a toll, and the search for one is long at a hub.
        const Cost good_enough = 0.9 * expected;
        for (const int lane : view.network.lanes_from[view.network.legs[step.leg()].destination]) {
            if (choice.estimate > good_enough)
                consider_departures(label, step, view.network.lanes[lane], good_enough, choice);
        }
    }
    // At a base that is short of credit, deadheading alone can price below zero. It earns none, so it is no column.
    const auto& steps = walk.pairing.steps;
    return std::any_of(steps.begin(), steps.end(), [](Step step) { return step.operated(); }) &&
           walk.reduced_cost < worth_returning;
}

}  // namespace crewpair
