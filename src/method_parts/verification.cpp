#include "method_parts/verification.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "method_parts/coverage.hpp"
#include "method_parts/gap_search.hpp"

namespace crewpair {
namespace {

using Flaw = std::optional<std::string>;

/// Earlier releases added the same numbers up with rounding to the nearest. So much, and such a share, may be theirs.
constexpr Cost sum_tolerance = 1e-4;
constexpr double relative_sum_tolerance = 1e-14;

Flaw check_ranges(const Instance& instance, const Proof& proof) {
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        Cost lowest = 0;
        Cost highest = 0;
        const auto widen = [&](const Hinge& hinge) {
            if (std::isfinite(hinge.at)) (hinge.sign < 0 ? lowest : highest) += hinge.sign * hinge.rate;
        };
        for_each_hinge(instance.costs, instance.bases[base].credit_minimum, instance.bases[base].credit_limit, widen);
        // The simplex method adds the steps of a price up one by one.
        constexpr double rounding = 1 + 1e-12;
        const Cost price = proof.prices.bases[base];
        if (!(price >= lowest * rounding && price <= highest * rounding))
            return fmt::format("the price of the base {} must be from {} to {}", instance.base_name(base), lowest,
                               highest);
    }
    for (int quota = 0; quota < std::ssize(proof.prices.quotas); ++quota) {
        const Cost price = proof.prices.quotas[quota];
        if (!(price >= 0) || (quota < instance.quota_count() && price > instance.quota_price(quota)))
            return "the price of a limit or a cut is negative, or above what it costs to pass the limit";
    }
    if (!std::ranges::all_of(proof.shortfalls, [](Cost amount) { return amount >= 0; }))
        return "a shortfall is negative";
    const auto repeats_a_leg = [](const Cut& cut) {
        return std::ranges::adjacent_find(cut, std::greater_equal()) != cut.end();
    };
    if (std::ranges::any_of(proof.cuts, repeats_a_leg)) return "a cut has a leg twice";
    return std::nullopt;
}

/// Pricing adds a pairing's prices up in floating point. A plan has each leg's price once, so their sizes say how far
/// rounding could move the bound.
Flaw check_precision(const Instance& instance, const Proof& proof) {
    constexpr Cost half_cent = 0.005;
    constexpr double share_of_bound = 1e-12;
    Cost size = 0;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg)
        size += std::abs(proof.prices.legs[leg]) + proof.shortfalls[leg];
    for (std::size_t cut = 0; cut < proof.cuts.size(); ++cut)
        size += proof.prices.quotas[instance.quota_count() + cut] * static_cast<double>(proof.cuts[cut].size());
    const int additions = std::min<LegId>(
        instance.leg_count(), instance.largest(&Rules::max_duties) * instance.largest(&Rules::max_duty_legs));
    const Cost doubt = additions * std::numeric_limits<Cost>::epsilon() * size;
    if (doubt <= half_cent + share_of_bound * std::max(0.0, priced_bound(instance, proof))) return std::nullopt;
    return fmt::format("its prices are so large that sums of them could lose digits worth {:.2f}", doubt);
}

Flaw check_uncoverable_legs(const Context& context, const Proof& proof) {
    const Instance& instance = context.instance;
    const auto ignore = [](const std::vector<Column>& /*columns*/) {};
    const auto confirmed = find_uncoverable_legs(context, Scope::whole(instance), proof.uncoverable, ignore);
    if (!confirmed) return "the search for pairings on its uncoverable legs did not finish";
    for (const LegId leg : proof.uncoverable) {
        if (!std::ranges::binary_search(*confirmed, leg))
            return fmt::format("a pairing operates {}, which it calls uncoverable", instance.leg_names[leg]);
    }
    return std::nullopt;
}

Flaw check_shortfalls(const Context& context, const Proof& proof) {
    const MasterProblem master = master_of(context.instance, proof);
    PricingSettings settings;
    settings.level = PricingLevel::exact;
    settings.days_per_task = context.days_per_task;
    const PricingResult priced = context.workforce.price({master.scope, master.duals, settings}, context.deadline);
    if (!priced.shortfalls) return "exact pricing did not finish at its prices";
    for (const auto& [leg, amount] : *priced.shortfalls) {
        if (amount <= proof.shortfalls[leg] + reduced_cost_noise) continue;
        return fmt::format("a pairing that ends its work with {} prices {:.6f} below zero, but the shortfall is {:.6f}",
                           context.instance.leg_names[leg], amount, proof.shortfalls[leg]);
    }
    return std::nullopt;
}

}  // namespace

std::optional<std::string> find_flaw_in_numbers(const Instance& instance, const Proof& proof) {
    if (Flaw flaw = check_ranges(instance, proof)) return flaw;
    return check_precision(instance, proof);
}

std::optional<std::string> find_flaw(const Context& context, const Proof& proof) {
    if (Flaw flaw = find_flaw_in_numbers(context.instance, proof)) return flaw;
    if (Flaw flaw = check_uncoverable_legs(context, proof)) return flaw;
    if (Flaw flaw = check_shortfalls(context, proof)) return flaw;
    const Cost priced = std::max(0.0, priced_bound(context.instance, proof));
    if (proof.bound <= priced + sum_tolerance + relative_sum_tolerance * priced) return std::nullopt;
    const GapSearch search =
        search_gap(context, proof, proof.bound + search_tolerance, std::numeric_limits<int>::max());
    if (search.bound.value_or(-infinity) >= proof.bound - search_tolerance) return std::nullopt;
    if (search.plan)
        return fmt::format("there is a plan that costs {:.2f}", total_cost(context.instance, *search.plan));
    return fmt::format("its prices prove only {:.2f}, and the plans from there to its bound are too many to search",
                       priced);
}

}  // namespace crewpair
