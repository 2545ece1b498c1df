#include "ml/samples/features.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crewpair {
namespace {

// Each of these brings a quantity to about the range from minus one to one.

float flag(bool value) {
    return value ? 1 : 0;
}

float logarithm(int count) {
    return 0.5F * std::log(1 + static_cast<float>(std::max(count, 0)));
}

float waiting(Minutes time) {
    return logarithm(time) - 2.5F;
}

float hours(Minutes time, float usual) {
    return std::min(static_cast<float>(time) / (usual * minutes_per_hour), 3.0F) - 1;
}

void add_time_of_day(Minutes local_time, std::vector<float>& out) {
    const float angle =
        2 * std::numbers::pi_v<float> * static_cast<float>(local_time % minutes_per_day) / minutes_per_day;
    out.insert(out.end(), {std::sin(angle), std::cos(angle)});
}

void describe_history(const Departure& departure, std::vector<float>& out) {
    out.insert(out.end(), {2 * std::sqrt(departure.taken), 2 * departure.taken_closely,
                           std::min(departure.taken_that_weekday, 2.0F)});
}

std::vector<std::int32_t> look_up(const std::vector<std::string>& names, const std::vector<std::string>& known,
                                  std::size_t first_row) {
    std::vector<std::int32_t> rows = positions_in(known, names);
    for (std::int32_t& row : rows) row = row < 0 ? Features::unknown_name : row + static_cast<std::int32_t>(first_row);
    return rows;
}

}  // namespace

/// Follows the crews on the ground from an arrival to each of its candidates. At a small airport that all but
/// settles who takes which departure.
struct Features::Stock {
    explicit Stock(const Traffic::Event* arrival) : start(arrival), at(arrival), lowest(arrival->stock) {}

    void describe(LegId departure, std::vector<float>& out) {
        for (; !at->departs || at->leg != departure; ++at) {
            lowest = std::min(lowest, at->stock);
            ++(at->departs ? departures : arrivals);
        }
        const int ahead = start->stock - start->lowest_stock - 1;
        const bool is_last_in = lowest >= start->stock && at->stock + 1 == start->stock;
        out.insert(out.end(), {logarithm(arrivals - 1), logarithm(lowest - start->lowest_stock),
                               logarithm(at->stock - start->lowest_stock), flag(departures == ahead), flag(is_last_in),
                               std::clamp(static_cast<float>(departures - ahead) / 4, -1.0F, 1.0F)});
    }

    const Traffic::Event* start;
    const Traffic::Event* at;
    int lowest;
    int arrivals = 0;
    int departures = 0;
};

Features::Features(const Instance& instance, const TrainedModel& model, std::span<const PastConnection> past,
                   int blind_days)
    : model_(model),
      traffic_(instance, model),
      history_(instance, model.uses_history ? past : past.first(0), model.airports, blind_days),
      airport_names_(look_up(instance.airport_names, model.airports, 1)),
      fleet_names_(look_up(instance.fleet_names, model.fleets, 1 + model.airports.size())),
      surveys_(instance.legs.size()) {
    for (AirportId airport = 0; airport < static_cast<AirportId>(airport_names_.size()); ++airport) {
        airport_sizes_.push_back(static_cast<float>(0.4 * std::log(1 + traffic_.departures_a_day(airport)) - 1));
    }
    if (model.format > 1) guess_.emplace(traffic_, history_, model);
}

int Features::numbers_per_candidate(const TrainedModel& model) {
    constexpr int of_format_1 = 59;
    return of_format_1 + (model.format == 1 ? 0 : FirstGuess::incoming_numbers + FirstGuess::candidate_numbers);
}

const Features::Survey& Features::survey(LegId incoming) {
    Survey& survey = surveys_[incoming];
    if (survey.precedents >= 0) return survey;
    const std::vector<const PastConnection*> precedents = history_.like(incoming);
    survey.precedents = static_cast<int>(precedents.size());
    for (const PastConnection* past : precedents) {
        const float share = 1 / static_cast<float>(precedents.size());
        survey.started += share * flag(past->started != 0);
        survey.ended += share * flag(past->destination < 0);
        survey.rested += share * flag(past->gap >= model_.habits.shortest_layover);
    }
    if (guess_) return survey;
    list_departures(traffic_, incoming, false, departures_);
    count_votes(history_, incoming, traffic_.instance.legs[incoming], precedents, departures_);
    keep_candidates(departures_, model_.candidate_rates, model_.candidates);
    survey.candidates = departures_;
    return survey;
}

