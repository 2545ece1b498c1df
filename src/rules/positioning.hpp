#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "rules/trip.hpp"

namespace crewpair {

/// The ground transfers that a law counts as duty.
class Positioning {
public:
    Positioning(const Instance& instance, const Rules& rules)
        : instance_(instance), rules_(rules), into_(instance.clocks.size()) {
        for (const GroundTransfer& road : instance.transfers) {
            if (Instance::positioning_on(rules, road) == 0) continue;
            into_[road.to].push_back(road.from);
            longest_ = std::max(longest_, road.minutes);
        }
    }

    /// The minutes that bring a trip to its next leg.
    [[nodiscard]] Minutes before(const Trip& trip, const Leg& next) const {
        return longest_ == 0 ? Minutes(0) : instance_.positioning(rules_, place_of(trip), next.origin);
    }
    [[nodiscard]] Minutes home_after(const Trip& trip) const {
        return instance_.positioning(rules_, place_of(trip), instance_.bases[trip.base].airport);
    }
    [[nodiscard]] AirportId place_of(const Trip& trip) const {
        return trip.last == nullptr ? instance_.bases[trip.base].airport : trip.last->destination;
    }
    /// The airports from which a crew may be positioned to this one.
    [[nodiscard]] std::span<const AirportId> into(AirportId airport) const { return into_[airport]; }
    [[nodiscard]] Minutes longest() const { return longest_; }
    /// The common limits leave out the roads at both ends.
    [[nodiscard]] Minutes longest_duty() const { return rules_.max_duty_span + 2 * longest_; }
    [[nodiscard]] Minutes longest_pairing() const { return rules_.max_pairing_span + 2 * longest_; }
    /// Of two duties, the one that begins with the later leg and the shorter road has reported later.
    void list_resources(Minutes minutes, ResourceKey& resources) const {
        if (longest_ > 0) resources.add(minutes, longest_);
    }

private:
    const Instance& instance_;
    const Rules& rules_;
    std::vector<std::vector<AirportId>> into_;
    Minutes longest_ = 0;
};

}  // namespace crewpair
