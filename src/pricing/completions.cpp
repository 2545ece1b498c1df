#include "pricing/completions.hpp"

#include <algorithm>

namespace crewpair {
namespace {

/// About 1.5 GB.
constexpr std::size_t max_completions = 24'000'000;
constexpr int legs_between_polls = 64;
constexpr std::size_t completions_worth_thinning = 16;

}  // namespace

inline void Completions::absorb(Waiting& kept, const Waiting& other, int further_credit) const {
    Completion& own = kept.completion;
    network_->bound_both(own.terms, own.usage, other.completion.terms, other.completion.usage, further_credit);
    own.earliest_start = std::min(own.earliest_start, other.completion.earliest_start);
    kept.useful_from = std::min(kept.useful_from, other.useful_from);
    if (!view_->has_house_rules) return;
    if (own.tally != other.completion.tally) own.tally = view_->bounds.least_of_each(own.tally, other.completion.tally);
    kept.departure = kept.departure.with(other.departure);
}

inline bool Completions::is_in_play(Step step) const {
    return beginnings_ == nullptr ? view_->allows(step) : !beginnings_->before(view_->slot(step)).empty();
}

bool Completions::compute(const TaskView& view, const Beginnings* beginnings, Interrupt& interrupt) {
    view_ = &view;
    beginnings_ = beginnings;
    network_ = &view.network;
    reset();
    const Network& network = view.network;
    const auto arrivals = network.arrivals_covering(view.task.first, view.task.end);
    int until_poll = 0;
    for (auto id = arrivals.rbegin(); id != arrivals.rend(); ++id) {
        if (!view.holds(*id)) continue;
        const bool operates = is_in_play(Step::operate(*id));
        const bool deadheads = is_in_play(Step::deadhead(*id));
        if (!operates && !deadheads) continue;
        if (--until_poll < 0) {
            if (interrupt.requested() || completions_.size() > max_completions) return false;
            until_poll = legs_between_polls;
        }
        const Leg& leg = network.legs[*id];
        for (const int lane : network.lanes_from[leg.destination]) release(lanes_[lane], leg.arrival);
        if (operates) extend_over(Step::operate(*id));
        if (deadheads) extend_over(Step::deadhead(*id));
    }
    return true;
}

void Completions::reset() {
    const TaskView& view = *view_;
    const auto airports = static_cast<AirportId>(network_->hotel.size());
    ranges_.assign(view.step_count(), {});
    completions_.clear();
    nodes_.clear();
    keys_ = CompletionKeys(view);
    connection_charges_.reset(view, false);
    layover_charges_.reset(view, true);
    lanes_.resize(network_->lanes.size());
    may_change_clock_ = false;
    for (std::size_t index = 0; index < lanes_.size(); ++index) {
        Lane& lane = lanes_[index];
        lane.way = &network_->lanes[index];
        lane.connections.clear();
        lane.layovers.clear();
        lane.for_connections = network_->departures(lane.way->to, view.task.first, view.task.end);
        lane.for_layovers = view.may_rest_on(*lane.way) ? lane.for_connections : std::span<const LegId>();
        lane.for_longer_layovers = lane.for_layovers;
        may_change_clock_ = may_change_clock_ || view.may_acclimate(lane.way->to);
    }
    going_rate_.assign(airports, infinity);
}

inline void Completions::release(Lane& lane, Minutes arrival) {
    const Network::Lane& way = *lane.way;
    const auto release_between = [&](std::span<const LegId>& later, Minutes least, Minutes most, const auto& offer) {
        for (; !later.empty(); later = later.first(later.size() - 1)) {
            const Minutes gap = network_->legs[later.back()].departure - arrival;
            if (gap < least) return;
            if (gap > most) continue;
            if (!view_->links.must_be_entered(Step::operate(later.back()))) offer(Step::operate(later.back()));
            offer(Step::deadhead(later.back()));
        }
    };
    release_between(lane.for_connections, way.min_wait, network_->max_connection,
                    [&](Step step) { offer_connections(lane, step, arrival); });
    const bool fdp_waits_longer = way.min_layover_before_fdp > way.min_layover;
    release_between(lane.for_layovers, way.min_layover, way.max_layover, [&](Step step) {
        offer_layovers(lane, step, fdp_waits_longer ? Duties::without_fdp : Duties::all);
    });
    if (!fdp_waits_longer) return;
    release_between(lane.for_longer_layovers, way.min_layover_before_fdp, way.max_layover,
                    [&](Step step) { offer_layovers(lane, step, Duties::with_fdp); });
}

int Completions::duties_left(const Leg& leg) const {
    const int most = network_->rules.max_duties;
    const Minutes past_first_duty =
        leg.arrival - network_->legs[view_->task.starts_end - 1].departure - network_->max_duty_span;
    if (past_first_duty <= 0) return most;
    if (view_->effort.exact) return most - 1;
    const Minutes usual_cycle = std::max(minutes_per_day, network_->rules.max_pairing_span / most);
    return std::min(most - 1, std::max(1, most - 1 - past_first_duty / usual_cycle));
}

[[gnu::always_inline]] inline void Completions::add(const Completion& sequel, Charge charge, Usage usage) {
    if (!within(usage, room_) || charge.fee == forbidden) return;
    const Tally tally = sequel.tally + charge.tally + step_tally_;
    if (tally != 0 && !view_->bounds.admits(tally)) return;
    usage += step_usage_;
    if (step_fdp_edge_ != 0) {
        usage |= step_crew_ | (resource::fdp_edge.in(usage) == 0 ? step_fdp_edge_ : 0);
        if (!view_->admits(Law::loosest, usage, leg_->departure)) return;
    }
    const PayTerms terms = sequel.terms + step_terms_ + charge.fee;
    least_ = least_.least_with(terms);
    completions_.push_back({terms, usage, sequel.sequel, sequel.earliest_start, tally, sequel.last_day, sequel.ending});
}

inline void Completions::add_ending_duty(Completion sequel, Charge charge, Usage usage) {
    sequel.terms.by_duty_rig = sequel.terms.by_credit + network_->duty_rig * leg_->arrival;
    add(sequel, charge, usage + resource::duty_edge.of(leg_->arrival) + resource::duties.of(1));
}

/// A crew that stays on its aircraft has an arc of its own, so a timeline need only serve those that change.
inline Charge Completions::charge_before(Step step, const Waiting& waiting, const Lane& lane, bool rests) {
    const TaskView& view = *view_;
    const Interval gap{waiting.departure.low - leg_->arrival, waiting.departure.high - leg_->arrival};
    const int may_change = resource::on_aircraft.in(view.on_aircraft(step));
    const Interval change{may_change * resource::on_aircraft.in(waiting.completion.usage), may_change};
    return (rests ? layover_charges_ : connection_charges_)
        .of({step, waiting.step, rests, gap, change, lane.way->transfer});
}

void Completions::extend_over(Step step) {
    const TaskView& view = *view_;
    const Network& network = view.network;
    const Leg& leg = network.legs[step.leg()];
    const Usage capacity = (view.capacity & ~resource::duties.mask()) | resource::duties.of(duties_left(leg)) |
                           resource::duty_edge.of(leg.departure + network.max_duty_span);
    step_usage_ = view.usage_of(step);
    if (!within(step_usage_ + resource::duty_edge.of(leg.arrival), capacity)) return;
    leg_ = &leg;
    step_terms_ = view.terms_of(step);
    step_crew_ = view.crew_of(step);
    step_fdp_edge_ = view.law != nullptr && step.operated() ? resource::fdp_edge.of(leg.arrival) : 0;
    step_tally_ = view.tally_of(step);
    room_ = capacity - step_usage_;
    least_ = PayTerms::alike(infinity);
    const auto begin = static_cast<std::uint32_t>(completions_.size());

    if (!view.links.must_be_left(step)) go_on_freely(step);
    const LegId linked = view.links.next(step);
    if (linked != no_leg && view.can_follow(step.leg(), linked)) follow(step, Step::operate(linked));
    if (!view.effort.exact && !view.duals.attraction.after(step).empty()) thin_out(begin);
    if (beginnings_ != nullptr) keep_useful(beginnings_->before(view.slot(step)), begin);
    ranges_[view.slot(step)] = {begin, static_cast<std::uint32_t>(completions_.size()), least_};
}

inline void Completions::go_on_freely(Step step) {
    const TaskView& view = *view_;
    const Network& network = view.network;
    const Leg& leg = *leg_;
    // Deadheads that are far dearer than what is on offer at their origin are not kept.
    const Cost cutoff =
        step.operated() ? infinity : going_rate_[leg.origin] + view.effort.window - step_terms_.by_credit;
    Cost going_rate = view.fares_home[leg.destination] + network.per_diem * leg.arrival;
    if (going_rate < forbidden) end_at_base(step);
    for (const int lane : network.lanes_from[leg.destination])
        going_rate = std::min(going_rate, take_offers(step, lanes_[lane], cutoff));
    going_rate_[leg.destination] = going_rate;

    const LegId linked = view.links.next(step);
    const ArcTable& attraction = view.duals.attraction;
    for (const Arc& drawn : attraction.after(step)) {
        if (drawn.to != Step::operate(linked) && view.can_follow(step.leg(), drawn.to.leg())) follow(step, drawn.to);
    }
    for (const LegId next : network.arcs_after(step.leg())) {
        const bool is_tight = network.is_tight(step.leg(), next);
        if (next != linked && (is_tight || step.operated()) && attraction.between(step, Step::operate(next)) == 0)
            follow(step, Step::operate(next));
        if (is_tight) follow(step, Step::deadhead(next));
    }
}

void Completions::end_at_base(Step step) {
    const TaskView& view = *view_;
    Completion nothing = Completion::at_base_after(view, step.leg());
    if (leg_->departure < nothing.earliest_start) return;
    nothing.ending = static_cast<std::int16_t>(view.bounds.endings().of(view.task.base, step));
    add_ending_duty(nothing, {view.bounds.of_end(view.task.base, step, view.ledger)}, view.links.leaving(step));
}

inline Cost Completions::take_offers(Step step, Lane& lane, Cost cutoff) {
    const TaskView& view = *view_;
    const Leg& leg = *leg_;
    const Usage leaving = view.links.leaving(step);
    const Cost change = view.on_aircraft(step) != 0 ? network_->costs.aircraft_change : 0;
    const bool charges_layovers = view.bounds.charges_after(view.task.base, step, true);
    const bool charges_connections = view.bounds.charges_after(view.task.base, step, false);
    Cost best = infinity;
    lane.layovers.sweep([&](const Waiting& waiting) {
        if (leg.arrival < waiting.useful_from) return false;
        const Completion& sequel = waiting.completion;
        best = std::min(best, sequel.terms.by_credit);
        if (sequel.terms.by_credit < cutoff && leg.departure >= sequel.earliest_start) {
            const Charge charge = charges_layovers ? charge_before(step, waiting, lane, true) : Charge();
            add_ending_duty(sequel, charge, sequel.usage + leaving);
        }
        return true;
    });
    lane.connections.sweep([&](const Waiting& waiting) {
        if (leg.arrival < waiting.useful_from) return false;
        const Completion& sequel = waiting.completion;
        const Usage usage = (sequel.usage & ~resource::on_aircraft.mask()) + leaving;
        if (sequel.terms.by_credit < cutoff && leg.departure >= sequel.earliest_start && within(usage, room_)) {
            const Charge charge = charges_connections ? charge_before(step, waiting, lane, false) : Charge();
            add(sequel, charge + (lane.way->fare + change * resource::on_aircraft.in(sequel.usage)), usage);
        }
        return true;
    });
    return best;
}

/// Arcs hand on all the completions of their ends, which would multiply along a pairing.
void Completions::thin_out(std::size_t first) {
    if (completions_.size() - first <= completions_worth_thinning) return;
    survivors_.clear();
    for (const Completion& way : std::span(completions_).subspan(first)) {
        PayTerms terms = way.terms;
        terms.by_credit += network_->top_up(resource::credit.in(way.usage) + view_->effort.expected_credit);
        const std::uint64_t kind = static_cast<std::uint64_t>(way.last_day) << 16U | keys_.kind_of_ending(way);
        const DominanceKey key = keys_.key(terms, way.usage, way, leg_->departure, false);
        if (Completion* place = survivors_.front(kind, keys_.shape(false)).admit(key)) *place = way;
    }
    completions_.resize(first);
    survivors_.sweep([this](const Completion& way) {
        completions_.push_back(way);
        return true;
    });
}

void Completions::keep_useful(std::span<const Label> beginnings, std::size_t first) {
    least_ = PayTerms::alike(infinity);
    auto undecided = completions_.begin() + static_cast<std::ptrdiff_t>(first);
    for (auto label = beginnings.begin(); label != beginnings.end() && undecided != completions_.end(); ++label) {
        const Label::Join join(*view_, *label);
        for (auto way = undecided; way != completions_.end(); ++way) {
            if (join.cost_below(*way, 0) >= 0) continue;
            least_ = least_.least_with(way->terms);
            std::iter_swap(way, undecided++);
        }
    }
    completions_.erase(undecided, completions_.end());
}

void Completions::follow(Step step, Step next) {
    const TaskView& view = *view_;
    if (!view.holds(next.leg())) return;
    const Leg& to = network_->legs[next.leg()];
    const bool rests = to.departure - leg_->arrival >= network_->min_layover;
    const bool changes = step.operated() && next.operated() && changes_aircraft(*leg_, to);
    const Usage incompatibility = view.links.between(step, next);
    const Range range = ranges_[view.slot(next)];
    if (range.begin == range.end) return;
    const Network::Lane& lane = network_->lane_between(*leg_, to);
    const Charge charge = view.charge_between(step, next) + -view.duals.attraction.between(step, next);
    for (std::uint32_t i = range.begin; i < range.end; ++i) {
        Completion sequel = completions_[i];
        if (leg_->departure < sequel.earliest_start || (!rests && !within(sequel.usage + incompatibility, room_)))
            continue;
        sequel.sequel = store(next, sequel.sequel);
        if (!rests) {
            add(sequel, charge + (lane.fare + (changes ? network_->costs.aircraft_change : 0)),
                sequel.usage + incompatibility);
        } else if (const auto usage = close_duty(next.leg(), sequel.usage, view.home_table(next.leg()))) {
            Completion closed = sequel;
            closed.terms = with_duty_paid(to, sequel) + layover_fees(lane, next.leg());
            closed.tally &= view.bounds.pairing_wide();
            if (charge_duty(next, sequel, closed)) add_ending_duty(closed, charge, *usage + incompatibility);
        }
    }
}

[[gnu::always_inline]] inline void Completions::admit(Wait& timeline, bool resting, const DominanceKey& key,
                                                      Waiting waiting, int further_credit) {
    const TaskView& view = *view_;
    const Step step = waiting.step;
    std::uint64_t kind = static_cast<std::uint16_t>(waiting.completion.last_day);
    if (view.has_house_rules) {
        for (const int part :
             {keys_.kind_of_ending(waiting.completion), view.bounds.after(resting).of(view.task.base, step),
              view.stretch_of(waiting.departure.low, resting)})
            kind = kind << 16U | static_cast<std::uint16_t>(part);
    }
    ParetoFront<Waiting>& front = timeline.front(kind, keys_.shape(resting));
    Waiting* place = view_->effort.exact ? front.admit(
                                               key, [&](Waiting& better) { absorb(better, waiting, further_credit); },
                                               [&](const Waiting& worse) { absorb(waiting, worse, further_credit); })
                                         : front.admit(key);
    if (place == nullptr) return;
    *place = waiting;
    place->completion.sequel = store(step, waiting.completion.sequel);
}

void Completions::offer_connections(Lane& lane, Step step, Minutes arrival) {
    const TaskView& view = *view_;
    const Network& network = view.network;
    const auto offers = from(view.slot(step));
    if (offers.empty()) return;
    const Leg& leg = network.legs[step.leg()];
    const Minutes shortest = network.shortest_arrival[leg.origin];
    const Minutes latest_end = network.latest_feeder[step.leg()] + network.max_duty_span;
    const int least_credit = shortest * network.deadhead_credit_units;
    const Usage least_feeder = resource::credit.of(least_credit) | resource::legs.of(1);
    if (latest_end < leg.arrival || !within(least_feeder, view.capacity)) return;
    const Usage room = (view.capacity - least_feeder) | resource::duty_edge.of(latest_end);
    const Usage extra = view.links.entering(step) + view.on_aircraft(step);
    const int further_credit = std::max(least_credit, view.effort.expected_credit);
    for (const Completion& offer : offers) {
        const Minutes duty_from = resource::duty_edge.in(offer.usage) - network.max_duty_span;
        if (!within(offer.usage + extra, room) || arrival < duty_from + shortest) continue;
        const Usage usage = network.levelled(offer.usage + extra, arrival - duty_from, shortest);
        PayTerms terms = offer.terms;
        terms.by_credit += network.top_up(resource::credit.in(usage) + further_credit);
        const Minutes useful_from = std::max(duty_from + shortest, leg.departure - network.max_connection);
        Waiting waiting{offer, useful_from, step, {leg.departure, leg.departure}};
        waiting.completion.usage = usage;
        admit(lane.connections, false, keys_.key(terms, usage, offer, leg.departure, false), waiting, further_credit);
    }
}

inline PayTerms Completions::with_duty_paid(const Leg& first, const Completion& offer) const {
    const Network& network = *network_;
    return offer.terms.closed(network.top_up(resource::credit.in(offer.usage)),
                              -network.duty_rig * (first.departure - network.rules.briefings()));
}

inline Cost Completions::layover_fees(const Network::Lane& lane, LegId first) const {
    return view_->duty_fee(first) + network_->hotel[lane.from] + lane.fare;
}

inline bool Completions::charge_duty(Step first, const Completion& offer, Completion& closed) const {
    const TaskView& view = *view_;
    if (!view.has_house_rules) return true;
    // A completion that stands for several has the least of each.
    const auto known = [&](int value) { return view.effort.exact ? Interval{value} : Interval{value, value}; };
    const Minutes span =
        resource::duty_edge.in(offer.usage) - network_->legs[first.leg()].departure + network_->rules.briefings();
    const Charge charge = view.bounds.of_duty(view.task.base, first, known(span), known(resource::legs.in(offer.usage)),
                                              offer.tally, view.ledger);
    closed.terms = closed.terms + charge.fee;
    closed.tally += charge.tally;
    return charge.fee != forbidden && view.bounds.admits(closed.tally);
}

inline bool Completions::is_no_more(Tally one, Tally other) const {
    const Effort& effort = view_->effort;
    return view_->bounds.is_within(one, other + (effort.exact ? 0 : effort.tally_tolerance));
}

/// The tables are read on the base's clock. A crew can leave that clock only by a layover in another theater, and then
/// needs a further duty to come back.
inline std::optional<Usage> Completions::close_duty(LegId first, Usage usage, Law::TableId table) const {
    const TaskView& view = *view_;
    const Network& network = view.network;
    Usage kept = usage & resource::pairing_wide;
    if (view.law == nullptr) return kept;
    const Leg& leg = network.legs[first];
    const bool is_legal = view.admits(table, usage, leg.departure);
    if (!may_change_clock_) return is_legal ? std::optional(kept) : std::nullopt;
    if (view.may_acclimate(leg.origin)) {
        const Law::TableId acclimated =
            view.effort.exact ? Law::loosest : view.law->table_for(leg.origin, network.instance.legs[first]);
        if (!is_legal && !view.admits(acclimated, usage, leg.departure)) return std::nullopt;
        return kept & ~resource::foreign_clock.mask();
    }
    if (!is_legal) {
        if (!view.effort.exact || !view.admits(Law::loosest, usage, leg.departure)) return std::nullopt;
        kept |= resource::foreign_clock.of(1);
    }
    const bool has_no_time =
        resource::foreign_clock.in(kept) != 0 && resource::duties.in(kept) + 2 > network.rules.max_duties;
    return has_no_time ? std::nullopt : std::optional(kept);
}

void Completions::offer_layovers(Lane& lane, Step step, Duties which) {
    if (from(view_->slot(step)).empty()) return;
    const Cost fees = layover_fees(*lane.way, step.leg());
    view_->has_house_rules ? close_duties<true>(lane, step, which, fees) : close_duties<false>(lane, step, which, fees);
    for (const Closed& best : closed_) offer_closed(lane, step, best.completion, fees);
}

/// Once their duty is closed, most offers lose to another of this step. A front of their own shows that sooner than the
/// timeline, and before the law is asked.
template <bool Ruled>
void Completions::close_duties(Lane& lane, Step step, Duties which, Cost fees) {
    const TaskView& view = *view_;
    const Leg& leg = view.network.legs[step.leg()];
    const Usage entering = view.links.entering(step);
    const Usage room = (view.capacity - resource::duties.of(1)) | resource::duty_edge.mask();
    const Law::TableId table = view.home_table(step.leg());
    const auto rank_of = [&](const PayTerms& terms, const Completion& way) {
        return keys_.only_rank(terms, leg.departure) + (Ruled ? keys_.guessed_end_fee(way) : 0);
    };
    closed_.clear();
    for (const Completion& offer : from(view.slot(step))) {
        const bool has_fdp = resource::operated.in(offer.usage) > 0;
        if ((which != Duties::all && has_fdp != (which == Duties::with_fdp)) || !within(offer.usage + entering, room))
            continue;
        const PayTerms terms = with_duty_paid(leg, offer);
        const Usage kept = (offer.usage + entering) & resource::pairing_wide;
        const Tally tally = Ruled ? offer.tally & view.bounds.pairing_wide() : 0;
        Cost rank = rank_of(terms, offer);
        const int range = keys_.range_of_end(offer);
        const auto rival = std::find_if(closed_.begin(), closed_.end(), [&](const Closed& other) {
            return other.range_of_end == range && other.completion.usage == kept &&
                   other.completion.last_day == offer.last_day &&
                   (!Ruled || keys_.kind_of_ending(other.completion) == keys_.kind_of_ending(offer));
        });
        if (rival != closed_.end() && keys_.is_no_worse(rival->completion.terms, rival->rank, terms, rank) &&
            (!Ruled || is_no_more(rival->completion.tally, tally)) &&
            (!view.effort.exact || rival->completion.earliest_start <= offer.earliest_start)) {
            continue;
        }
        const auto usage = close_duty(step.leg(), offer.usage + entering, table);
        if (!usage) continue;
        Completion closed{terms, *usage, offer.sequel, offer.earliest_start, tally, offer.last_day, offer.ending};
        if constexpr (Ruled) {
            if (!charge_duty(step, offer, closed)) continue;
            rank = rank_of(closed.terms, closed);
        }
        if (rival == closed_.end() || *usage != kept) {
            closed_.push_back({closed, rank, range});
            continue;
        }
        const bool wins = rank < rival->rank;
        if (wins) {
            std::swap(rival->completion, closed);
            rival->rank = rank;
        }
        Completion& winner = rival->completion;
        const bool has_more_room = Ruled && !is_no_more(winner.tally, closed.tally);
        if (!has_more_room && keys_.may_stand_for(winner, closed)) {
            winner.terms = winner.terms.least_with(closed.terms);
            winner.earliest_start = std::min(winner.earliest_start, closed.earliest_start);
        } else if (has_more_room || !wins || !keys_.has_only_rank()) {
            offer_closed(lane, step, closed, fees);
        }
    }
}

void Completions::offer_closed(Lane& lane, Step step, Completion offer, Cost fees) {
    const Network& network = *network_;
    const Leg& leg = network.legs[step.leg()];
    offer.terms = offer.terms + fees;
    const Minutes edge = network.limits_layovers() ? leg.departure : offer.earliest_start + network.max_pairing_span;
    const Minutes useful_from =
        std::max(offer.earliest_start + network.shortest_arrival[leg.origin], leg.departure - lane.way->max_layover);
    admit(lane.layovers, true,
          keys_.key(offer.terms, offer.usage + resource::duty_edge.of(edge), offer, leg.departure, true),
          {offer, useful_from, step, {leg.departure, leg.departure}}, 0);
}

inline std::int32_t Completions::store(Step step, std::int32_t sequel) {
    nodes_.push_back({step, sequel});
    return static_cast<std::int32_t>(nodes_.size()) - 1;
}

void Completions::append_steps(std::int32_t sequel, std::vector<Step>& steps) const {
    for (; sequel != Completion::at_home; sequel = nodes_[sequel].sequel) steps.push_back(nodes_[sequel].step);
}

}  // namespace crewpair
