#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include "rules/trip.hpp"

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

    static constexpr int counter_count = 5;
    [[nodiscard]] static FlightDuty read(std::span<const int> counters) {
        return {counters[0], counters[1], counters[2], counters[3], counters[4]};
    }
    void write(std::span<int> counters) const {
        std::ranges::copy(std::array<int, counter_count>{operated, block, period, pilots, rest_facility},
                          counters.begin());
    }
    /// With `leg` operated too.
    [[nodiscard]] FlightDuty operating(const Leg& leg, Minutes report, const Rules& rules) const;
};

/// The limits on a duty that reports at some time in some state of acclimation, less the operator's margins. What they
/// admit, they admit with fewer legs, less time or a better crew too.
struct FdpLimits {
    struct Augmented {
        /// By the class of the rest facility.
        std::array<Minutes, 3> period;
        Minutes block;
    };

    /// For a number of legs that no duty may operate.
    static constexpr Minutes barred = std::numeric_limits<Minutes>::min();

    /// With two pilots, by operated legs. The last holds for any more.
    std::array<Minutes, 11> period;
    Minutes block;
    /// With three pilots and with four.
    std::array<Augmented, 2> augmented;
    int most_augmented_legs;
    /// What a long sector adds to the period of an augmented crew that operates so many legs at most.
    Minutes long_sector_extra = 0;
    int most_long_sector_legs = 0;

    [[nodiscard]] Minutes two_pilot_period(int operated) const {
        return period[std::min<std::size_t>(operated, period.size()) - 1];
    }
    /// A sweep sees only a part of a duty, or a bound on several, so it must allow for a long sector in each.
    [[nodiscard]] bool admit(const FlightDuty& duty, bool has_long_sector = true) const {
        if (duty.operated == 0) return true;
        if (duty.pilots > 2 && duty.operated <= most_augmented_legs) {
            const Augmented& own = augmented[duty.pilots - 3];
            const Minutes extra =
                has_long_sector && duty.operated <= most_long_sector_legs ? long_sector_extra : Minutes(0);
            return duty.period <= own.period[duty.rest_facility - 1] + extra && duty.block <= own.block;
        }
        return duty.period <= two_pilot_period(duty.operated) && duty.block <= block;
    }
};

/// A regulation. take() enforces all of it. The members after outline() let the backward sweep keep to its tables,
/// though that sweep does not know where a crew has been. The bound rests on two promises:
///
/// - A crew begins on its home clock, and stays on it through any rest that begins, and any that ends, at an airport
///   where it may not acclimate. A ground transfer may make those two differ, and either one is enough.
/// - The first duty, and each that follows such a rest on the home clock, has no looser limits than table_for(home).
class Law {
public:
    /// Into tables().
    using TableId = std::int16_t;
    /// No duty has looser limits.
    static constexpr TableId loosest = 0;

    virtual ~Law() = default;

    /// How many numbers it keeps for each trip. They start at zero.
    [[nodiscard]] virtual int counter_count() const = 0;
    /// Zero, or `forbidden`. `after` is `before` with one more leg.
    [[nodiscard]] virtual Cost take(const Trip& before, const Trip& after, bool operated,
                                    std::span<int> counters) const = 0;
    /// Zero, or `forbidden`, for a trip that goes home after its last leg. It is zero unless that is by road.
    [[nodiscard]] virtual Cost finish(const Trip& trip, std::span<const int> counters) const = 0;
    /// Adds what later verdicts on a waiting trip depend on: as many resources for every trip that waits in the same
    /// way. Dominance has these covered already: a later start of the duty, and fewer legs in it.
    virtual void list_resources(const Trip& trip, Wait wait, std::span<const int> counters,
                                ResourceKey& resources) const = 0;
    virtual void outline(Outline& outline) const = 0;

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

[[nodiscard]] constexpr Minutes in_minutes(double hours) {
    return static_cast<Minutes>(hours * minutes_per_hour);
}

/// The hours of each night that a law protects, as times of day. They may pass midnight.
struct NightHours {
    Minutes begin;
    Minutes end;

    /// What all work that starts within them has in common.
    static constexpr Minutes from_the_start = std::numeric_limits<Minutes>::min();

    /// The instant after which work that starts at `start` has touched them.
    [[nodiscard]] Minutes touched_after(const AirportClock& clock, Minutes start) const;
};

/// For a law that asks for a long rest at most `interval` after the last one.
struct WeeklyRest {
    Minutes interval;
    Minutes longest_pairing;

    [[nodiscard]] bool can_bind() const { return longest_pairing > interval; }
    /// Whether a trip whose last such rest ended at `rested` is sure to be home before it needs another.
    [[nodiscard]] bool is_safe(const Trip& trip, Minutes rested) const {
        return rested + interval >= trip.first->departure + longest_pairing;
    }
    void list_resources(const Instance& instance, const Trip& trip, Wait wait, Minutes rested,
                        ResourceKey& resources) const;
};

/// Lists when a resting trip will have had the rest that it is `owed`.
void list_end_of_rest(const Instance& instance, const Rules& rules, const Trip& trip, Minutes owed,
                      ResourceKey& resources);

/// The class of the rest facility on an augmented leg.
[[nodiscard]] inline int rest_facility_on(const Leg& leg, const Rules& rules) {
    return leg.rest_facility == 0 ? rules.rest_facility : leg.rest_facility;
}

/// Null without a regulation.
[[nodiscard]] std::unique_ptr<Law> make_law(const Instance& instance, const Rules& rules);
/// 14 CFR part 117, as docs/part-117.md reads it.
[[nodiscard]] std::unique_ptr<Law> make_part_117(const Instance& instance, const Rules& rules);
/// EASA's ORO.FTL and CS FTL.1, as docs/easa.md reads them.
[[nodiscard]] std::unique_ptr<Law> make_easa(const Instance& instance, const Rules& rules);

}  // namespace crewpair
