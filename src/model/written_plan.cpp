#include "model/written_plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace crewpair {

WrittenPlan write_out(const Instance& instance, const Plan& plan) {
    WrittenPlan written;
    for (const Pairing& pairing : plan) {
        WrittenPairing named{std::to_string(written.size() + 1), instance.base_name(pairing.base), {}};
        for (const Step step : pairing.steps) named.steps.push_back({instance.leg_names[step.leg()], step.operated()});
        written.push_back(std::move(named));
    }
    return written;
}

std::vector<std::string> names_in(const WrittenPlan& plan) {
    std::vector<std::string> names;
    names.reserve(plan.size());
    for (const WrittenPairing& pairing : plan) names.push_back(pairing.name);
    return names;
}

std::optional<BaseId> base_named(const Instance& instance, const std::string& name, FleetId family) {
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        // Airports whose names differ only in case are one.
        if (std::ranges::equal(instance.base_name(base), name, {}, lower, lower))
            return instance.base_at(instance.bases[base].airport, family).value_or(base);
    }
    return std::nullopt;
}

std::string family_name(const Instance& instance, FleetId family) {
    if (family == any_fleet) return "";
    if (instance.families.empty()) return instance.fleet_names[family];
    std::vector<std::string> members;
    for (std::size_t fleet = 0; fleet < instance.families.size(); ++fleet) {
        if (instance.families[fleet] == family) members.push_back(instance.fleet_names[fleet]);
    }
    std::sort(members.begin(), members.end());
    return fmt::format("{}", fmt::join(members, ","));
}

}  // namespace crewpair
