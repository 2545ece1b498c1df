#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "platform/interrupt.hpp"

namespace crewpair {

enum class Tag : std::uint8_t {
    hiring,
    study,
    trial,
    result,
    quit,
    // World itself sends and receives these two.
    stop,
    heartbeat
};

class Watchdog;

struct Message {
    int source = 0;
    Tag tag = Tag::quit;
    std::string bytes;
};

/// The ranks of a run; all calls to MPI are behind it and its Carrier. Unless it joins ranks it is one process, and MPI
/// never starts.
class World {
public:
    /// A call that other ranks can hold up. Any thread may make one.
    class Wait {
    public:
        explicit Wait(const World& world);
        ~Wait();
        Wait(const Wait&) = delete;
        Wait& operator=(const Wait&) = delete;

    private:
        Watchdog* watchdog_;
    };

    explicit World(bool joins_ranks);
    ~World();
    World(const World&) = delete;
    World& operator=(const World&) = delete;

    /// Whether this is the program for SimGrid's simulated cluster.
    [[nodiscard]] static bool is_simulated();
    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] bool is_master() const { return rank_ == 0; }
    /// How many threads a rank can keep busy, if all ranks of its node do so. Only the master knows it of the others.
    [[nodiscard]] int cores_of(int rank) const { return cores_[rank]; }

    /// The receiver must be waiting or polling.
    void send(int destination, Tag tag, const std::string& bytes);
    [[nodiscard]] std::optional<Message> try_receive();
    /// Sleeps while it waits, as MPI's own receive would spin.
    [[nodiscard]] Message receive();
    /// The master wakes each worker with a short message of this tag, after which it must call receive_broadcast().
    void broadcast(Tag tag, std::string bytes);
    [[nodiscard]] std::string receive_broadcast();
    /// As MPI_Comm_c2f gives it, which keeps mpi.h out of this header.
    [[nodiscard]] int communicator_for_letters() const { return letters_; }

    /// Call it often while no other call here is made. It passes a signal on from any rank to all, and shows the master
    /// that a worker `is_at_work`.
    void keep_in_touch(bool is_at_work = true);
    /// On the master, any thread may call it.
    void note_sign_of_life() const;
    /// Called by the master. It gives up on the workers after so long without a sign of life, and they on it.
    void set_patience(double seconds);

    /// Ends every rank with this exit code.
    [[noreturn]] void abort(int code) const;

private:
    class Pulse;

    void start_watching(bool may_call_from_threads);
    void relay_stop();

    bool launched_;
    int rank_ = 0;
    int size_ = 1;
    std::vector<int> cores_;
    int letters_ = 0;
    /// The master's, for the workers.
    std::unique_ptr<Watchdog> watchdog_;
    std::unique_ptr<Pulse> pulse_;
    bool stop_relayed_ = false;
    Stopwatch since_touch_;
    Stopwatch since_heartbeat_;
};

}  // namespace crewpair
