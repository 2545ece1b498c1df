#include "pricing/label_search.hpp"

#include <algorithm>
#include <tuple>

namespace crewpair {
namespace {

constexpr int labelled_legs_between_polls = 64;
constexpr int labels_worth_sorting = 24;

}  // namespace

bool LabelSearch::run(const TaskView& view, const Completions& completions, Interrupt& interrupt,
                      std::size_t most_labels) {
    view_ = &view;
    network_ = &view.network;
    completions_ = &completions;
    reset();
    for (LegId id = view.task.first; id < view.task.end; ++id) {
        if (id % labelled_legs_between_polls == 0 && (interrupt.requested() || nodes_.size() > most_labels))
            return false;
        board(Step::operate(id));
        board(Step::deadhead(id));
    }
    return true;
}

void LabelSearch::release(Lane& lane, Minutes departure) {
    const auto release_between = [&](std::span<const LegId>& next, Minutes least, Minutes most, bool resting) {
        for (; !next.empty(); next = next.subspan(1)) {
            const Minutes gap = departure - network_->legs[next.front()].arrival;
            if (gap < least) return;
            if (gap > most || !view_->holds(next.front())) continue;
            if (!view_->links.must_be_left(Step::operate(next.front())))
                wait_on(lane, Step::operate(next.front()), resting);
            wait_on(lane, Step::deadhead(next.front()), resting);
        }
    };
    release_between(lane.for_connections, lane.way->min_wait, network_->max_connection, false);
    release_between(lane.for_layovers, lane.way->min_layover, lane.way->max_layover, true);
}

void LabelSearch::reset() {
    const TaskView& view = *view_;
    nodes_.clear();
    trips_.clear();
    counters_.clear();
    keys_ = LabelKeys(view);
    uses_book_ = !network_->book.empty() && !view.effort.only_bounds;
    if (view.effort.only_bounds) beginnings_.reset(view.step_count());
    lanes_.resize(network_->lanes.size());
    for (std::size_t index = 0; index < lanes_.size(); ++index) {
        Lane& lane = lanes_[index];
        lane.way = &network_->lanes[index];
        lane.connections.clear();
        lane.layovers.clear();
        lane.for_connections = network_->arrivals(lane.way->from, network_->legs[view.task.first].departure);
        lane.for_layovers = view.may_rest_on(*lane.way) ? lane.for_connections : std::span<const LegId>();
    }
    ranges_.assign(view.step_count(), {});
    finished_.assign(view.task.end - view.task.first, {});
    through_.assign(finished_.size(), {});
    if (view.effort.exact && !view.effort.only_bounds) bound_deadhead_ends();
    for (const Pairing& under_way : view.scope.under_way) {
        const LegId last = under_way.steps.back().leg();
        if (under_way.base == view.task.base && last >= view.task.first && last < view.task.starts_end &&
            view.scope.legs[last] == LegState::handover && view.has_own_fleet(last)) {
            resume(under_way);
        }
    }
}

void LabelSearch::bound_deadhead_ends() {
    const TaskView& view = *view_;
    const auto& legs = network_->legs;
    deadhead_end_.assign(finished_.size(), infinity);
    airport_deadhead_end_.assign(network_->hotel.size(), infinity);
    const auto arrivals = network_->arrivals_covering(view.task.first, view.task.end);
    Minutes shortest = network_->min_layover;
    for (const Network::Lane& lane : network_->lanes) shortest = std::min(shortest, lane.min_connection);
    LegId next = view.task.end;
    for (auto id = arrivals.rbegin(); id != arrivals.rend(); ++id) {
        if (!view.holds(*id)) continue;
        while (legs[next - 1].departure >= legs[*id].arrival + shortest) {
            const Leg& leg = legs[--next];
            // Where a base pays for credit, deadheading on through it can be cheaper than ending there.
            const Cost onwards = std::min(view.fares_home[leg.destination] + network_->per_diem * leg.arrival,
                                          deadhead_end_[next - view.task.first]);
            Cost& best = airport_deadhead_end_[leg.origin];
            best = std::min(best, view.terms_of(Step::deadhead(next)).by_credit + onwards);
        }
        Cost& own = deadhead_end_[*id - view.task.first];
        for (const int lane : network_->lanes_from[legs[*id].destination])
            own = std::min(own, airport_deadhead_end_[network_->lanes[lane].to]);
    }
}

void LabelSearch::resume(const Pairing& under_way) {
    const TaskView& view = *view_;
    Label label = Label::before(view, under_way.steps.front());
    for (std::size_t i = 0; i + 1 < under_way.steps.size(); ++i) {
        const Step step = under_way.steps[i];
        add_node(label.charged(take(label, step), 0).after(view, step), step, no_leg);
        label = leaving_node(static_cast<std::int32_t>(nodes_.size()) - 1).going_on(view, step, under_way.steps[i + 1]);
    }
    const Step last = under_way.steps.back();
    const auto node = static_cast<std::int32_t>(nodes_.size());
    ranges_[view.slot(last)] = {node, node + 1};
    settle(label.charged(take(label, last), 0).after(view, last), last);
}

inline void LabelSearch::load_state(const Label& label) {
    const RuleBook& book = network_->book;
    if (label.origin < 0) {
        book.begin(view_->task.base, state_);
    } else {
        const auto first = counters_.begin() + static_cast<std::ptrdiff_t>(label.origin * book.counter_count());
        state_.trip = trips_[label.origin];
        state_.counters.assign(first, first + static_cast<std::ptrdiff_t>(book.counter_count()));
    }
}

inline Cost LabelSearch::take(const Label& label, Step step) {
    if (!uses_book_) return 0;
    load_state(label);
    return network_->book.take(state_, step, view_->ledger);
}

inline void LabelSearch::add_node(const Label& label, Step step, LegId last_operated) {
    nodes_.push_back({label, step, last_operated});
    if (!uses_book_) return;
    // The label has paid the fee already.
    take(label, step);
    trips_.push_back(state_.trip);
    counters_.insert(counters_.end(), state_.counters.begin(), state_.counters.end());
}

inline Label LabelSearch::leaving_node(std::int32_t node) const {
    Label label = nodes_[node].label;
    label.origin = node;
    return label;
}

void LabelSearch::sort_ways_home() {
    sorted_ways_.assign(ways_home_.begin(), ways_home_.end());
    std::sort(sorted_ways_.begin(), sorted_ways_.end(), [](const Completion& a, const Completion& b) {
        return std::tie(a.terms.by_credit, a.sequel) < std::tie(b.terms.by_credit, b.sequel);
    });
    ways_home_ = sorted_ways_;
}

inline void LabelSearch::consider(const Label& label) {
    if ((label.terms + least_way_home_).greatest() >= cutoff_) return;
    if (view_->effort.only_bounds) return consider_bound(label);
    if (!uses_book_) return rank_waiting(label);
    const Cost fee = take(label, step_);
    if (fee != forbidden) rank_waiting(label.ruled(*view_, fee, state_));
}

void LabelSearch::consider_bound(Label label) {
    if (resource::legs.in(label.usage) == 0 && label.keeps_home_clock) label.fdp_table = home_table_;
    const Label::Join join(*view_, label);
    const auto fits = [&](const Completion& way) { return join.cost_below(way, cutoff_) < cutoff_; };
    if (std::none_of(ways_home_.begin(), ways_home_.end(), fits)) return;
    beginnings_.add(view_->slot(step_), label);
    waiting_.push_back({label, cutoff_, Completion::at_home});
}

void LabelSearch::rank_waiting(const Label& label) {
    Cost estimate = cutoff_;
    if (view_->effort.exact && ++labels_considered_ == labels_worth_sorting) sort_ways_home();
    const Completion* way =
        Label::Join(*view_, label).best(ways_home_, estimate, labels_considered_ >= labels_worth_sorting);
    if (way == nullptr) return;
    const WaitingLabel waiting{label, estimate, way->sequel};
    if (view_->effort.exact) {
        waiting_.push_back(waiting);
        return;
    }
    const auto beam = static_cast<std::size_t>(view_->effort.beam);
    if (waiting_.size() == beam) waiting_.pop_back();
    waiting_.insert(std::find_if(waiting_.begin(), waiting_.end(),
                                 [estimate](const WaitingLabel& other) { return estimate < other.estimate; }),
                    waiting);
    if (waiting_.size() == beam) cutoff_ = waiting_.back().estimate;
}

void LabelSearch::board(Step step) {
    const TaskView& view = *view_;
    ways_home_ = completions_->from(view.slot(step));
    if (ways_home_.empty()) return;
    CandidateColumn& through = through_[step.leg() - view.task.first];
    least_way_home_ = completions_->least_from(view.slot(step));
    // The heuristic levels deadhead on a leg only where that beats operating it.
    cutoff_ = view.effort.exact ? -reduced_cost_noise : std::min(-reduced_cost_noise, through.estimate);
    step_ = step;
    if (view.effort.only_bounds) home_table_ = view.home_table(step.leg());
    waiting_.clear();
    labels_considered_ = 0;

    if (!view.links.must_be_entered(step)) board_freely();
    const LegId linked = view.links.previous(step);
    if (linked != no_leg && view.can_follow(linked, step.leg())) follow(Step::operate(linked));

    Range& range = ranges_[view.slot(step)];
    range.begin = static_cast<std::int32_t>(nodes_.size());
    for (const WaitingLabel& waiting : waiting_) {
        if (step.operated() && waiting.estimate < through.estimate) {
            through = {waiting.estimate, static_cast<std::int32_t>(nodes_.size()), waiting.sequel};
        }
        settle(waiting.label.after(view, step), step);
    }
    range.end = static_cast<std::int32_t>(nodes_.size());
}

void LabelSearch::board_freely() {
    const TaskView& view = *view_;
    const LegId id = step_.leg();
    const AirportId origin = network_->legs[id].origin;
    if (view.fares_out[origin] != forbidden && id < view.task.starts_end) consider(Label::before(view, step_));
    const LegId linked = view.links.previous(step_);
    const ArcTable& attraction = view.duals.attraction;
    for (const Arc& drawn : attraction.before(step_)) {
        if (drawn.from != Step::operate(linked) && view.can_follow(drawn.from.leg(), id)) follow(drawn.from);
    }
    for (const LegId previous : network_->arcs_before(id)) {
        const bool is_tight = network_->is_tight(previous, id);
        if (previous != linked && (is_tight || step_.operated()) &&
            attraction.between(Step::operate(previous), step_) == 0)
            follow(Step::operate(previous));
        if (is_tight) follow(Step::deadhead(previous));
    }
    for (const int lane : network_->lanes_into[origin]) board_from(lanes_[lane]);
}

void LabelSearch::board_from(Lane& lane) {
    const TaskView& view = *view_;
    const Minutes departure = network_->legs[step_.leg()].departure;
    release(lane, departure);
    const Usage entering = view.links.entering(step_);
    const int may_change = resource::on_aircraft.in(view.on_aircraft(step_));
    // Without the RuleBook, the house rules charge the least that any label which the waiting one stands for pays.
    const auto consider_after = [&](const Waiting& waiting, const Label& label, bool rests) {
        if (uses_book_ || !view.bounds.charges(rests)) return consider(label);
        const Interval gap{departure - waiting.arrival.high, departure - waiting.arrival.low};
        const Interval change{may_change * resource::on_aircraft.in(waiting.label.usage), may_change};
        const Passage passage{nodes_[label.origin].step, step_, rests, gap, change, lane.way->transfer};
        consider(label.charged(view.bounds.of_passage(view.task.base, passage, view.ledger)));
    };
    lane.layovers.sweep([&](const Waiting& waiting) {
        if (departure > waiting.useful_until) return false;
        consider_after(waiting, waiting.label.reporting(view, step_.leg()).charged(lane.way->fare, entering), true);
        return true;
    });
    const Cost change = may_change * network_->costs.aircraft_change;
    lane.connections.sweep([&](const Waiting& waiting) {
        if (departure > waiting.useful_until) return false;
        Label label =
            waiting.label.charged(lane.way->fare + change * resource::on_aircraft.in(waiting.label.usage), entering);
        label.usage &= ~resource::on_aircraft.mask();
        consider_after(waiting, label, false);
        return true;
    });
}

void LabelSearch::follow(Step previous) {
    const TaskView& view = *view_;
    if (!view.holds(previous.leg())) return;
    const Range range = ranges_[view.slot(previous)];
    const Charge charge = uses_book_ || range.begin == range.end ? Charge() : view.charge_between(previous, step_);
    for (std::int32_t node = range.begin; node < range.end; ++node)
        consider(leaving_node(node).going_on(view, previous, step_).charged(charge));
}

void LabelSearch::settle(const Label& label, Step step) {
    const TaskView& view = *view_;
    if (view.effort.only_bounds) return add_node(label, step, no_leg);
    LegId last_operated = no_leg;
    if (view.effort.exact && !network_->ignores_costs &&
        label.terms.by_credit + deadhead_end_[step.leg() - view.task.first] < -reduced_cost_noise) {
        last_operated = step.operated() ? step.leg() : (label.origin < 0 ? no_leg : nodes_[label.origin].last_operated);
    }
    const auto node = static_cast<std::int32_t>(nodes_.size());
    add_node(label, step, last_operated);

    Cost reduced_cost = label.ending_with(view, step);
    if (reduced_cost < 0 && uses_book_) reduced_cost += network_->book.finish(state_, view.ledger);
    if (reduced_cost >= -reduced_cost_noise) return;
    std::int32_t operated = node;
    while (operated >= 0 && !nodes_[operated].step.operated()) operated = nodes_[operated].label.origin;
    if (operated < 0) return;
    CandidateColumn& best = finished_[nodes_[operated].step.leg() - view.task.first];
    if (reduced_cost < best.estimate) best = {reduced_cost, node};
}

void LabelSearch::wait_on(Lane& lane, Step step, bool resting) {
    const TaskView& view = *view_;
    const Network& network = view.network;
    const Range range = ranges_[view.slot(step)];
    if (range.begin == range.end) return;
    const Leg& leg = network.legs[step.leg()];
    const Interval arrival{leg.arrival, leg.arrival};
    const Minutes shortest = network.shortest_departure[leg.destination];
    const int least_credit = shortest * network.deadhead_credit_units;
    const Usage least_more =
        resting ? resource::duties.of(1) : resource::credit.of(least_credit) + resource::legs.of(1);
    if (!within(least_more, view.capacity)) return;
    const Usage room = (view.capacity - least_more) | resource::duty_edge.mask();
    for (std::int32_t node = range.begin; node < range.end; ++node) {
        const Label label = leaving_node(node).charged(0, view.links.leaving(step));
        if (!within(label.usage, room)) continue;
        const Minutes pairing_limit = label.start + network.max_pairing_span - shortest;
        if (resting) {
            const Waiting waiting{label.resting(view, leg),
                                  std::min(pairing_limit, leg.arrival + lane.way->max_layover), arrival};
            if (waiting.useful_until >= leg.arrival) admit(lane.layovers, waiting, 0, true);
            continue;
        }
        const Minutes duty_limit = label.duty_start(network) + network.max_duty_span - shortest;
        const Waiting waiting{label.charged(0, view.on_aircraft(step)),
                              std::min({pairing_limit, duty_limit, leg.arrival + network.max_connection}), arrival};
        if (waiting.useful_until < leg.arrival + lane.way->min_wait) continue;
        admit(lane.connections, waiting, std::max(least_credit, view.effort.expected_credit), false);
    }
}

inline void LabelSearch::absorb(Waiting& kept, const Waiting& other, int further_credit) const {
    Label& own = kept.label;
    network_->bound_both(own.terms, own.usage, other.label.terms, other.label.usage, further_credit);
    own.start = std::max(own.start, other.label.start);
    kept.useful_until = std::max(kept.useful_until, other.useful_until);
    if (own.tally != other.label.tally) own.tally = view_->bounds.least_of_each(own.tally, other.label.tally);
    kept.arrival = kept.arrival.with(other.arrival);
}

inline void LabelSearch::admit(Wait& timeline, Waiting waiting, int further_credit, bool resting) {
    const RuleBook& book = network_->book;
    const Label& label = waiting.label;
    const Node& node = nodes_[label.origin];
    // The label pays it with its next step, but it is certain now.
    Cost duty_fee = 0;
    resources_.clear();
    // Prices by trip length put no order on first days. Coarse sweeps are too coarse to see the one that limits do.
    resources_.add_kind(view_->prices_lengths || !view_->effort.exact || view_->effort.only_bounds ? label.first_day
                                                                                                   : 0);
    if (view_->effort.only_bounds) {
        resources_.add_kind(label.fdp_table);
        resources_.add_kind(label.keeps_home_clock ? 1 : 0);
        resources_.add_kind(label.beginning);
        resources_.add_kind(view_->bounds.before(resting).of(view_->task.base, node.step));
        resources_.add_kind(view_->stretch_of(waiting.arrival.low, resting));
    } else if (uses_book_) {
        load_state(label);
        if (resting) duty_fee = book.close_duty(state_, view_->ledger);
        if (duty_fee == forbidden) return;
        book.list_resources(state_, {resting, view_->effort.exact}, resources_);
    }
    const Cost top_up = resting ? 0 : network_->top_up(resource::credit.in(label.usage) + further_credit);
    DominanceKey key;
    const KeyShape& shape = keys_.write(
        {label, duty_fee, top_up, waiting.arrival.low, waiting.useful_until, node.last_operated, resources_}, resting,
        key);
    ParetoFront<Waiting>& front = timeline.front(resources_.kind(), shape);
    Waiting* place = view_->effort.only_bounds
                         ? front.admit(
                               key, [&](Waiting& better) { absorb(better, waiting, further_credit); },
                               [&](const Waiting& worse) { absorb(waiting, worse, further_credit); })
                         : front.admit(key);
    if (place != nullptr) *place = waiting;
}

Pairing LabelSearch::pairing_of(const CandidateColumn& candidate) const {
    Pairing pairing{view_->task.base, {}};
    pairing.steps.reserve(16);
    for (std::int32_t node = candidate.node; node >= 0; node = nodes_[node].label.origin) {
        pairing.steps.push_back(nodes_[node].step);
    }
    std::reverse(pairing.steps.begin(), pairing.steps.end());
    completions_->append_steps(candidate.sequel, pairing.steps);
    return pairing;
}

}  // namespace crewpair
