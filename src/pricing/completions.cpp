#include "pricing/completions.hpp"

#include <algorithm>

namespace crewpair {
namespace {

/// About 1.5 GB.
constexpr std::size_t max_completions = 24'000'000;
constexpr int legs_between_polls = 64;

}  // namespace

inline void Completions::absorb(Waiting& kept, const Waiting& other, int further_credit) const {
    Completion& own = kept.completion;
    network_->bound_both(own.terms, own.usage, other.completion.terms, other.completion.usage, further_credit);
    own.earliest_start = std::min(own.earliest_start, other.completion.earliest_start);
    kept.useful_from = std::min(kept.useful_from, other.useful_from);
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
    const bool fdp_waits_longer = network.min_layover_before_fdp > network.min_layover;
    const auto arrivals = network.arrivals_covering(view.task.first, view.task.end);
    LegId after_rest = view.task.end;
    LegId after_longer_rest = view.task.end;
    int until_poll = 0;
    for (auto id = arrivals.rbegin(); id != arrivals.rend(); ++id) {
        if (!view.holds(*id)) continue;
        const bool operates = is_in_play(Step::operate(*id));
        const bool rides = is_in_play(Step::deadhead(*id));
        if (!operates && !rides) continue;
        if (--until_poll < 0) {
            if (interrupt.requested() || completions_.size() > max_completions) return false;
            until_poll = legs_between_polls;
        }
        const Leg& leg = network.legs[*id];
        release_connections(leg);
        release_layovers(after_rest, leg.arrival + network.min_layover,
                         fdp_waits_longer ? Duties::without_fdp : Duties::all);
        if (fdp_waits_longer)
            release_layovers(after_longer_rest, leg.arrival + network.min_layover_before_fdp, Duties::with_fdp);
        if (operates) extend_over(Step::operate(*id));
        if (rides) extend_over(Step::deadhead(*id));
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
    connections_.resize(airports);
    layovers_.resize(airports);
    unoffered_.clear();
    may_change_clock_ = false;
    for (AirportId airport = 0; airport < airports; ++airport) {
        connections_[airport].clear();
        layovers_[airport].clear();
        unoffered_.push_back(network_->departures(airport, view.task.first, view.task.end));
        may_change_clock_ = may_change_clock_ || view.may_acclimate(airport);
    }
    going_rate_.assign(airports, infinity);
}

inline void Completions::release_connections(const Leg& arrival) {
    const Minutes ready = arrival.arrival + network_->min_wait[arrival.destination];
    for (auto& later = unoffered_[arrival.destination];
         !later.empty() && network_->legs[later.back()].departure >= ready; later = later.first(later.size() - 1)) {
        if (network_->legs[later.back()].departure > arrival.arrival + network_->max_connection) continue;
        offer_connections(Step::operate(later.back()));
        offer_connections(Step::deadhead(later.back()));
    }
}

inline void Completions::release_layovers(LegId& released, Minutes from, Duties which) {
    while (network_->legs[released - 1].departure >= from) {
        offer_layovers(Step::operate(--released), which);
        offer_layovers(Step::deadhead(released), which);
    }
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

[[gnu::always_inline]] inline void Completions::add(const Completion& sequel, Cost fee, Usage usage) {
    if (!within(usage, room_) || fee == forbidden) return;
    usage += step_usage_;
    if (step_fdp_edge_ != 0) {
        usage |= step_crew_ | (resource::fdp_edge.in(usage) == 0 ? step_fdp_edge_ : 0);
        if (!view_->admits(Law::loosest, usage, leg_->departure)) return;
    }
    const PayTerms terms = sequel.terms + step_terms_ + fee;
    least_ = least_.least_with(terms);
    completions_.push_back({terms, usage, sequel.sequel, sequel.earliest_start, sequel.last_day});
}

inline void Completions::add_ending_duty(Completion sequel, Cost fee, Usage usage) {
    sequel.terms.by_duty_rig = sequel.terms.by_credit + network_->duty_rig * leg_->arrival;
    add(sequel, fee, usage + resource::duty_edge.of(leg_->arrival) + resource::duties.of(1));
}

/// A bound must leave it out: the completion may have evicted one that would not pay it.
inline Cost Completions::gap_fee(Step step, const Completion& sequel, bool rests) const {
    if (view_->effort.exact || !network_->book.has_house_rules()) return 0;
    return network_->book.gap_fee(step.leg(), nodes_[sequel.sequel].step.leg(), rests);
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
    room_ = capacity - step_usage_;
    least_ = PayTerms::alike(infinity);
    const auto begin = static_cast<std::uint32_t>(completions_.size());
    const Usage leaving = view.links.leaving(step);
    const Cost change = view.on_aircraft(step) != 0 ? network.costs.aircraft_change : 0;

    // Deadheads that are far dearer than what is on offer at their origin are not kept.
    const Cost ceiling =
        step.operated() ? infinity : going_rate_[leg.origin] + view.effort.window - step_terms_.by_credit;
    Cost going_rate = infinity;
    if (leg.destination == view.home) {
        const Completion nothing = Completion::at_base_after(network, step.leg());
        going_rate = nothing.terms.by_credit;
        if (leg.departure >= nothing.earliest_start) add_ending_duty(nothing, 0, leaving);
    }
    layovers_[leg.destination].sweep([&](const Waiting& waiting) {
        if (leg.arrival < waiting.useful_from) return false;
        const Completion& sequel = waiting.completion;
        going_rate = std::min(going_rate, sequel.terms.by_credit);
        if (sequel.terms.by_credit < ceiling && leg.departure >= sequel.earliest_start)
            add_ending_duty(sequel, gap_fee(step, sequel, true), sequel.usage + leaving);
        return true;
    });
    connections_[leg.destination].sweep([&](const Waiting& waiting) {
        if (leg.arrival < waiting.useful_from) return false;
        const Completion& sequel = waiting.completion;
        if (sequel.terms.by_credit < ceiling && leg.departure >= sequel.earliest_start) {
            add(sequel, change * resource::on_aircraft.in(sequel.usage) + gap_fee(step, sequel, false),
                (sequel.usage & ~resource::on_aircraft.mask()) + leaving);
        }
        return true;
    });
    going_rate_[leg.destination] = going_rate;

    const LegId linked = view.links.next(step);
    if (linked != no_leg && view.can_follow(step.leg(), linked)) follow(step, Step::operate(linked));
    for (const LegId next : network.arcs_after(step.leg())) {
        const bool is_tight = network.is_tight(step.leg(), next);
        if (next != linked && (is_tight || step.operated())) follow(step, Step::operate(next));
        if (is_tight) follow(step, Step::deadhead(next));
    }
    if (beginnings_ != nullptr) keep_useful(beginnings_->before(view.slot(step)), begin);
    ranges_[view.slot(step)] = {begin, static_cast<std::uint32_t>(completions_.size()), least_};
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
    for (std::uint32_t i = range.begin; i < range.end; ++i) {
        Completion sequel = completions_[i];
        if (leg_->departure < sequel.earliest_start || (!rests && !within(sequel.usage + incompatibility, room_)))
            continue;
        sequel.sequel = store(next, sequel.sequel);
        const Cost fee = gap_fee(step, sequel, rests);
        if (!rests) {
            add(sequel, fee + (changes ? network_->costs.aircraft_change : 0), sequel.usage + incompatibility);
        } else if (const auto usage = close_duty(next.leg(), sequel.usage, view.home_table(next.leg()))) {
            sequel.terms = with_duty_paid(to, sequel) + layover_fees(next.leg());
            add_ending_duty(sequel, fee, *usage + incompatibility);
        }
    }
}

[[gnu::always_inline]] inline void Completions::admit(Wait& timeline, const KeyShape& shape, const DominanceKey& key,
                                                      Waiting waiting, Step step, int further_credit) {
    ParetoFront<Waiting>& front = timeline.front(waiting.completion.last_day, shape);
    Waiting* place = view_->effort.exact ? front.admit(
                                               key, [&](Waiting& better) { absorb(better, waiting, further_credit); },
                                               [&](const Waiting& worse) { absorb(waiting, worse, further_credit); })
                                         : front.admit(key);
    if (place == nullptr) return;
    *place = waiting;
    place->completion.sequel = store(step, waiting.completion.sequel);
}

void Completions::offer_connections(Step step) {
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
        const Usage usage = offer.usage + extra;
        if (!within(usage, room)) continue;
        PayTerms terms = offer.terms;
        terms.by_credit += network.top_up(resource::credit.in(usage) + further_credit);
        const Minutes useful_from = std::max(resource::duty_edge.in(usage)-network.max_duty_span + shortest,
                                             leg.departure - network.max_connection);
        admit(connections_[leg.origin], keys_.shape(false),
              keys_.key(terms, usage, offer.earliest_start, leg.departure, false),
              {{offer.terms, usage, offer.sequel, offer.earliest_start, offer.last_day}, useful_from}, step,
              further_credit);
    }
}

inline PayTerms Completions::with_duty_paid(const Leg& first, const Completion& offer) const {
    const Network& network = *network_;
    return offer.terms.closed(network.top_up(resource::credit.in(offer.usage)),
                              -network.duty_rig * (first.departure - network.rules.briefings()));
}

inline Cost Completions::layover_fees(LegId first) const {
    return view_->duty_fee(first) + network_->hotel[network_->legs[first].origin];
}

/// The tables are read on the base's clock. A crew can leave that clock only by a layover in another theater, and then
/// needs a further duty to come back.
inline std::optional<Usage> Completions::close_duty(LegId first, Usage usage, Law::TableId table) const {
    const TaskView& view = *view_;
    const Network& network = view.network;
    if (network.book.has_house_rules() &&
        !network.book.allows_duty(first, network.instance_time(resource::duty_edge.in(usage)),
                                  resource::legs.in(usage))) {
        return std::nullopt;
    }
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

void Completions::offer_layovers(Step step, Duties which) {
    const TaskView& view = *view_;
    const Network& network = view.network;
    const auto offers = from(view.slot(step));
    const Leg& leg = network.legs[step.leg()];
    if (offers.empty() || !view.may_rest_at(leg.origin)) return;
    const Usage entering = view.links.entering(step);
    const Usage room = (view.capacity - resource::duties.of(1)) | resource::duty_edge.mask();
    const Law::TableId table = view.home_table(step.leg());
    const Cost fees = layover_fees(step.leg());
    // Once their duty is closed, most offers lose to another of this step. A front of their own shows that sooner than
    // the timeline, and before the law is asked.
    closed_.clear();
    for (const Completion& offer : offers) {
        const bool has_fdp = resource::operated.in(offer.usage) > 0;
        if ((which != Duties::all && has_fdp != (which == Duties::with_fdp)) || !within(offer.usage + entering, room))
            continue;
        Completion closed{with_duty_paid(leg, offer), (offer.usage + entering) & resource::pairing_wide, offer.sequel,
                          offer.earliest_start, offer.last_day};
        const Cost rank = keys_.only_rank(closed.terms, leg.departure);
        const auto rival = std::find_if(closed_.begin(), closed_.end(), [&](const Closed& other) {
            return other.completion.last_day == closed.last_day && other.completion.usage == closed.usage;
        });
        if (rival != closed_.end() && keys_.is_no_worse(rival->completion.terms, rival->rank, closed.terms, rank) &&
            (!view.effort.exact || rival->completion.earliest_start <= closed.earliest_start)) {
            continue;
        }
        const auto usage = close_duty(step.leg(), offer.usage + entering, table);
        if (!usage) continue;
        const bool is_alike = rival != closed_.end() && *usage == closed.usage;
        closed.usage = *usage;
        if (is_alike && rank < rival->rank) {
            if (!keys_.has_only_rank()) offer_closed(step, rival->completion, fees);
            *rival = {closed, rank};
        } else if (is_alike) {
            offer_closed(step, closed, fees);
        } else {
            closed_.push_back({closed, rank});
        }
    }
    for (const Closed& best : closed_) offer_closed(step, best.completion, fees);
}

void Completions::offer_closed(Step step, Completion offer, Cost fees) {
    const Network& network = *network_;
    const Leg& leg = network.legs[step.leg()];
    offer.terms = offer.terms + fees;
    const Minutes edge = network.limits_layovers() ? leg.departure : offer.earliest_start + network.max_pairing_span;
    const Minutes useful_from =
        std::max(offer.earliest_start + network.shortest_arrival[leg.origin], leg.departure - network.max_layover);
    admit(layovers_[leg.origin], keys_.shape(true),
          keys_.key(offer.terms, offer.usage + resource::duty_edge.of(edge), offer.earliest_start, leg.departure, true),
          {offer, useful_from}, step, 0);
}

inline std::int32_t Completions::store(Step step, std::int32_t sequel) {
    nodes_.push_back({step, sequel});
    return static_cast<std::int32_t>(nodes_.size()) - 1;
}

void Completions::append_steps(std::int32_t sequel, std::vector<Step>& steps) const {
    for (; sequel != Completion::at_home; sequel = nodes_[sequel].sequel) steps.push_back(nodes_[sequel].step);
}

}  // namespace crewpair
