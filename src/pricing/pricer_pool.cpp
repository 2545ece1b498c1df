#include "pricing/pricer_pool.hpp"

namespace crewpair {

PricingResult PricerPool::price(const PricingRequest& request, const PricingTask& task, Interrupt& interrupt) {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) idle_.push_back(std::make_unique<TaskPricer>(networks_));
    std::unique_ptr<TaskPricer> pricer = std::move(idle_.back());
    idle_.pop_back();
    lock.unlock();
    PricingResult result = pricer->price(request, task, interrupt);
    lock.lock();
    idle_.push_back(std::move(pricer));
    return result;
}

}  // namespace crewpair
