#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace crewpair::api {

/// While it lives, no other thread's task runs: CLP and HDF5 have static state, and the tuning and the flag that stops
/// a search are the process's. It passes a caller's own flag on to that one.
class Turn {
public:
    explicit Turn(const std::atomic<bool>* stop);
    ~Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;

    /// For a task that has no result unless it is finished. Throws Error.
    void throw_if_stopped() const;

private:
    /// A callback may begin a task in its turn.
    std::scoped_lock<std::recursive_mutex> turn_;
    const std::atomic<bool>* stop_;
    std::mutex mutex_;
    std::condition_variable over_;
    bool is_over_ = false;
    std::thread watcher_;
};

}  // namespace crewpair::api
