#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"

namespace crewpair {

/// A pairing as the checker sees it: cut into duties under the rules of its fleet family, with the measures that rules
/// and costs speak of. The pairing has at least one step. It and the instance must outlive this.
class Itinerary {
public:
    using Steps = std::span<const Step>;

    Itinerary(const Instance& instance, const Pairing& pairing);

    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] FleetId family() const { return family_; }
    [[nodiscard]] const Rules& rules() const { return rules_; }
    [[nodiscard]] BaseId base() const { return base_; }
    [[nodiscard]] AirportId home() const { return instance_.bases[base_].airport; }
    [[nodiscard]] Steps steps() const { return steps_; }
    [[nodiscard]] const std::vector<Steps>& duties() const { return duties_; }

    [[nodiscard]] const Leg& leg(Step step) const { return instance_.legs[step.leg()]; }
    [[nodiscard]] Minutes gap(Step from, Step to) const { return leg(to).departure - leg(from).arrival; }
    /// Whether both tails are known, and differ.
    [[nodiscard]] bool changes_aircraft(Step from, Step to) const;

    // These take a duty, or all the steps.
    [[nodiscard]] Minutes report(Steps steps) const { return leg(steps.front()).departure - rules_.briefing; }
    [[nodiscard]] Minutes release(Steps steps) const { return leg(steps.back()).arrival + rules_.debriefing; }
    [[nodiscard]] Minutes span(Steps steps) const { return release(steps) - report(steps); }
    /// The time of the operated legs.
    [[nodiscard]] Minutes block(Steps steps) const;
    [[nodiscard]] double credit(Steps steps) const;
    [[nodiscard]] static int landings(Steps steps);

    /// From the release of the duty before, less any ground transfer. It is not for the first duty.
    [[nodiscard]] Minutes rest_before(std::size_t duty) const {
        return instance_.rest_between(rules_, leg(duties_[duty - 1].back()), leg(duties_[duty].front()));
    }
    /// Those that it touches, on the clock of its base.
    [[nodiscard]] int calendar_days() const;

private:
    const Instance& instance_;
    BaseId base_;
    Steps steps_;
    FleetId family_;
    const Rules& rules_;
    std::vector<Steps> duties_;
};

}  // namespace crewpair
