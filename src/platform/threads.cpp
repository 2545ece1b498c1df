#include "platform/threads.hpp"

#include <algorithm>
#include <atomic>
#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace crewpair {
namespace {

constexpr std::chrono::microseconds between_calls_while_waiting(200);

thread_local ThreadPool* own_pool = nullptr;
thread_local bool is_helper = false;

/// The tasks of one call of in_parallel.
class TaskRun {
public:
    TaskRun(std::size_t count, const std::function<void(std::size_t)>& task, std::size_t helpers)
        : count_(count), task_(task), helpers_(helpers) {}

    void lead(const std::function<void()>& while_waiting) {
        guarded([&] { work_from(0); });
        std::unique_lock lock(mutex_);
        while (!all_ended_.wait_for(lock, between_calls_while_waiting, [this] { return helpers_ == 0; })) {
            if (!while_waiting || failure_) continue;
            lock.unlock();
            guarded(while_waiting);
            lock.lock();
        }
    }

    void help() {
        guarded([&] { work_from(next_++); });
        const std::lock_guard lock(mutex_);
        if (--helpers_ == 0) all_ended_.notify_one();
    }

    void throw_failure() const {
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    void work_from(std::size_t index) {
        for (; index < count_; index = next_++) task_(index);
    }

    void guarded(const std::function<void()>& work) {
        try {
            work();
        } catch (...) {
            const std::lock_guard lock(mutex_);
            if (!failure_) failure_ = std::current_exception();
        }
    }

    std::size_t count_;
    const std::function<void(std::size_t)>& task_;
    std::atomic<std::size_t> next_ = 1;
    std::mutex mutex_;
    std::condition_variable all_ended_;
    std::size_t helpers_;
    std::exception_ptr failure_;
};

}  // namespace

/// Asio's own constructor waits for ever if only some of its threads can be started.
struct ThreadPool::Helpers : boost::asio::thread_pool {
    Helpers() : thread_pool(0) {}
    explicit Helpers(int count) : Helpers() {
        for (int helper = 0; helper < count; ++helper) threads.emplace_back([this] { attach(); });
    }
    ~Helpers() { stop(); }

    std::vector<std::jthread> threads;
};

ThreadPool::ThreadPool(int threads)
    : size_(std::clamp(threads, 1, most_threads)),
      helpers_(size_ > 1 ? std::make_unique<Helpers>(size_) : nullptr),
      outer_(std::exchange(own_pool, this)) {}

ThreadPool::~ThreadPool() {
    own_pool = outer_;
}

void ThreadPool::start(std::function<void()> job) {
    boost::asio::post(*helpers_, [own = std::move(job)] {
        is_helper = true;
        own();
    });
}

int thread_count() {
    return own_pool == nullptr ? 1 : own_pool->size();
}

bool is_helper_thread() {
    return is_helper;
}

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& task,
                 const std::function<void()>& while_waiting) {
    const std::size_t threads = std::min<std::size_t>(count, thread_count());
    if (threads <= 1) {
        for (std::size_t index = 0; index < count; ++index) task(index);
        return;
    }
    TaskRun run(count, task, threads - 1);
    ThreadPool* pool = std::exchange(own_pool, nullptr);
    for (std::size_t helper = 1; helper < threads; ++helper) pool->start([&run] { run.help(); });
    run.lead(while_waiting);
    own_pool = pool;
    run.throw_failure();
}

}  // namespace crewpair
