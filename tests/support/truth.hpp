#pragma once

#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "decomposition/column.hpp"
#include "decomposition/duals.hpp"
#include "model/instance.hpp"
#include "platform/random.hpp"

/// Independent truth for tiny instances: it lists every pairing, and only the checker judges and costs them.
namespace crewpair::truth {

/// A few legs between a few airports, with random rules, costs and base limits.
Instance random_instance(std::uint64_t seed, int legs);
/// The same with local times, and a random choice of all that goes beyond the standard model.
Instance random_extended_instance(std::uint64_t seed, int legs);
/// The same with an airline's terms on top: part 117, pay, connection rules, fleet families and clock changes.
Instance random_airline_instance(std::uint64_t seed, int legs);
/// Under part 117, with pairings that are long enough for acclimation and the weekly limits.
Instance random_long_haul_instance(std::uint64_t seed, int legs);
/// One of the four, by the seed.
Instance random_instance_of_any_kind(std::uint64_t seed, int legs);
/// Roads between some of its airports.
void add_random_transfers(Instance& instance, Random& random);
/// One of any kind with random house rules, ground transfers, or both. `rules` gains the text of the rules.
Instance random_house_instance(std::uint64_t seed, int legs, std::string* rules = nullptr);
/// One of any kind, half of them with house rules or transfers.
Instance random_case(std::uint64_t seed, int legs, std::string* rules = nullptr);
/// One of any kind with some of these: a change of the clocks within a briefing or a debriefing, and a rule that sees
/// it; positioning by road under a law; no deadheads; and costs from zero to a billion.
Instance random_edge_case(std::uint64_t seed, int legs);

struct PlanTerms {
    bool daily_crews = false;
    bool base_minimums = false;
};

/// Weeks of a small airline under random rules, so that its pairings can be listed though its legs are hundreds.
Instance random_long_case(std::uint64_t seed, int legs, PlanTerms terms);
/// Around what operating each leg costs, so that some pairings price below zero and some do not.
Duals random_duals(const Instance& instance, Random& random);

/// Every legal pairing that operates a leg. `barring` gains each rule that was the only one to bar a chain of legs.
std::vector<Column> all_pairings(const Instance& instance, std::set<std::string>* barring = nullptr);
/// About one small case in ten thousand has an LP so weak that a plain search would take hours.
struct TooManyNodes : std::runtime_error {
    TooManyNodes() : std::runtime_error("the search for the optimum has run out of nodes") {}
};
/// By a plain branch and bound of its own, over those pairings. The checker confirms the cost. Throws TooManyNodes.
Cost integer_optimum(const Instance& instance, const std::vector<Column>& pairings);
/// With each leg covered exactly once, or paid for as uncovered.
Cost lp_optimum(const Instance& instance, const std::vector<Column>& pairings);

}  // namespace crewpair::truth
