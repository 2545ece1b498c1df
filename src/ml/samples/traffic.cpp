#include "ml/samples/traffic.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace crewpair {
namespace {

void count_stock(const Instance& instance, bool counts_deadheads, std::vector<Traffic::Event>& events) {
    int stock = 0;
    for (Traffic::Event& event : events) {
        if (counts_deadheads || instance.legs[event.leg].cover != Cover::deadhead_only) stock += event.departs ? -1 : 1;
        event.stock = stock;
    }
    constexpr Minutes reach = 3 * minutes_per_day / 2;
    std::multiset<int> nearby;
    auto oldest = events.begin();
    auto newest = events.begin();
    for (Traffic::Event& event : events) {
        for (; newest != events.end() && newest->time <= event.time + reach; ++newest) nearby.insert(newest->stock);
        for (; oldest->time < event.time - reach; ++oldest) nearby.erase(nearby.find(oldest->stock));
        event.lowest_stock = *nearby.begin();
    }
}

}  // namespace

Traffic::Traffic(const Instance& schedule, const TrainedModel& model)
    : instance(schedule),
      habits(model.habits),
      uses_aircraft_(model.uses_aircraft),
      events_(schedule.airport_names.size()),
      around_(schedule.legs.size()),
      is_base_(schedule.airport_names.size()) {
    for (const Base& base : instance.bases) is_base_[base.airport] = true;
    list_events(model.format == 1);
    follow_aircraft();
}

double Traffic::departures_a_day(AirportId airport) const {
    const Minutes horizon = instance.legs.back().departure - instance.legs.front().departure;
    return 0.5 * static_cast<double>(events_[airport].size()) * minutes_per_day / std::max(horizon, minutes_per_day);
}

void Traffic::list_events(bool counts_deadheads) {
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        events_[leg.origin].push_back({leg.departure, id, true});
        events_[leg.destination].push_back({leg.arrival + habits.shortest_connection, id, false});
    }
    for (std::vector<Event>& events : events_) {
        std::sort(events.begin(), events.end(), [](const Event& a, const Event& b) {
            return std::tie(a.time, a.departs, a.leg) < std::tie(b.time, b.departs, b.leg);
        });
        count_stock(instance, counts_deadheads, events);
        LegId next_departure = no_leg;
        for (int i = static_cast<int>(events.size()) - 1; i >= 0; --i) {
            const LegId leg = events[i].leg;
            if (events[i].departs) {
                next_departure = leg;
            } else {
                around_[leg].event = i;
                around_[leg].first_wait = next_departure == no_leg ? 2 * minutes_per_day : gap(leg, next_departure);
            }
        }
    }
}

void Traffic::follow_aircraft() {
    std::vector<LegId> last_of_tail(instance.tail_names.size(), no_leg);
    const auto joined = [this](LegId leg, LegId other, const Run& run) {
        const Minutes duration = instance.legs[leg].duration();
        const Minutes ground =
            other == no_leg ? habits.shortest_layover : gap(std::min(leg, other), std::max(leg, other));
        if (ground >= habits.shortest_layover) return Run{1, duration, duration};
        return Run{run.legs + 1, run.block + duration, run.span + ground + duration};
    };
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        if (!knows_aircraft(id)) continue;
        const LegId last = std::exchange(last_of_tail[instance.legs[id].tail], id);
        Around& here = around_[id];
        if (last != no_leg && instance.legs[last].destination == instance.legs[id].origin && gap(last, id) >= 0) {
            here.previous = last;
            around_[last].next = id;
        }
        here.so_far = joined(id, here.previous, around_[std::max<LegId>(here.previous, 0)].so_far);
    }
    for (LegId id = instance.leg_count() - 1; id >= 0; --id) {
        if (!knows_aircraft(id)) continue;
        Around& here = around_[id];
        const Around& after = around_[std::max<LegId>(here.next, 0)];
        here.to_come = joined(id, here.next, after.to_come);
        here.overnight = here.to_come.legs == 1 ? instance.legs[id].destination : after.overnight;
    }
}

}  // namespace crewpair