Candidates Features::append(const Succession& truth, Batch& batch) {
    const Leg& leg = traffic_.instance.legs[truth.leg];
    const Survey& found = survey(truth.leg);
    const std::span<const Departure> chosen = guess_ ? guess_->candidates(truth.leg) : found.candidates;
    Candidates candidates;
    candidates.fill(no_leg);
    incoming_numbers_ = {0.5F * logarithm(found.precedents), found.started, found.ended, found.rested};
    describe_incoming(truth.leg, incoming_numbers_);
    if (guess_) guess_->describe_incoming(truth.leg, incoming_numbers_);
    Stock stock(&traffic_.events(leg.destination)[traffic_.around(truth.leg).event]);
    kernel::Target target{static_cast<std::int32_t>(chosen.size()), -1, flag(truth.rests), flag(truth.starts_pairing),
                          flag(truth.next == no_leg)};
    for (int i = 0; i < model_.candidates; ++i) {
        const bool exists = i < target.candidate_count;
        batch.names.insert(batch.names.end(),
                           {name_of(leg.origin), name_of(leg.destination), fleet_names_[leg.fleet],
                            exists ? name_of(traffic_.instance.legs[chosen[i].leg].destination) : unknown_name});
        const std::size_t end = batch.numbers.size() + numbers_per_candidate(model_);
        batch.numbers.insert(batch.numbers.end(), incoming_numbers_.begin(), incoming_numbers_.end());
        if (exists) {
            candidates[i] = chosen[i].leg;
            if (chosen[i].leg == truth.next) target.next = i;
            describe_candidate(truth.leg, chosen[i], batch.numbers);
            describe_history(chosen[i], batch.numbers);
            describe_aircraft(truth.leg, chosen[i], batch.numbers);
            stock.describe(chosen[i].leg, batch.numbers);
            if (guess_) guess_->describe_candidate(truth.leg, i, batch.numbers);
            if (batch.numbers.size() != end) throw std::logic_error("a candidate has the wrong number of features");
        }
        batch.numbers.resize(end);
    }
    batch.targets.push_back(target);
    return candidates;
}

void Features::describe_incoming(LegId incoming, std::vector<float>& out) const {
    const Leg& leg = traffic_.instance.legs[incoming];
    const Traffic::Around& around = traffic_.around(incoming);
    const Traffic::Event& arrival = traffic_.events(leg.destination)[around.event];
    const auto ground = [this](LegId from, LegId to) {
        return from == no_leg || to == no_leg ? 1.5F : waiting(traffic_.gap(from, to));
    };
    add_time_of_day(leg.arrival + leg.arrival_offset, out);
    out.insert(out.end(),
               {hours(leg.duration(), 2), flag(traffic_.is_base(leg.origin)), flag(traffic_.is_base(leg.destination)),
                airport_sizes_[leg.origin], airport_sizes_[leg.destination],
                logarithm(arrival.stock - arrival.lowest_stock), waiting(around.first_wait)});
    out.insert(out.end(),
               {ground(around.previous, incoming), ground(incoming, around.next),
                0.4F * static_cast<float>(std::min(around.so_far.legs, 8)) - 1, hours(around.so_far.block, 4),
                hours(around.so_far.span, 6), 0.4F * static_cast<float>(std::min(around.to_come.legs, 8)) - 1,
                hours(around.to_come.block, 4), hours(around.to_come.span, 6)});
}

void Features::describe_candidate(LegId incoming, const Departure& departure, std::vector<float>& out) const {
    const Leg& from = traffic_.instance.legs[incoming];
    const Leg& leg = traffic_.instance.legs[departure.leg];
    const bool rests = departure.gap >= model_.habits.shortest_layover;
    add_time_of_day(leg.departure + leg.departure_offset, out);
    out.insert(out.end(),
               {1, flag(rests), waiting(departure.gap), rests ? hours(departure.gap, 14) : hours(departure.gap, 2),
                logarithm(departure.rank), hours(leg.duration(), 2), flag(traffic_.is_base(leg.destination)),
                flag(leg.destination == from.origin), airport_sizes_[leg.destination],
                waiting(traffic_.around(departure.leg).first_wait), rests ? 0 : hours(leg.arrival - from.departure, 6),
                1 + 0.3F * std::log(model_.candidate_rates[departure.class_index])});
}

void Features::describe_aircraft(LegId incoming, const Departure& departure, std::vector<float>& out) const {
    const Traffic::Around& own = traffic_.around(incoming);
    const Traffic::Around& other = traffic_.around(departure.leg);
    const Leg& leg = traffic_.instance.legs[departure.leg];
    const bool known = departure.aircraft != Aircraft::unknown;
    const bool joins = known && departure.gap < model_.habits.shortest_layover;
    for (int kind = 1; kind < aircraft_kinds; ++kind) out.push_back(flag(static_cast<int>(departure.aircraft) == kind));
    out.insert(out.end(), {other.previous == no_leg ? 1.5F : waiting(traffic_.gap(other.previous, departure.leg)),
                           other.next == no_leg ? 1.5F : waiting(traffic_.gap(departure.leg, other.next)),
                           0.4F * static_cast<float>(std::min(other.so_far.legs, 8)) - 1, hours(other.so_far.block, 4),
                           hours(other.so_far.span, 6), 0.4F * static_cast<float>(std::min(other.to_come.legs, 8)) - 1,
                           hours(other.to_come.block, 4), flag(known && traffic_.is_base(other.overnight))});
    // What a crew that has stayed with its aircraft would then have flown.
    out.insert(out.end(), {joins ? 2 * hours(own.so_far.block + leg.duration(), 7) : 0,
                           joins ? 2 * hours(own.so_far.span + departure.gap + leg.duration(), 11) : 0,
                           joins ? hours(own.so_far.block + other.to_come.block, 7) : 0});
}

Architecture architecture_of(const TrainedModel& model) {
    return {model.hyperparameters,
            static_cast<int>(1 + model.airports.size() + model.fleets.size()),
            Features::numbers_per_candidate(model),
            {model.candidates, 1 + (model.format == 1 ? kernel::Scores::start : kernel::Scores::price)}};
}

}  // namespace crewpair
