#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "rules/rule.hpp"

namespace crewpair {

/// The operated legs of a duty, as the law counts them.
struct FlightDuty {
    int operated = 0;
    Minutes block = 0;
    /// The flight duty period (FDP), from the report to the last operated arrival.
    Minutes period = 0;
    /// The fewest pilots and the worst class of rest facility on any of them.
    int pilots = 4;
    int rest_facility = 1;
};

/// The limits on a duty that reports at some time in some state of acclimation, less the operator's margins. Another
/// operated leg never makes them looser.
struct FdpLimits {
    struct Augmented {
        /// By the class of the rest facility.
        std::array<Minutes, 3> period;
        Minutes block;
    };

    /// With two pilots, by operated legs. The last holds for any more.
    std::array<Minutes, 7> period;
    Minutes block;
    /// With three pilots and with four.
    std::array<Augmented, 2> augmented;
    int most_augmented_legs;

    [[nodiscard]] bool admit(const FlightDuty& duty) const {
        if (duty.operated == 0) return true;
        if (duty.pilots > 2 && duty.operated <= most_augmented_legs) {
            const Augmented& own = augmented[duty.pilots - 3];
            return duty.period <= own.period[duty.rest_facility - 1] && duty.block <= own.block;
        }
        return duty.period <= period[std::min<std::size_t>(duty.operated, period.size()) - 1] && duty.block <= block;
    }
};

/// A regulation. Rule::take enforces all of it. The other members let the backward sweep keep to its tables, though
/// that sweep does not know where a crew has been.
class Law : public Rule {
public:
    /// Into tables().
    using TableId = std::int16_t;
    /// No duty has looser limits.
    static constexpr TableId loosest = 0;

    [[nodiscard]] virtual std::span<const FdpLimits> tables() const = 0;
    /// For a duty that begins with `first`, if the crew last became acclimated at `airport`.
    [[nodiscard]] virtual TableId table_for(AirportId airport, const Leg& first) const = 0;
    /// Whether a layover at `airport` can take a crew off the clock of `home`.
    [[nodiscard]] virtual bool may_acclimate(AirportId home, AirportId airport) const = 0;
    /// From a release to the report for a duty that operates a leg.
    [[nodiscard]] virtual Minutes shortest_rest() const = 0;

    // Of a trip, by the law's counters.
    [[nodiscard]] virtual TableId table_in_force(std::span<const int> counters) const = 0;
    [[nodiscard]] virtual bool keeps_home_clock(const Trip& trip, std::span<const int> counters) const = 0;
};

/// The class of the rest facility on an augmented leg.
[[nodiscard]] inline int rest_facility_on(const Leg& leg, const Rules& rules) {
    return leg.rest_facility == 0 ? rules.rest_facility : leg.rest_facility;
}

/// 14 CFR part 117, as docs/part-117.md reads it.
[[nodiscard]] std::unique_ptr<Law> make_part_117(const Instance& instance, const Rules& rules);

}  // namespace crewpair
