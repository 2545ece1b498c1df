#include "parallel/world.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <utility>

#include "parallel/exit_code.hpp"
#include "parallel/mpi_calls.hpp"
#include "parallel/watchdog.hpp"
#include "platform/cores.hpp"
#include "teamwork/post.hpp"

namespace crewpair {
namespace {

Message message_of(const MPI_Status& status, std::string bytes) {
    return {status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG), std::move(bytes)};
}

/// Whether the message is one of World's own. It then has its effect.
bool is_own(const Message& message) {
    if (message.tag == Tag::stop) stop_requested = true;
    return message.tag == Tag::stop || message.tag == Tag::heartbeat;
}

void share_from_master(std::string& bytes) {
    int count = count_of(bytes);
    MPI_Bcast(&count, 1, MPI_INT, 0, MPI_COMM_WORLD);
    bytes.resize(count);
    MPI_Bcast(bytes.data(), count, MPI_BYTE, 0, MPI_COMM_WORLD);
    follow_simulated_clock();
}

/// A processor that several ranks may run on counts for each in part.
int cores_of_this_rank() {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    int neighbours = 1;
    MPI_Comm_size(node, &neighbours);
    const std::vector<int> own = allowed_processors();
    int processors = own.back() + 1;
    MPI_Allreduce(MPI_IN_PLACE, &processors, 1, MPI_INT, MPI_MAX, node);
    std::vector<int> users(processors);
    for (const int processor : own) users[processor] = 1;
    MPI_Allreduce(MPI_IN_PLACE, users.data(), processors, MPI_INT, MPI_SUM, node);
    MPI_Comm_free(&node);
    constexpr double rounding = 1e-6;
    double share = rounding;
    for (const int processor : own) share += 1.0 / users[processor];
    return std::max(1, std::min({static_cast<int>(share), usable_cores(), cpu_quota() / neighbours}));
}

}  // namespace

World::Wait::Wait(const World& world) : watchdog_(world.watchdog_.get()) {
    if (watchdog_ != nullptr) watchdog_->begin_wait();
}

World::Wait::~Wait() {
    if (watchdog_ != nullptr) watchdog_->end_wait();
}

/// Shows the workers that the master lives. It has its own thread on each rank and its own communicator, so it goes on
/// however long any of them computes, reads, writes or waits. Each beat says how long to wait for the next.
class World::Pulse {
public:
    explicit Pulse(const World& world) {
        MPI_Comm_dup(MPI_COMM_WORLD, &ranks_);
        if (world.is_master()) {
            beats_.resize(world.size() - 1);
            ticker_.emplace([this] { beat(); });
            return;
        }
        watchdog_.emplace("rank 0", Watchdog::usual_patience).begin_wait();
        ticker_.emplace([this] {
            while (probe(static_cast<int>(Tag::heartbeat), ranks_)) hear();
        });
    }

    void set_patience(double seconds) {
        patience_ = seconds;
        beat();
    }

    /// Called by all ranks. MPI must not end with a beat under way.
    void stop() {
        // A worker may be at its last task for long yet.
        MPI_Barrier(MPI_COMM_WORLD);
        ticker_.reset();
        for (int worker = 1; worker <= std::ssize(beats_); ++worker) {
            MPI_Wait(&beats_[worker - 1].request, MPI_STATUS_IGNORE);
            const double patience = patience_;
            MPI_Send(&patience, 1, MPI_DOUBLE, worker, static_cast<int>(Tag::quit), ranks_);
        }
        for (Tag heard = Tag::heartbeat; watchdog_ && heard != Tag::quit;) heard = hear();
    }

private:
    struct Beat {
        double patience = 0;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    /// A frozen worker must not hold up the beats of the others.
    void beat() {
        const std::lock_guard lock(mutex_);
        for (int worker = 1; worker <= std::ssize(beats_); ++worker) {
            Beat& last = beats_[worker - 1];
            int is_sent = 0;
            MPI_Test(&last.request, &is_sent, MPI_STATUS_IGNORE);
            if (is_sent == 0) continue;
            last.patience = patience_;
            MPI_Isend(&last.patience, 1, MPI_DOUBLE, worker, static_cast<int>(Tag::heartbeat), ranks_, &last.request);
        }
    }

    Tag hear() {
        double patience = 0;
        MPI_Status status;
        MPI_Recv(&patience, 1, MPI_DOUBLE, 0, MPI_ANY_TAG, ranks_, &status);
        if (watchdog_) {
            watchdog_->note_sign_of_life();
            watchdog_->set_patience(patience);
        }
        return static_cast<Tag>(status.MPI_TAG);
    }

