#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "master/team.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

enum class Tag : std::uint8_t {
    hiring,
    instance,
    pricing_round,
    pricing_task,
    neighbourhood,
    complementary,
    stretch,
    columns,
    gpu_query,
    model,
    forecast,
    study,
    trial,
    report,
    result,
    refusal,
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

/// The ranks of a run; all calls to MPI are behind it. Unless it joins ranks it is one process, and MPI never starts.
class World {
public:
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
    /// To all ranks, or to a team. The master wakes each with a short message of this tag, which it must give to
    /// receive_broadcast.
    void broadcast(Tag tag, std::string bytes, int ranks);
    [[nodiscard]] std::string receive_broadcast(const Message& call);
    /// Sends an empty message to each worker, of which none may be busy, and returns the answers by rank.
    [[nodiscard]] std::vector<std::string> ask_workers(Tag tag);

    /// Call it often during long work. It passes a signal on from any rank to all, and shows that a worker lives.
    void keep_in_touch();
    /// Called by the master. It gives up on the workers after so long without a sign of life, and they on it.
    void set_patience(double seconds);

    /// The largest team of at most `wanted` ranks, counted from the master, that can share a first-order solve.
    [[nodiscard]] int team_size(int wanted) const;
    /// Team::add_up for the team whose members have these windows.
    void add_up(std::span<const RowWindow> windows, std::span<std::int64_t> rows, std::size_t per_row,
                std::span<std::int64_t> totals);

    /// Ends every rank with this exit code.
    [[noreturn]] void abort(int code) const;

private:
    class Wait;
    class Pulse;

    void start_watching(bool may_call_from_threads);
    void relay_stop();

    bool launched_;
    int rank_ = 0;
    int size_ = 1;
    std::vector<int> cores_;
    /// By their sizes: the teams and the whole world, as MPI_Comm_c2f gives them. That keeps mpi.h out of this header.
    std::map<int, int> communicators_;
    std::vector<std::vector<std::int64_t>> overlaps_;
    /// The master's, for the workers.
    std::unique_ptr<Watchdog> watchdog_;
    std::unique_ptr<Pulse> pulse_;
    bool stop_relayed_ = false;
    Stopwatch since_touch_;
    Stopwatch since_heartbeat_;
};

/// One rank's view of a team.
class RankTeam final : public Team {
public:
    RankTeam(World& world, std::vector<RowWindow> windows) : world_(world), windows_(std::move(windows)) {}
    void add_up(std::span<std::int64_t> rows, std::size_t per_row, std::span<std::int64_t> totals) override {
        world_.add_up(windows_, rows, per_row, totals);
    }

private:
    World& world_;
    std::vector<RowWindow> windows_;
};

}  // namespace crewpair
