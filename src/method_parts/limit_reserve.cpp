#include "method_parts/limit_reserve.hpp"

#include <algorithm>
#include <cmath>

#include "master/fixed_point.hpp"

namespace crewpair {

LimitReserve::LimitReserve(MasterProblem& master) {
    Scope& scope = master.scope;
    const std::size_t bases = scope.credit_room.size();
    std::vector<std::int64_t> amounts(bases + scope.quota_room.size());
    std::vector<std::int64_t> users(amounts.size());
    const auto count = [&](std::size_t limit, double amount) {
        amounts[limit] += to_fixed(amount);
        ++users[limit];
    };
    for (int column = 0; column < master.pool.size(); ++column) {
        count(master.pool[column].base, master.pool[column].credit);
        for (const auto [quota, amount] : master.pool.quotas(column)) count(bases + quota, amount);
    }
    master.team().add_up(amounts);
    master.team().add_up(users);
    // Once a limit is worth half the price of passing it, room that is left over costs as much as an excess.
    const auto add = [&](double& room, double sign, std::size_t limit, double most, Cost dual, Cost price) {
        if (!std::isfinite(room) || amounts[limit] <= 0 || price <= 2 * std::max(0.0, dual)) return;
        const double caution = 1 - 2 * std::max(0.0, dual) / price;
        const double usual = from_fixed(amounts[limit]) / static_cast<double>(users[limit]);
        limits_.push_back({&room, sign, caution * caution * usual, most});
    };
    const Instance& instance = master.instance();
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        const double most = (scope.credit_room[base] - scope.need(base)) / 2;
        const Cost dual = minutes_per_hour * master.duals.bases[base];
        add(scope.credit_room[base], 1, base, most, dual, instance.costs.base_excess_per_hour);
        if (!scope.credit_need.empty())
            add(scope.credit_need[base], -1, base, most, -dual, instance.costs.base_shortfall_per_hour);
    }
    for (int quota = 0; quota < instance.quota_count(); ++quota)
        add(scope.quota_room[quota], 1, bases + quota, infinity, master.duals.quotas[quota], master.quota_price(quota));
}

void LimitReserve::hold(double pairings) {
    // A power of two, so that a room comes back without a rounding error.
    constexpr double grain = 0x1p-10;
    for (auto& [room, sign, unit, most, held] : limits_) {
        *room += sign * held;
        const double left = std::max(0.0, *room);
        held = grain * std::floor(std::min({pairings * std::sqrt(left * unit), left, most}) / grain);
        *room -= sign * held;
    }
}

}  // namespace crewpair
