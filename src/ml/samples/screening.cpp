#include "ml/samples/screening.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace crewpair {
namespace {

constexpr std::size_t traits = 14;
constexpr std::size_t classes_per_trait = 512;
constexpr float learning_rate = 0.25F;

/// Numbers the combinations of some small counts.
class Class {
public:
    [[nodiscard]] Class with(int value, int values) const {
        return Class(index_ * values + std::clamp(value, 0, values - 1));
    }
    [[nodiscard]] Class with(bool value) const { return with(value ? 1 : 0, 2); }
    /// Finer near zero, and with a class of its own for none and for unknown.
    [[nodiscard]] Class with_share(float share, bool is_known) const {
        constexpr int levels = 6;
        const int level = share <= 0 ? 1 : 2 + static_cast<int>((levels - 2) * std::sqrt(share));
        return with(is_known ? level : 0, levels);
    }
    [[nodiscard]] int index() const { return index_; }

    explicit Class(int index = 0) : index_(index) {}

private:
    int index_;
};

int doublings(int count) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(count, 0))));
}

/// In eighths of a day.
int watch_of(Minutes local_time) {
    return local_time % minutes_per_day / (3 * minutes_per_hour);
}

/// The first half of the classes is for connections, and the second for layovers.
int gap_level(const Habits& habits, Minutes gap) {
    constexpr int half = 32;
    constexpr Minutes connection_step = 10;
    if (gap < habits.shortest_layover) return std::min(half - 1, (gap - habits.shortest_connection) / connection_step);
    return half + std::min(half - 1, (gap - habits.shortest_layover) / minutes_per_hour);
}

}  // namespace

const std::size_t Screening::weight_count = traits * classes_per_trait;

void Screening::classify(LegId incoming, Choices& choices) const {
    const Leg& from = traffic_.instance.legs[incoming];
    const Precedents& own = precedents_.of(incoming);
    const bool at_base = traffic_.is_base(from.destination);
    const int arrival_watch = watch_of(from.arrival + from.arrival_offset);
    const int size = doublings(static_cast<int>(traffic_.departures_a_day(from.destination))) / 2;
    const Traffic::Event& arrival = traffic_.events(from.destination)[traffic_.around(incoming).event];
    const int crews_ahead = arrival.stock - arrival.lowest_stock - 1;
    choices.classes.clear();
    const auto note = [&](const std::array<Class, traits>& all) {
        for (std::size_t trait = 0; trait < traits; ++trait)
            choices.classes.push_back(static_cast<std::uint16_t>(trait * classes_per_trait + all[trait].index()));
    };
    int departures_before = 0;
    for (const Departure& departure : choices.departures) {
        const Leg& leg = traffic_.instance.legs[departure.leg];
        const Precedents& other = precedents_.of(departure.leg);
        const bool rests = departure.gap >= traffic_.habits.shortest_layover;
        const bool deadheads = leg.fleet != from.fleet || leg.cover == Cover::deadhead_only;
        const bool are_known = own.count > 0 && other.count > 0;
        const Class kind = Class(1).with(rests);
        const Class place = kind.with(at_base);
        const float away = own.situation.away_before + static_cast<float>(leg.departure - from.departure);
        const int away_error = static_cast<int>(std::abs(away - other.situation.away_before)) / minutes_per_hour;
        const float duty =
            own.situation.duty_before + other.situation.duty_after + static_cast<float>(leg.arrival - from.departure);
        note({Class(1).with(at_base).with(gap_level(traffic_.habits, departure.gap), 64),
              kind.with(size, 5).with(doublings(departure.rank), 8),
              kind.with(static_cast<int>(departure.aircraft), aircraft_kinds).with(deadheads).with(size, 5),
              place.with(doublings(own.count), 6).with_share(departure.taken, own.count > 0),
              kind.with_share(departure.taken_closely, own.count > 0).with_share(departure.taken_that_weekday, true),
              place.with(deadheads)
                  .with(leg.destination == from.origin)
                  .with(traffic_.is_base(leg.destination))
                  .with(traffic_.is_base(from.origin)),
              place.with_share(own.rested, own.count > 0),
              kind.with_share(other.started, other.count > 0).with_share(other.began_duty - other.started, true),
              place.with_share(agreement(precedents_.bases_of(incoming), precedents_.bases_of(departure.leg)),
                               are_known),
              kind.with(arrival_watch, 8).with(watch_of(leg.departure + leg.departure_offset), 8),
              place.with(are_known ? 1 + doublings(away_error) : 0, 9),
              place.with(deadheads).with(departures_before - crews_ahead + 4, 9),
              kind.with(are_known).with(rests ? 0 : static_cast<int>(duty) / minutes_per_hour, 20),
              place.with(deadheads).with(doublings(from.duration() / 45), 4).with(doublings(leg.duration() / 45), 4)});
        departures_before += deadheads ? 0 : 1;
    }
    // A departure's classes all lie past these, or in other traits.
    std::array<Class, traits> end;
    end[0] = Class().with(at_base).with_share(own.ended, own.count > 0).with(doublings(own.count), 6);
    end[9] = Class().with(at_base).with(arrival_watch, 8).with(size, 5);
    note(end);
}

void Screening::weigh(LegId incoming, std::span<const float> weights, Choices& choices) const {
    list_departures(traffic_, incoming, true, choices.departures);
    count_votes(history_, incoming, traffic_.instance.legs[incoming], history_.like(incoming), choices.departures);
    classify(incoming, choices);
    choices.chances.assign(choices.departures.size() + 1, 0);
    for (std::size_t index = 0; index < choices.classes.size(); ++index)
        choices.chances[index / traits] += weights[choices.classes[index]];
    const float top = std::ranges::max(choices.chances);
    float sum = 0;
    for (float& chance : choices.chances) sum += chance = std::exp(chance - top);
    for (float& chance : choices.chances) chance /= sum;
}

std::optional<int> Screening::learn(const Choices& choices, LegId next, std::span<float> weights,
                                    std::span<float> squares) {
    const std::size_t right = std::ranges::find(choices.departures, next, &Departure::leg) - choices.departures.begin();
    if (next != no_leg && right == choices.departures.size()) return std::nullopt;
    constexpr float negligible = 2e-4F;
    int better = 0;
    for (std::size_t choice = 0; choice < choices.chances.size(); ++choice) {
        better += choice < choices.departures.size() && choices.chances[choice] > choices.chances[right] ? 1 : 0;
        const float slope = choices.chances[choice] - (choice == right ? 1.0F : 0.0F);
        if (std::abs(slope) < negligible) continue;
        for (const std::uint16_t index : std::span(choices.classes).subspan(choice * traits, traits)) {
            squares[index] += slope * slope;
            weights[index] -= learning_rate * slope / std::sqrt(1 + squares[index]);
        }
    }
    return next == no_leg ? std::nullopt : std::optional(better);
}

}  // namespace crewpair
