#include "io/schedule/fleets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

bool has_leg_to_plan(const Instance& instance) {
    return std::any_of(instance.legs.begin(), instance.legs.end(),
                       [](const Leg& leg) { return leg.cover == Cover::required; });
}

}  // namespace

Fleets::Fleets(std::vector<std::string> in_schedule, std::vector<FleetFamily> families,
               const std::vector<std::string>& chosen, bool one_fleet)
    : names_(std::move(in_schedule)),
      families_(std::move(families)),
      are_kept_apart_(one_fleet && chosen.empty() && names_.size() > 1) {
    for (const std::string& name : names_) keys_.push_back(key_of(name));
    for (const std::string& name : chosen) {
        if (name.empty() || !knows(name))
            throw InputError(fmt::format("--fleet: no flight has the fleet '{}'; {}", shorten(name), known_names()));
        chosen_.insert(key_of(name));
    }
}

const FleetFamily* Fleets::family_with(const std::string& name) const {
    const auto is_it = [lower = to_lower(name)](const std::string& other) { return to_lower(other) == lower; };
    for (const FleetFamily& family : families_) {
        if (is_it(family.name) || std::any_of(family.members.begin(), family.members.end(), is_it)) return &family;
    }
    return nullptr;
}

std::string Fleets::key_of(const std::string& name) const {
    const FleetFamily* family = family_with(name);
    return to_lower(family == nullptr ? name : family->name);
}

std::optional<FleetId> Fleets::id_of(const std::string& name) const {
    // Outside a family, two spellings in the schedule are two fleets.
    const auto spelt = std::find(names_.begin(), names_.end(), name);
    if (spelt != names_.end() && family_with(name) == nullptr) return static_cast<FleetId>(spelt - names_.begin());
    const auto first = std::find(keys_.begin(), keys_.end(), key_of(name));
    return first == keys_.end() ? std::nullopt : std::optional(static_cast<FleetId>(first - keys_.begin()));
}

std::string Fleets::known_names() const {
    std::set<std::string> known(names_.begin(), names_.end());
    known.erase("");
    for (const FleetFamily& family : families_) {
        if (knows(family.name)) known.insert(family.name);
    }
    return known.empty() ? "the schedule names no fleets" : fmt::format("there are {}", fmt::join(known, ", "));
}

bool Fleets::is_planned(const std::string& name) const {
    return chosen_.empty() || name.empty() || chosen_.contains(key_of(name));
}

std::optional<FleetId> Fleets::crew_of(const std::string& name) const {
    if (!knows(name) || !is_planned(name)) return std::nullopt;
    return are_kept_apart_ ? id_of(name) : any_fleet;
}

void Fleets::apply(Instance& instance) const {
    std::vector<bool> planned;
    for (const std::string& name : names_) {
        if (!families_.empty()) instance.families.push_back(id_of(name).value_or(any_fleet));
        planned.push_back(is_planned(name));
    }
    for (Leg& leg : instance.legs) {
        if (!planned[leg.fleet]) leg.cover = Cover::deadhead_only;
    }
    if (!has_leg_to_plan(instance))
        throw InputError("--fleet: no flight is left to plan; those of this fleet are optional or deadhead-only");
}

void choose_seat(Instance& instance, int seat) {
    if (seat != 3 && seat != 4) throw InputError(fmt::format("--seat must be 3 or 4, not {}", seat));
    for (Leg& leg : instance.legs) {
        if (leg.pilots < seat) leg.cover = Cover::deadhead_only;
    }
    if (!has_leg_to_plan(instance))
        throw InputError(fmt::format("--seat {0}: no flight to plan has {0} or more in the column 'pilots'", seat));
}

}  // namespace crewpair
