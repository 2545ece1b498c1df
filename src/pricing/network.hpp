#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/instance.hpp"
#include "pricing/usage.hpp"

namespace crewpair {

/// What pricing knows of an instance before it sees duals. There are no arcs: a crew waits on its airport's timeline,
/// and only a leg that continues on the same aircraft is linked directly. Times count from the first departure.
class Network {
public:
    explicit Network(const Instance& source);

    const Instance& instance;
    /// The instance's legs on this network's clock.
    std::vector<Leg> legs;
    std::vector<LegId> by_arrival;

    /// The rules, tightened by one another so that they fit their fields.
    Minutes min_connection;
    Minutes min_layover;
    Minutes max_duty_span;
    Minutes max_pairing_span;
    int max_half_minutes;

    /// Per minute.
    Cost pay;
    Cost per_diem;
    Cost rig;

    /// Per leg: the latest departure of a leg that connects into it, or far in the past.
    std::vector<Minutes> latest_feeder;
    /// Per airport: the shortest leg that arrives, and that departs.
    std::vector<Minutes> shortest_arrival;
    std::vector<Minutes> shortest_departure;

    /// Legs of the same aircraft within a connection after, and before, `leg`. Empty if changes are free.
    [[nodiscard]] std::span<const LegId> same_aircraft_after(LegId leg) const { return after_[leg]; }
    [[nodiscard]] std::span<const LegId> same_aircraft_before(LegId leg) const { return before_[leg]; }

    /// The legs that leave `airport`, from the id `first` on.
    [[nodiscard]] std::span<const LegId> departures(AirportId airport, LegId first) const {
        const std::vector<LegId>& all = departures_[airport];
        return {std::lower_bound(all.begin(), all.end(), first), all.end()};
    }

    /// Whether operating `leg` exposes a crew to the price of an aircraft change.
    [[nodiscard]] bool tracks_aircraft(LegId leg) const {
        return instance.costs.aircraft_change > 0 && legs[leg].tail != unknown_tail;
    }

    /// The pay that tops a duty of this credit up to the guarantee.
    [[nodiscard]] Cost top_up(int half_minutes) const {
        const double missing = guarantee_ - 0.5 * half_minutes;
        return missing > 0 ? pay * missing : 0;
    }

    /// A time as a resource of which later is less.
    [[nodiscard]] int countdown(Minutes time) const { return end_of_time_ - time; }

    /// The positions in by_arrival of all legs in [first, last), among others.
    [[nodiscard]] std::span<const LegId> arrivals_covering(LegId first, LegId last) const;

private:
    void find_feeders();
    void link_aircraft();

    double guarantee_;
    Minutes end_of_time_ = 0;
    Minutes longest_leg_ = 0;
    std::vector<std::vector<LegId>> departures_;
    std::vector<std::vector<LegId>> after_;
    std::vector<std::vector<LegId>> before_;
};

}  // namespace crewpair
