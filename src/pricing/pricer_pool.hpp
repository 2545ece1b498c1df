#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "pricing/task_pricer.hpp"

namespace crewpair {

/// A process's networks, and a pricer for each thread that is using them. The instance must outlive it.
class PricerPool {
public:
    explicit PricerPool(const Instance& instance) : networks_(instance) {}

    [[nodiscard]] const Appraiser& appraiser() const { return networks_.appraiser(); }
    /// Several threads may call it at once.
    [[nodiscard]] PricingResult price(const PricingRequest& request, const PricingTask& task, Interrupt& interrupt);

private:
    Networks networks_;
    std::vector<std::unique_ptr<TaskPricer>> idle_;
    std::mutex mutex_;
};

}  // namespace crewpair
