#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

namespace crewpair {

/// While it lives, the functions below spread the work of the thread that made it over so many threads. Anywhere else,
/// and within such work, they run on the calling thread alone.
class ThreadPool {
public:
    static constexpr int most_threads = 1024;

    explicit ThreadPool(int threads);
    ~ThreadPool();
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;

    [[nodiscard]] int size() const { return size_; }
    /// Returns at once. The pool's size must be above one, and the job must not throw.
    void start(std::function<void()> job);

private:
    struct Helpers;

    int size_;
    std::unique_ptr<Helpers> helpers_;
    ThreadPool* outer_;
};

/// How many tasks in_parallel would run at a time here.
[[nodiscard]] int thread_count();
/// Whether this is one of a pool's own threads. Those must not call MPI.
[[nodiscard]] bool is_helper_thread();

/// Runs the tasks from zero to `count`, starting them in order; the calling thread takes the first. While it waits for
/// the last, it calls `while_waiting` now and then. An exception of any task is thrown here, once all have ended.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& task,
                 const std::function<void()>& while_waiting = {});

}  // namespace crewpair
