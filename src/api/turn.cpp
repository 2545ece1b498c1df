#include "api/turn.hpp"

#include "crewpair/crewpair.hpp"
#include "platform/interrupt.hpp"

namespace crewpair::api {
namespace {

std::recursive_mutex turns;

}  // namespace

Turn::Turn(const std::atomic<bool>* stop) : turn_(turns), stop_(stop) {
    if (stop == nullptr) return;
    watcher_ = std::thread([this] {
        constexpr std::chrono::milliseconds interval(20);
        std::unique_lock lock(mutex_);
        while (!*stop_ && !is_over_) over_.wait_for(lock, interval);
        stop_requested = stop_->load();
    });
}

Turn::~Turn() {
    if (!watcher_.joinable()) return;
    {
        const std::scoped_lock lock(mutex_);
        is_over_ = true;
    }
    over_.notify_one();
    watcher_.join();
    stop_requested = false;
}

void Turn::throw_if_stopped() const {
    if (stop_requested || (stop_ != nullptr && *stop_)) throw Error("it was told to stop before it had a result");
}

}  // namespace crewpair::api
