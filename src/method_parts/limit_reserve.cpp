#include "method_parts/limit_reserve.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {

LimitReserve::LimitReserve(MasterProblem& master) {
    Scope& scope = master.scope;
    const std::size_t bases = scope.credit_room.size();
    std::vector<double> amounts(bases + scope.quota_room.size());
    std::vector<int> users(amounts.size());
    const auto count = [&](std::size_t limit, double amount) {
        amounts[limit] += amount;
        ++users[limit];
    };
    for (int column = 0; column < master.pool.size(); ++column) {
        count(master.pool[column].base, master.pool[column].credit);
        for (const auto [quota, amount] : master.pool.quotas(column)) count(bases + quota, amount);
    }
    const auto add = [&](double& room, double sign, std::size_t limit, double most) {
        if (std::isfinite(room) && amounts[limit] > 0)
            limits_.push_back({&room, sign, amounts[limit] / users[limit], most});
    };
    for (BaseId base = 0; base < master.instance().base_count(); ++base) {
        const double most = (scope.credit_room[base] - scope.need(base)) / 2;
        add(scope.credit_room[base], 1, base, most);
        if (!scope.credit_need.empty()) add(scope.credit_need[base], -1, base, most);
    }
    for (std::size_t quota = 0; quota < scope.quota_room.size(); ++quota)
        add(scope.quota_room[quota], 1, bases + quota, infinity);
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
