#include "io/schedule/carry_in.hpp"

#include <fmt/format.h>

#include "io/run/plan_file.hpp"
#include "io/schedule/carried_crews.hpp"
#include "io/text/input_error.hpp"
#include "model/hand_over.hpp"

namespace crewpair {
namespace {

class CarriedPlan {
public:
    CarriedPlan(const Instance& instance, const OutsideFlights& outside) : instance_(instance), outside_(outside) {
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

    [[nodiscard]] std::vector<CarriedStep> steps_of(const WrittenPairing& written) const {
        std::vector<CarriedStep> steps;
        for (const WrittenStep& step : written.steps) {
            CarriedStep& carried = steps.emplace_back(CarriedStep{&step, {}, ids_.contains(step.leg)});
            if (outside_.contains(step.leg)) carried.flight = outside_.at(step.leg);
            if (!carried.is_in_instance) continue;
            const Leg& leg = instance_.legs[ids_.at(step.leg)];
            const auto& airports = instance_.airport_names;
            carried.flight = {step.leg, airports[leg.origin], airports[leg.destination], leg.departure, leg.arrival, "",
                              "",       leg.departure_offset};
        }
        return steps;
    }

    /// It has no base yet.
    [[nodiscard]] SettledPart part_of(const WrittenPairing& written, const Rules& rules) const {
        SettledPart part;
        std::optional<Minutes> arrival;
        for (const WrittenStep& step : written.steps) {
            part.operates = part.operates || step.operated;
            const auto found = ids_.find(step.leg);
            if (found == ids_.end()) {
                const auto known = outside_.find(step.leg);
                arrival = known == outside_.end() ? std::nullopt : std::optional(known->second.arrival);
                continue;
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
    const Instance& instance_;
    const OutsideFlights& outside_;
    std::unordered_map<std::string_view, LegId> ids_;
};

/// Throws InputError if a leg of the period would be left without the crew that it is taken to have.
void heed_trouble(const CarriedTrouble& trouble, const std::filesystem::path& file, const std::string& pairing,
                  const Reading& reading) {
    if (trouble.impossible) {
        throw InputError(file, fmt::format("pairing '{}' {}; repair that plan first, with --initial and --change-price",
                                           pairing, *trouble.impossible));
    }
    for (const std::string& doubt : trouble.doubtful)
        reading.warn(fmt::format("{}: pairing '{}' {}", file.string(), pairing, doubt));
}

}  // namespace

void take_carry_in(const std::filesystem::path& file, const Reading& reading, const Fleets& fleets,
                   const OutsideFlights& outside, int last_day, Instance& instance) {
    const CarriedPlan carried(instance, outside);
    bool reaches_period = false;
    for (const WrittenPairing& written : read_plan(file, reading)) {
        const std::string fleet = carried.fleet_of(written);
        const FleetId family = fleets.crew_of(fleet).value_or(any_fleet);
        SettledPart part = carried.part_of(written, instance.rules_of(family));
        const auto was_in_period = [&](const WrittenStep& step) {
            return step.departure >= instance.legs.front().departure;
        };
        if (!part.pairing.steps.empty() || std::ranges::any_of(written.steps, was_in_period)) {
            heed_trouble(examine_carried_crew(instance, instance.rules_of(family), last_day, carried.steps_of(written)),
                         file, written.name, reading);
        }
        if (part.pairing.steps.empty()) continue;
        reaches_period = true;
        const auto base = base_named(instance, written.base, family);
        if (!fleets.is_planned(fleet) || (fleets.are_chosen() && fleet.empty() && !base)) {
            // It is another fleet's, and only takes its legs away.
            for (const Step step : part.pairing.steps) {
                if (step.operated()) instance.legs[step.leg()].cover = Cover::deadhead_only;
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
