#include "io/schedule/carried_crews.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

/// Follows a crew from flight to flight.
class CarriedCrew {
public:
    CarriedCrew(const Instance& instance, const Rules& rules, int last_day)
        : instance_(instance), rules_(rules), last_day_(last_day) {}

    void take(const CarriedStep& step) {
        if (!step.flight) return miss(*step.planned);
        const Flight& flight = *step.flight;
        if (step.is_in_instance && cancelled_)
            stop(step, fmt::format("has the leg '{}', which the schedule lacks", *cancelled_));
        note_move(*step.planned, flight);
        if (last_ != nullptr) connect(step, *last_, flight);
        if (last_ == nullptr || rules_.is_layover(flight.departure - last_->arrival)) duty_begins_ = flight.departure;
        const Minutes span = flight.arrival - duty_begins_ + rules_.briefings();
        if (step.is_in_instance && span > rules_.max_duty_span)
            doubt("has a duty of {} minutes up to the leg '{}', and max_duty_span is {}", span, flight.id,
                  rules_.max_duty_span);
        if (step.planned->operated && (flight.departure + flight.departure_offset) / minutes_per_day > last_day_)
            doubt(
                "operates the leg '{}' after this period. This period's plan will lack it, so add its rows to the plan "
                "that the next period carries in",
                flight.id);
        last_ = &flight;
        has_reached_period_ = has_reached_period_ || step.is_in_instance;
        known_arrival_ = flight.arrival;
    }

    CarriedTrouble trouble;

private:
    template <class... Values>
    void doubt(fmt::format_string<Values...> text, Values&&... values) {
        trouble.doubtful.push_back(fmt::format(text, std::forward<Values>(values)...));
    }

    void stop(const CarriedStep& step, const std::string& cause) {
        if (step.is_in_instance && step.planned->operated && !trouble.impossible)
            trouble.impossible = fmt::format("{}, so the leg '{}' has no crew", cause, step.planned->leg);
    }

    /// A leg that the schedule lacks may lie before or after it. Otherwise it is cancelled.
    void miss(const WrittenStep& step) {
        const Minutes first = instance_.legs.front().departure;
        const Minutes last = instance_.legs.back().departure;
        const bool was_within = step.departure
                                    ? *step.departure >= first && *step.departure <= last
                                    : has_reached_period_ && known_arrival_ + rules_.max_pairing_span <= last;
        if (was_within)
            doubt("has the leg '{}', which the schedule lacks, so its crew does not get on from there", step.leg);
        if (!cancelled_ && (was_within || has_reached_period_)) cancelled_ = step.leg;
        last_ = nullptr;
    }

    void note_move(const WrittenStep& step, const Flight& flight) {
        const bool has_moved = step.departure.value_or(flight.departure) != flight.departure ||
                               step.arrival.value_or(flight.arrival) != flight.arrival;
        if (has_moved)
            doubt(
                "has the leg '{}', which has moved and now flies from {} to {}; see with check whether it is still "
                "legal",
                flight.id, format_timestamp(flight.departure), format_timestamp(flight.arrival));
    }

    void connect(const CarriedStep& step, const Flight& from, const Flight& to) {
        const Minutes gap = to.departure - from.arrival;
        if (gap < 0 && !late_)
            late_ = fmt::format("lands from the leg '{}' {} minutes after '{}' has left", from.id, -gap, to.id);
        if (late_) stop(step, *late_);
        if (!step.is_in_instance) return;
        const AirportId origin = airport_called(to.origin);
        const GroundTransfer* road = instance_.transfer(airport_called(from.destination), origin);
        const Minutes needed = rules_.connection_at(origin) + (road == nullptr ? Minutes(0) : road->minutes);
        if (road == nullptr && airport_called(from.destination) != origin) {
            doubt("lands at {}, but its next leg '{}' leaves from {}", from.destination, to.id, to.origin);
        } else if (gap < needed) {
            doubt("has {} minutes to connect to the leg '{}', and needs {}", gap, to.id, needed);
        }
    }

    /// It is past the last one if the period has no such airport.
    [[nodiscard]] AirportId airport_called(const std::string& name) const {
        const auto& names = instance_.airport_names;
        return static_cast<AirportId>(std::ranges::find(names, to_lower(name), to_lower) - names.begin());
    }

    const Instance& instance_;
    const Rules& rules_;
    int last_day_;
    /// Null after a leg that the schedule lacks.
    const Flight* last_ = nullptr;
    Minutes known_arrival_ = 0;
    Minutes duty_begins_ = 0;
    bool has_reached_period_ = false;
    std::optional<std::string> cancelled_;
    std::optional<std::string> late_;
};

}  // namespace

CarriedTrouble examine_carried_crew(const Instance& instance, const Rules& rules, int last_day,
                                    const std::vector<CarriedStep>& steps) {
    CarriedCrew crew(instance, rules, last_day);
    for (const CarriedStep& step : steps) crew.take(step);
    return std::move(crew.trouble);
}

}  // namespace crewpair
