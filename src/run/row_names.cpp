#include "run/row_names.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "io/text/timestamp.hpp"
#include "model/written_plan.hpp"

namespace crewpair {
namespace {

std::string label_of_soft_row(const Instance& instance, const SoftRow& row) {
    if (row.load >= instance.base_count()) return label_of_quota(instance, row.load - instance.base_count());
    return fmt::format("{} of {}", row.hinge.sign > 0 ? "credit limit" : "credit minimum",
                       label_of_base(instance, row.load));
}

}  // namespace

std::string label_of_base(const Instance& instance, BaseId base) {
    const std::string fleets = family_name(instance, instance.bases[base].family);
    return fleets.empty() ? instance.base_name(base) : fmt::format("{} {}", instance.base_name(base), fleets);
}

std::string label_of_quota(const Instance& instance, int quota) {
    const auto [kind, item] = instance.quota_at(quota);
    if (kind == Quota::Kind::house_rule) return fmt::format("rule {}", instance.house.plan_limits[item].name);
    if (kind == Quota::Kind::trip_mix) return fmt::format("pairings of {} days", instance.mix[item].days);
    const CrewAvailability& crews = instance.availability;
    return fmt::format("crews of {} on {}", label_of_base(instance, item / crews.days),
                       format_date(crews.first_day + item % crews.days));
}

std::vector<std::string> names_of_rows(const Instance& instance, const IntegerForm& form) {
    std::vector<std::string> names;
    std::unordered_set<std::string> taken;
    for (const IntegerForm::Row& row : form.rows()) {
        std::string stem = row.leg == no_leg ? label_of_soft_row(instance, row.soft) : instance.leg_names[row.leg];
        if (row.leg == no_leg) std::ranges::replace(stem, ' ', '_');
        std::string& name = names.emplace_back(stem);
        // A base's penalty may have several steps.
        for (int count = 2; !taken.insert(name).second; ++count) name = fmt::format("{}_{}", stem, count);
    }
    return names;
}

}  // namespace crewpair
