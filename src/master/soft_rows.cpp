#include "master/soft_rows.hpp"

#include <cmath>

namespace crewpair {

std::vector<PriceRange> price_ranges(const MasterProblem& master, std::span<const Cost> prices,
                                     std::span<const double> credit) {
    const Scope& scope = master.scope;
    const Costs& costs = master.instance().costs;
    std::vector<PriceRange> chosen;
    for (BaseId base = 0; base < master.instance().base_count(); ++base) {
        std::vector<PriceRange> ranges;
        Cost slope = 0;
        const auto each_hinge = [&](const auto& visit) {
            for_each_hinge(costs, scope.need(base), scope.credit_room[base], visit);
        };
        each_hinge([&](const Hinge& hinge) { slope -= hinge.sign < 0 ? hinge.rate : 0; });
        each_hinge([&](const Hinge& hinge) {
            if (std::isfinite(hinge.at)) ranges.push_back({slope, slope + hinge.rate, hinge.at});
            slope += hinge.rate;
        });
        const Cost price = prices[base];
        PriceRange best = ranges.empty() ? PriceRange() : ranges.front();
        for (const PriceRange& range : ranges) {
            const Cost near = 1e-5 * (best.highest - best.lowest);
            const bool is_past = price > range.lowest + near;
            const bool leans_on = price >= range.lowest - near && 2 * credit[base] >= best.room + range.room;
            if (is_past || leans_on) best = range;
        }
        chosen.push_back(best);
    }
    return chosen;
}

Cost base_dual_value(const Costs& costs, const Scope& scope, BaseId base, Cost price) {
    if (price == 0) return 0;
    // A convex function less a line is least at a kink, as long as the line's slope is within the function's.
    Cost least = infinity;
    for_each_hinge(costs, scope.need(base), scope.credit_room[base], [&](const Hinge& hinge) {
        if (!std::isfinite(hinge.at)) return;
        least = std::min(least,
                         base_penalty(costs, scope.need(base), scope.credit_room[base], hinge.at) - price * hinge.at);
    });
    const bool has_that_side = std::isfinite(price > 0 ? scope.credit_room[base] : scope.need(base));
    return has_that_side ? least : -infinity;
}

std::vector<SoftRow> soft_rows(const MasterProblem& master) {
    const Instance& instance = master.instance();
    const Scope& scope = master.scope;
    std::vector<SoftRow> rows;
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        for_each_hinge(instance.costs, scope.need(base), scope.credit_room[base], [&](const Hinge& hinge) {
            rows.push_back({base, hinge});
        });
    }
    for (int row = 0; row < static_cast<int>(scope.quota_room.size()); ++row) {
        rows.push_back({instance.base_count() + row, {scope.quota_room[row], 1, master.quota_price(row)}});
    }
    return rows;
}

}  // namespace crewpair
