#include "parallel/ticker.hpp"

namespace crewpair {

Ticker::Ticker(std::function<void()> action)
    : thread_([this, own = std::move(action)] {
          std::unique_lock lock(mutex_);
          while (!wake_.wait_for(lock, tick, [this] { return dismissed_; })) own();
      }) {}

Ticker::~Ticker() {
    {
        const std::lock_guard lock(mutex_);
        dismissed_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

}  // namespace crewpair
