#include "rules/refusal.hpp"

#include "rules/rule_book.hpp"

namespace crewpair {
namespace {

/// Every trip that waits in one way has the same number of resources, so any trip shows whether they fit.
void require_room_for_resources(const RuleBook& book) {
    const HouseRules& house = book.instance().house;
    TripState state;
    book.begin(0, state);
    (void)book.take(state, Step::deadhead(0), {});
    try {
        for (const bool resting : {false, true}) {
            ResourceKey resources;
            book.list_resources(state, {.resting = resting}, resources);
        }
    } catch (const std::out_of_range&) {
        throw RuleRefusal(house.rules.empty() ? house.plan_limits.back().line : house.rules.back().line,
                          "together these rules need more room than pricing has for the state of a pairing; join "
                          "those that limit the same thing, or leave some out");
    }
}

}  // namespace

void require_priceable_rules(const Instance& instance) {
    if (instance.house.empty()) return;
    require_room_for_resources(RuleBook(instance, any_fleet));
    for (const auto& [family, rules] : instance.family_rules) require_room_for_resources(RuleBook(instance, family));
}

}  // namespace crewpair
