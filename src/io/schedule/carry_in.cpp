#include "io/schedule/carry_in.hpp"

#include <fmt/format.h>

#include "io/run/plan_file.hpp"
#include "io/text/input_error.hpp"
#include "model/hand_over.hpp"

namespace crewpair {
namespace {

class CarriedPlan {
public:
    CarriedPlan(const std::filesystem::path& file, const Instance& instance, const OutsideFlights& outside)
        : file_(file), instance_(instance), outside_(outside) {
        for (LegId leg = 0; leg < instance.leg_count(); ++leg) ids_.emplace(instance.leg_names[leg], leg);
    }

    /// That of the first operated leg that names one, in this period or outside it.
    [[nodiscard]] std::string fleet_of(const WrittenPairing& written) const {
        for (const WrittenStep& step : written.steps) {
            if (!step.operated) continue;
            const auto own = ids_.find(step.leg);
            std::string fleet = own != ids_.end()             ? instance_.fleet_names[instance_.legs[own->second].fleet]
                                : outside_.contains(step.leg) ? outside_.at(step.leg).fleet
                                                              : "";
            if (!fleet.empty()) return fleet;
        }
        return "";
    }

    /// It has no base yet. A leg that the schedule lacks lies outside the period, unless it comes between two inside.
    /// One that the schedule has on a date outside may do that, as a crew that flies west can go back a day.
    [[nodiscard]] SettledPart part_of(const WrittenPairing& written, const Rules& rules) const {
        SettledPart part;
        const WrittenStep* missing = nullptr;
        std::optional<Minutes> arrival;
        for (const WrittenStep& step : written.steps) {
            part.operates = part.operates || step.operated;
            const auto found = ids_.find(step.leg);
            if (found == ids_.end()) {
                const auto known = outside_.find(step.leg);
                arrival = known == outside_.end() ? std::nullopt : std::optional(known->second.arrival);
                if (!arrival && !part.pairing.steps.empty()) missing = &step;
                continue;
            }
            if (missing != nullptr) {
                throw InputError(file_, fmt::format("pairing '{}' has the leg '{}', which the schedule lacks",
                                                    written.name, missing->leg));
            }
            const LegId id = found->second;
            if (arrival ? rules.is_layover(instance_.legs[id].departure - *arrival) : !step.shares_duty)
                part.duty_firsts.push_back(id);
            arrival = instance_.legs[id].arrival;
            part.pairing.steps.push_back(step.operated ? Step::operate(id) : Step::deadhead(id));
        }
        return part;
    }

private:
    const std::filesystem::path& file_;
    const Instance& instance_;
    const OutsideFlights& outside_;
    std::unordered_map<std::string_view, LegId> ids_;
};

}  // namespace

void take_carry_in(const std::filesystem::path& file, const Reading& reading, const Fleets& fleets,
                   const OutsideFlights& outside, Instance& instance) {
    const CarriedPlan carried(file, instance, outside);
    bool reaches_period = false;
    for (const WrittenPairing& written : read_plan(file, reading)) {
        const std::string fleet = carried.fleet_of(written);
        const FleetId family = fleets.crew_of(fleet).value_or(any_fleet);
        SettledPart part = carried.part_of(written, instance.rules_of(family));
        if (part.pairing.steps.empty()) continue;
        reaches_period = true;
        const auto base = base_named(instance, written.base, family);
        if (!fleets.is_planned(fleet) || (fleets.are_chosen() && fleet.empty() && !base)) {
            // It is another fleet's, and only takes its legs away.
            for (const Step step : part.pairing.steps) {
                if (step.operated()) instance.legs[step.leg()].cover = Cover::ride_only;
            }
            continue;
        }
        if (!base)
            throw InputError(file, fmt::format("pairing '{}' has the unknown base '{}'", written.name, written.base));
        if (!fleet.empty() && family != any_fleet && !instance.flies(*base, family)) {
            throw InputError(file, fmt::format("pairing '{}' has the base '{}', which does not fly the fleet '{}'",
                                               written.name, written.base, fleet));
        }
        part.pairing.base = *base;
        hand_over(instance, part);
    }
    if (!reaches_period) reading.warn(file.string() + ": none of its pairings flies in this period");
}

}  // namespace crewpair
