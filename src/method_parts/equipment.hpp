#pragma once

#include <mutex>
#include <optional>

#include "method_parts/twins.hpp"
#include "pricing/pricer_pool.hpp"

namespace crewpair {

/// What the threads of a process work out once for an instance, which must outlive it.
class Equipment {
public:
    explicit Equipment(const Instance& instance) : pricers(instance) {}

    /// They are found when they are first asked for.
    [[nodiscard]] const Twins& twins() {
        std::call_once(has_twins_, [this] { twins_.emplace(pricers.appraiser().instance()); });
        return *twins_;
    }

    PricerPool pricers;

private:
    std::once_flag has_twins_;
    std::optional<Twins> twins_;
};

}  // namespace crewpair
