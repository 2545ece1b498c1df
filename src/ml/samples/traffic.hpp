#pragma once

#include <vector>

#include "ml/trained_model.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// What the timetable alone says around each leg: at its airports, and along its aircraft's day. The instance must
/// outlive it.
class Traffic {
public:
    /// An arrival, once a connection could follow it, or a departure.
    struct Event {
        Minutes time = 0;
        LegId leg = no_leg;
        bool departs = false;
        /// Arrivals less departures up to and with this one: the crews on the ground, but for a constant.
        int stock = 0;
        /// The lowest stock within a day and a half.
        int lowest_stock = 0;
    };

    /// Legs of one aircraft with no layover's worth of time between them.
    struct Run {
        int legs = 0;
        Minutes block = 0;
        Minutes span = 0;
    };

    struct Around {
        /// Of its arrival, in events(destination).
        int event = 0;
        /// Of the same aircraft, where it stays at one airport in between.
        LegId previous = no_leg;
        LegId next = no_leg;
        /// Both include the leg itself.
        Run so_far;
        Run to_come;
        /// Where the run ends.
        AirportId overnight = 0;
        /// From its arrival to the first departure that it can connect to.
        Minutes first_wait = 0;
    };

    Traffic(const Instance& schedule, const TrainedModel& model);

    [[nodiscard]] const std::vector<Event>& events(AirportId airport) const { return events_[airport]; }
    [[nodiscard]] const Around& around(LegId leg) const { return around_[leg]; }
    [[nodiscard]] bool knows_aircraft(LegId leg) const {
        return uses_aircraft_ && instance.legs[leg].tail != unknown_tail;
    }
    [[nodiscard]] bool is_base(AirportId airport) const { return is_base_[airport]; }
    [[nodiscard]] double departures_a_day(AirportId airport) const;
    [[nodiscard]] Minutes gap(LegId from, LegId to) const {
        return instance.legs[to].departure - instance.legs[from].arrival;
    }

    const Instance& instance;
    const Habits habits;

private:
    void list_events(bool counts_deadheads);
    void follow_aircraft();

    bool uses_aircraft_;
    std::vector<std::vector<Event>> events_;
    std::vector<Around> around_;
    std::vector<bool> is_base_;
};

}  // namespace crewpair
