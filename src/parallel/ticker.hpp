#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace crewpair {

/// While it lives, a thread of its own calls a function at each tick, whatever the rest of the process is doing.
class Ticker {
public:
    static constexpr std::chrono::duration<double> tick{0.25};

    explicit Ticker(std::function<void()> action);
    ~Ticker();
    Ticker(const Ticker&) = delete;
    Ticker& operator=(const Ticker&) = delete;

private:
    std::mutex mutex_;
    std::condition_variable wake_;
    bool dismissed_ = false;
    std::thread thread_;
};

}  // namespace crewpair
