#pragma once

#include <map>
#include <mutex>

#include "pricing/appraisal.hpp"
#include "pricing/network.hpp"

namespace crewpair {

/// The rule books and networks of an instance, which must outlive it. All threads of a process share them.
class Networks {
public:
    explicit Networks(const Instance& instance) : appraiser_(instance) {}

    [[nodiscard]] const Appraiser& appraiser() const { return appraiser_; }

    /// Each is built when it is first asked for.
    [[nodiscard]] const Network& of(FleetId family, CostsSeen costs) {
        const FleetId owner = appraiser_.instance().family_rules.contains(family) ? family : any_fleet;
        const std::lock_guard lock(mutex_);
        return networks_.try_emplace({owner, costs}, appraiser_.book_of(owner), costs).first->second;
    }

private:
    Appraiser appraiser_;
    std::mutex mutex_;
    /// By family, for those with rules of their own; the others share that of any_fleet.
    std::map<std::pair<FleetId, CostsSeen>, Network> networks_;
};

}  // namespace crewpair
