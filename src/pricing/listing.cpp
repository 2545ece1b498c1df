#include "pricing/listing.hpp"

#include <algorithm>
#include <ranges>
#include <set>

#include "pricing/appraisal.hpp"
#include "pricing/enumeration.hpp"

namespace crewpair {
namespace {

/// For each first leg.
constexpr int labels_for_columns = 2'000;
constexpr int labels_for_proof = 1'000'000;
/// In one task.
constexpr std::size_t most_listed = 100'000;

}  // namespace

PricingResult list_pairings(const TaskView& view, const Completions& completions, Interrupt& interrupt) {
    Plan pairings;
    const auto keep = [&](const Pairing& pairing, Cost /*reduced_cost*/) {
        pairings.push_back(pairing);
        return pairings.size() <= most_listed;
    };
    PricingResult result;
    if (!Enumeration(view, completions, keep, interrupt).run(labels_for_proof)) return result;
    for (Pairing& pairing : pairings) {
        if (auto column = appraise(view.network.book, view.scope, std::move(pairing)))
            result.columns.push_back(std::move(*column));
    }
    result.shortfalls.emplace();
    return result;
}

PricingResult price_under_cuts(const TaskView& view, const Completions& completions, bool prove, Interrupt& interrupt) {
    // By leg: the least reduced cost of the pairings that operate it last, and the best of all that operate it.
    std::vector<Cost> least_ending(view.task.end - view.task.first);
    std::vector<std::pair<Cost, Pairing>> best_through(least_ending.size());
    const auto keep = [&](const Pairing& pairing, Cost reduced_cost) {
        LegId last = 0;
        for (const Step step : pairing.steps) {
            if (!step.operated()) continue;
            last = step.leg() - view.task.first;
            if (reduced_cost < best_through[last].first) best_through[last] = {reduced_cost, pairing};
        }
        least_ending[last] = std::min(least_ending[last], reduced_cost);
        return true;
    };
    const bool is_complete =
        Enumeration(view, completions, keep, interrupt).run(prove ? labels_for_proof : labels_for_columns);

    PricingResult result;
    std::set<Cost> taken;
    for (auto& [reduced_cost, pairing] : best_through) {
        // One pairing is the best for several legs.
        if (reduced_cost >= worth_returning || !taken.insert(reduced_cost).second) continue;
        if (auto column = appraise(view.network.book, view.scope, std::move(pairing)))
            result.columns.push_back(std::move(*column));
    }
    if (!prove || !is_complete) return result;
    auto& shortfalls = result.shortfalls.emplace();
    for (LegId leg = view.task.first; leg < view.task.end; ++leg) {
        if (const Cost least = least_ending[leg - view.task.first]; least < 0) shortfalls.push_back({leg, -least});
    }
    return result;
}

}  // namespace crewpair
