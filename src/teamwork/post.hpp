#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "platform/interrupt.hpp"

namespace crewpair {

/// A thread that works for a run. They are numbered through all ranks.
using CoreId = int;
/// The thread of rank 0 that steers the run, and reads and writes its files.
inline constexpr CoreId desk = -1;
inline constexpr CoreId any_core = -2;

/// Letters from one core to another keep their order within a channel.
enum class Channel : std::uint8_t { orders, recalls, team, tasks };

struct Letter {
    CoreId from = desk;
    CoreId to = desk;
    Channel channel = Channel::orders;
    std::string bytes;
};

/// For how long a core sleeps before it looks for a letter again. Zero while it had better stay awake.
[[nodiscard]] double nap_after(double seconds_waited, Channel channel);

/// Takes letters to other processes. Any thread may call it.
class Carrier {
public:
    virtual ~Carrier() = default;
    /// Returns before the letter has arrived.
    virtual void send(Letter letter) = 0;
    [[nodiscard]] virtual std::optional<Letter> try_receive() = 0;
    /// Only a simulated cluster has this in place of naps, as those of many ranks would take it far too long.
    [[nodiscard]] virtual std::optional<Letter> sleep_until_letter() = 0;
    /// Lets simulated time pass.
    virtual void be_late(double seconds) = 0;
    [[nodiscard]] virtual double seconds_between_polls() const = 0;
    /// Passes signals on. If a core of this process `is_at_work`, it shows that too.
    virtual void keep_in_touch(bool is_at_work) = 0;
    /// The desk begins or ends to wait.
    virtual void watch(bool waits) = 0;
};

/// What a core has sent, and what its waiting has cost.
struct Postage {
    std::int64_t letters = 0;
    std::int64_t bytes = 0;
    double waiting_cpu_seconds = 0;
};

class PostOffice;

/// A core's end of the post. Only that core's thread uses it.
class Mailbox {
public:
    Mailbox(PostOffice& office, CoreId own) : office_(office), own_(own) {}

    [[nodiscard]] CoreId own() const { return own_; }
    void send(CoreId to, Channel channel, std::string bytes);
    /// Of those that have come by the last poll or wait.
    [[nodiscard]] std::optional<Letter> take(Channel channel, CoreId from = any_core);
    /// Throws what any core of this process has failed with.
    [[nodiscard]] Letter receive(Channel channel, CoreId from = any_core);
    /// Call it often during long work. Returns whether the job is to end early.
    [[nodiscard]] bool poll();
    /// Fetches the letters of other processes.
    void look_out();
    /// See PostOffice::fail.
    void fail(std::exception_ptr failure);
    /// Counts the postage from now on, and books the thread's time on this clock.
    void begin_run(const Stopwatch& clock);
    [[nodiscard]] const Postage& postage() const { return postage_; }

    /// The number of the job that this core is at.
    int job = 0;
    /// While it is set, polls call it, and more often.
    std::function<void()> attendance;

private:
    friend class PostOffice;
    static constexpr std::size_t channels = 4;

    void deliver(Letter letter);
    void wait_for_arrival(std::uint64_t seen, const Stopwatch& waiting, Channel channel);

    PostOffice& office_;
    CoreId own_;
    std::mutex mutex_;
    std::condition_variable arrived_;
    std::array<std::deque<Letter>, channels> letters_;
    std::atomic<std::uint64_t> arrivals_ = 0;
    Postage postage_;
    Stopwatch since_poll_;
    /// All jobs before this one are recalled.
    int first_wanted_job_ = 0;
};

/// The mailboxes of one process.
class PostOffice {
public:
    /// Of the cores from `first` up to `end`; the desk counts as the one before core 0. The carrier may be null.
    PostOffice(CoreId first, CoreId end, Carrier* carrier);

    [[nodiscard]] CoreId first() const { return first_; }
    [[nodiscard]] CoreId end() const { return first_ + static_cast<int>(mailboxes_.size()); }
    [[nodiscard]] Mailbox& mailbox(CoreId core) { return mailboxes_[core - first_]; }
    /// Wakes all who wait here, so that none waits for the core that has failed.
    void fail(std::exception_ptr failure);
    [[nodiscard]] bool has_failed() const { return has_failed_; }
    /// Throws what it has failed with, if anything.
    void throw_failure() const;

private:
    friend class Mailbox;

    void fetch();

    CoreId first_;
    std::deque<Mailbox> mailboxes_;
    Carrier* carrier_;
    /// Keeps the carrier's letters in order.
    std::mutex fetching_;
    std::once_flag first_failure_;
    std::exception_ptr failure_;
    std::atomic<bool> has_failed_ = false;
};

}  // namespace crewpair
