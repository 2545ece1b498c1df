#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "master/master_problem.hpp"

namespace crewpair {

/// Keeps a little of each small quota back from a dive's early steps. A first-order solution passes its limits
/// slightly, and a dive that follows it would be left with no way to keep them.
class QuotaReserve {
public:
    /// It is empty unless such a quota has a price.
    explicit QuotaReserve(MasterProblem& master) : scope_(master.scope), held_(scope_.quota_room.size()) {
        constexpr double most_units = 0.7;
        constexpr double most_share = 0.05;
        constexpr double largest_small_room = 200;
        bool is_priced = false;
        for (std::size_t quota = 0; quota < held_.size(); ++quota) {
            const double room = scope_.quota_room[quota];
            full_.push_back(room > largest_small_room ? 0 : std::clamp(most_share * room, 0.0, most_units));
            is_priced = is_priced || (full_.back() > 0 && master.duals.quotas[quota] > 0);
        }
        if (!is_priced) full_.clear();
    }
    ~QuotaReserve() { hold(0); }
    QuotaReserve(const QuotaReserve&) = delete;
    QuotaReserve& operator=(const QuotaReserve&) = delete;

    [[nodiscard]] bool empty() const { return full_.empty(); }

    /// Holds this share of the reserve, and gives the rest back.
    void hold(double share) {
        // A power of two, so that a room comes back without a rounding error.
        constexpr double grain = 0x1p-10;
        for (std::size_t quota = 0; quota < full_.size(); ++quota) {
            const double amount = grain * std::round(share * full_[quota] / grain);
            scope_.quota_room[quota] += held_[quota] - amount;
            held_[quota] = amount;
        }
    }

private:
    Scope& scope_;
    std::vector<double> full_;
    std::vector<double> held_;
};

}  // namespace crewpair
