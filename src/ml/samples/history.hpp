#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "ml/samples/solved_month.hpp"
#include "ml/trained_model.hpp"

namespace crewpair {

/// The successions of a month, with its airports as positions in the model's.
[[nodiscard]] std::vector<PastConnection> remember(const SolvedMonth& month, const TrainedModel& model);

/// What crews did in another month after legs like those of a schedule. The arguments must outlive it.
class History {
public:
    /// Flights count as the same if their times differ by no more than this.
    static constexpr Minutes retiming = 30;

    /// `past` names airports by their positions in `airports`. What lies within `blind_days` of a leg is hidden from
    /// it, which a month that is its own history needs; a negative number hides nothing.
    History(const Instance& instance, std::span<const PastConnection> past, const std::vector<std::string>& airports,
            int blind_days = -1);

    /// Those on the leg's route at its time of day.
    [[nodiscard]] std::vector<const PastConnection*> like(LegId incoming) const;
    /// By how many minutes taking `next` differs from what that crew did. More than `retiming` if it is another flight.
    [[nodiscard]] Minutes distance(const PastConnection& past, LegId incoming, LegId next) const {
        const Leg& leg = instance_.legs[next];
        if (past.destination < 0 || past.destination != known_as_[leg.destination]) return minutes_per_day;
        return std::abs(leg.departure - instance_.legs[incoming].arrival - past.gap);
    }

    [[nodiscard]] std::int32_t known_as(AirportId airport) const { return known_as_[airport]; }

private:
    const Instance& instance_;
    int blind_days_;
    /// Per airport of the instance: its position in the past's list, or -1.
    std::vector<std::int32_t> known_as_;
    std::map<std::pair<std::int32_t, std::int32_t>, std::vector<const PastConnection*>> by_route_;
};

/// Each name's position in `known`, or -1.
[[nodiscard]] std::vector<std::int32_t> positions_in(const std::vector<std::string>& known,
                                                     const std::vector<std::string>& names);

}  // namespace crewpair
