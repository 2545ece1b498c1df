#include "checker/checker.hpp"

#include "checker/costing.hpp"
#include "checker/examination.hpp"
#include "checker/house_examination.hpp"
#include "model/keyed_rules.hpp"

namespace crewpair {

Checker::Checker(const Instance& instance) : instance_(instance) {
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) leg_ids_.emplace(instance.leg_names[leg], leg);
    house_rules_[any_fleet] = house_rules_under(instance.rules, instance.house);
    for (const auto& [family, own] : instance.family_rules)
        house_rules_[family] = house_rules_under(own, instance.house);
}

Pairing Checker::resolve(const WrittenPairing& written, std::vector<Violation>& violations) const {
    Pairing pairing;
    for (const WrittenStep& step : written.steps) {
        const auto found = leg_ids_.find(step.leg);
        if (found == leg_ids_.end()) {
            violations.push_back({written.name, "unknown_leg", "a leg of the schedule", step.leg, step.leg});
        } else {
            pairing.steps.push_back(step.operated ? Step::operate(found->second) : Step::deadhead(found->second));
        }
    }
    const auto base = base_named(instance_, written.base, instance_.family_of(pairing.steps));
    if (!base) {
        violations.push_back({written.name, "unknown_base", "a base of the instance", written.base, ""});
        return {};
    }
    pairing.base = *base;
    return pairing;
}

void Checker::judge(const std::string& name, const Pairing& pairing, Verdict& verdict,
                    std::vector<Margin>* margins) const {
    make_room(verdict);
    const Itinerary trip(instance_, pairing);
    ViolationLog log(instance_, name, verdict.violations, margins);
    const auto& house_rules = house_rules_.at(house_rules_.contains(trip.family()) ? trip.family() : any_fleet);
    examine(trip, house_rules, log);
    charge_pairing(trip, verdict);
    charge_house_rules(trip, house_rules, verdict);
}

void Checker::make_room(Verdict& verdict) const {
    verdict.base_credit.resize(instance_.bases.size());
    verdict.idle_credit.resize(instance_.bases.size());
    verdict.duties.resize(instance_.availability.crews.size());
    verdict.plan_sums.resize(instance_.house.plan_limits.size());
}

Verdict Checker::check(const WrittenPlan& plan) const {
    Verdict verdict;
    verdict.pairings = static_cast<int>(plan.size());
    make_room(verdict);
    std::vector<int> crews(instance_.legs.size());
    for (const WrittenPairing& written : plan) {
        const Pairing pairing = resolve(written, verdict.violations);
        if (pairing.steps.empty()) continue;
        judge(written.name, pairing, verdict);
        for (const Step step : pairing.steps) {
            if (!step.operated()) verdict.deadheads_on_uncovered_legs.push_back({written.name, step.leg()});
            if (!step.operated() || ++crews[step.leg()] == 1) continue;
            verdict.violations.push_back({written.name, "operated_once", "1", std::to_string(crews[step.leg()]),
                                          instance_.leg_names[step.leg()]});
        }
    }
    for (LegId leg = 0; leg < instance_.leg_count(); ++leg) {
        if (crews[leg] == 0 && instance_.legs[leg].cover == Cover::required) verdict.uncovered.push_back(leg);
    }
    std::erase_if(verdict.deadheads_on_uncovered_legs, [&](const StrandedDeadhead& deadhead) {
        return !std::ranges::binary_search(verdict.uncovered, deadhead.leg);
    });
    verdict.cost.uncovered = instance_.costs.uncovered * static_cast<double>(verdict.uncovered.size());
    charge_soft_limits(instance_, verdict);
    settle_plan_limits(instance_, verdict);
    return verdict;
}

}  // namespace crewpair
