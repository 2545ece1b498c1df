#include "io/schedule/carry_in.hpp"

#include <fmt/core.h>

#include "io/run/plan_file.hpp"
#include "io/text/input_error.hpp"
#include "model/hand_over.hpp"

namespace crewpair {
namespace {

struct CarriedPart {
    std::vector<Step> steps;
    /// Of the first operated leg that names one, in this period or before it.
    std::string fleet;
};

class CarriedPlan {
public:
    CarriedPlan(const std::filesystem::path& file, const Instance& instance,
                const std::unordered_map<std::string, std::string>& earlier_fleets)
        : file_(file), instance_(instance), earlier_fleets_(earlier_fleets) {
        for (LegId leg = 0; leg < instance.leg_count(); ++leg) ids_.emplace(instance.leg_names[leg], leg);
    }

    /// Legs that the instance lacks lie outside its period, unless they come between two that it has.
    [[nodiscard]] CarriedPart part_of(const WrittenPairing& written) const {
        CarriedPart part;
        const WrittenStep* missing = nullptr;
        for (const WrittenStep& step : written.steps) {
            if (step.operated && part.fleet.empty()) part.fleet = fleet_of(step.leg);
            const auto found = ids_.find(step.leg);
            if (found == ids_.end()) {
                missing = part.steps.empty() ? nullptr : &step;
                continue;
            }
            if (missing != nullptr) {
                throw InputError(file_, fmt::format("pairing '{}' has the leg '{}', which the schedule lacks",
                                                    written.name, missing->leg));
            }
            part.steps.push_back(step.operated ? Step::operate(found->second) : Step::deadhead(found->second));
        }
        return part;
    }

private:
    [[nodiscard]] std::string fleet_of(const std::string& leg) const {
        if (ids_.contains(leg)) return instance_.fleet_names[instance_.legs[ids_.at(leg)].fleet];
        return earlier_fleets_.contains(leg) ? earlier_fleets_.at(leg) : "";
    }

    const std::filesystem::path& file_;
    const Instance& instance_;
    const std::unordered_map<std::string, std::string>& earlier_fleets_;
    std::unordered_map<std::string_view, LegId> ids_;
};

}  // namespace

void take_carry_in(const std::filesystem::path& file, const Reading& reading, const Fleets& fleets,
                   const std::unordered_map<std::string, std::string>& earlier_fleets, Instance& instance) {
    const CarriedPlan parts(file, instance, earlier_fleets);
    Plan carried;
    bool reaches_period = false;
    for (const WrittenPairing& written : read_plan(file, reading)) {
        CarriedPart part = parts.part_of(written);
        if (part.steps.empty()) continue;
        reaches_period = true;
        const FleetId family = fleets.crew_of(part.fleet).value_or(any_fleet);
        const auto base = base_named(instance, written.base, family);
        if (!fleets.is_planned(part.fleet) || (fleets.are_chosen() && part.fleet.empty() && !base)) {
            // It is another fleet's, and only takes its legs away.
            for (const Step step : part.steps) {
                if (step.operated()) instance.legs[step.leg()].cover = Cover::ride_only;
            }
            continue;
        }
        if (!base)
            throw InputError(file, fmt::format("pairing '{}' has the unknown base '{}'", written.name, written.base));
        if (!part.fleet.empty() && family != any_fleet && !instance.flies(*base, family)) {
            throw InputError(file, fmt::format("pairing '{}' has the base '{}', which does not fly the fleet '{}'",
                                               written.name, written.base, part.fleet));
        }
        carried.push_back({*base, std::move(part.steps)});
    }
    if (!reaches_period) reading.warn(file.string() + ": none of its pairings flies in this period");
    // A pairing counts in the mix of the period that planned it.
    auto mix = instance.mix;
    hand_over(instance, carried);
    instance.mix = std::move(mix);
}

}  // namespace crewpair