    MPI_Comm ranks_ = MPI_COMM_NULL;
    std::atomic<double> patience_ = Watchdog::usual_patience;
    std::mutex mutex_;
    /// On the master: the last to each worker.
    std::vector<Beat> beats_;
    /// On a worker.
    std::optional<Watchdog> watchdog_;
    std::optional<Ticker> ticker_;
};

World::World(bool joins_ranks) : launched_(simulated || joins_ranks), cores_{usable_cores()} {
    if (!launched_) return;
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, simulated ? MPI_THREAD_FUNNELED : MPI_THREAD_MULTIPLE, &granted);
    follow_simulated_clock();
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    if (granted < MPI_THREAD_SERIALIZED && !simulated) {
        std::fputs("crewpair: this MPI lacks MPI_THREAD_SERIALIZED, so it cannot join several ranks\n", stderr);
        abort(exit_code::failure);
    }
    if (size_ > 1 && !simulated) start_watching(granted == MPI_THREAD_MULTIPLE);
    const int own_cores = simulated ? 1 : cores_of_this_rank();
    cores_.resize(size_);
    MPI_Gather(&own_cores, 1, MPI_INT, cores_.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
    MPI_Comm letters = MPI_COMM_NULL;
    MPI_Comm_dup(MPI_COMM_WORLD, &letters);
    letters_ = MPI_Comm_c2f(letters);
    follow_simulated_clock();
}

void World::start_watching(bool may_call_from_threads) {
    int all_may = may_call_from_threads ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, &all_may, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (all_may != 0) pulse_ = std::make_unique<Pulse>(*this);
    if (!is_master()) return;
    watchdog_ = std::make_unique<Watchdog>("a worker", std::numeric_limits<double>::infinity());
    if (!pulse_)
        std::fputs("warning: this MPI lacks MPI_THREAD_MULTIPLE, so no worker notices if rank 0 freezes\n", stderr);
}

bool World::is_simulated() {
    return simulated;
}

World::~World() {
    if (!launched_) return;
    if (watchdog_) watchdog_->begin_wait();
    if (pulse_) pulse_->stop();
    MPI_Finalize();
}

void World::set_patience(double seconds) {
    if (watchdog_) watchdog_->set_patience(seconds);
    if (pulse_) pulse_->set_patience(seconds);
}

void World::send(int destination, Tag tag, const std::string& bytes) {
    const Wait wait(*this);
    MPI_Send(bytes.data(), count_of(bytes), MPI_BYTE, destination, static_cast<int>(tag), MPI_COMM_WORLD);
    follow_simulated_clock();
}

std::optional<Message> World::try_receive() {
    if (size_ == 1) return std::nullopt;
    relay_stop();
    while (auto status = probe(MPI_ANY_TAG, MPI_COMM_WORLD)) {
        const Wait wait(*this);
        if (Message message = message_of(*status, take(*status, MPI_COMM_WORLD)); !is_own(message)) return message;
    }
    return std::nullopt;
}

Message World::receive() {
    const Wait wait(*this);
    while (simulated) {
        MPI_Status status;
        std::string bytes = sleep_until_message(MPI_COMM_WORLD, status);
        if (Message message = message_of(status, std::move(bytes)); !is_own(message)) return message;
    }
    for (const Stopwatch waiting;;) {
        if (auto message = try_receive()) return std::move(*message);
        std::this_thread::sleep_for(std::chrono::duration<double>(nap_after(waiting.seconds(), Channel::orders)));
    }
}

void World::broadcast(Tag tag, std::string bytes) {
    for (int worker = 1; worker < size_; ++worker) send(worker, tag, {});
    const Wait wait(*this);
    share_from_master(bytes);
}

std::string World::receive_broadcast() {
    const Wait wait(*this);
    std::string bytes;
    share_from_master(bytes);
    return bytes;
}

void World::keep_in_touch(bool is_at_work) {
    constexpr double seconds_between_touches = 0.02;
    constexpr double seconds_between_heartbeats = 0.5;
    if (size_ == 1 || simulated || since_touch_.seconds() < seconds_between_touches) return;
    since_touch_ = {};
    for (const Tag tag : {Tag::stop, Tag::heartbeat}) {
        while (const auto status = probe(static_cast<int>(tag), MPI_COMM_WORLD)) {
            const Wait wait(*this);
            is_own(message_of(*status, take(*status, MPI_COMM_WORLD)));
        }
    }
    relay_stop();
    if (is_master() || !is_at_work || since_heartbeat_.seconds() < seconds_between_heartbeats) return;
    since_heartbeat_ = {};
    send(0, Tag::heartbeat, {});
}

void World::note_sign_of_life() const {
    if (watchdog_) watchdog_->note_sign_of_life();
}

/// Empty messages are sent at once, whatever the receiver is doing.
void World::relay_stop() {
    if (!stop_requested || std::exchange(stop_relayed_, true)) return;
    if (!is_master()) send(0, Tag::stop, {});
    for (int worker = 1; worker < size_ && is_master(); ++worker) send(worker, Tag::stop, {});
}

void World::abort(int code) const {
    if (launched_) MPI_Abort(MPI_COMM_WORLD, code);
    std::_Exit(code);
}

}  // namespace crewpair
