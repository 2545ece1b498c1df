#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "master/pdhg.hpp"

namespace crewpair {

enum class Tag : std::uint8_t { instance, pricing_round, pricing_task, neighbourhood, slice, result, quit };

struct Message {
    int source = 0;
    Tag tag = Tag::quit;
    std::string bytes;
};

/// The ranks of a run; all calls to MPI are behind it. Without a launcher it is one process and MPI never starts.
class World {
public:
    World();
    ~World();
    World(const World&) = delete;
    World& operator=(const World&) = delete;

    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] bool is_master() const { return rank_ == 0; }

    /// The receiver must be waiting or polling.
    static void send(int destination, Tag tag, const std::string& bytes);
    [[nodiscard]] static std::optional<Message> try_receive();
    /// Sleeps while it waits, as MPI's own receive would spin.
    [[nodiscard]] static Message receive();
    /// The master wakes every worker with an empty message of this tag, and each of them calls receive_broadcast.
    void broadcast(Tag tag, std::string bytes) const;
    [[nodiscard]] static std::string receive_broadcast();

    /// The largest team of at most `wanted` ranks, counted from the master, that can share a first-order solve.
    [[nodiscard]] int team_size(int wanted) const;
    /// PdhgTeam::add_up for the team whose members have these windows.
    void add_up(std::span<const RowWindow> windows, std::span<std::int32_t> cover, std::span<std::int64_t> totals);

    /// Ends every rank with this exit code.
    [[noreturn]] void abort(int code) const;

private:
    struct Team {
        int size;
        /// As MPI_Comm_c2f gives it, which keeps mpi.h out of this header.
        int communicator;
    };

    bool launched_;
    int rank_ = 0;
    int size_ = 1;
    std::vector<Team> teams_;
    std::vector<std::vector<std::int32_t>> overlaps_;
};

/// One rank's view of a team.
class RankTeam final : public PdhgTeam {
public:
    RankTeam(World& world, std::vector<RowWindow> windows) : world_(world), windows_(std::move(windows)) {}
    void add_up(std::span<std::int32_t> cover, std::span<std::int64_t> totals) override {
        world_.add_up(windows_, cover, totals);
    }

private:
    World& world_;
    std::vector<RowWindow> windows_;
};

}  // namespace crewpair
