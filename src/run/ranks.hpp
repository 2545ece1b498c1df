#pragma once

#include <vector>

#include "model/instance.hpp"
#include "teamwork/post.hpp"

namespace crewpair {

/// The processes that a run may use, as its master sees them. Nothing above this knows of MPI.
class Ranks {
public:
    /// Cores are numbered through the ranks.
    struct Cores {
        std::vector<int> by_rank;
        /// Those that the caller must start: rank 0's, but in a simulation none.
        int own = 0;
        /// To the others. Null if there are none.
        Carrier* carrier = nullptr;
    };

    virtual ~Ranks() = default;

    [[nodiscard]] virtual bool is_simulated() const = 0;
    /// The ranks give up on one another after so long without a sign of life.
    virtual void set_patience(double seconds) = 0;
    /// Sends the workers the instance. They then do jobs on so many cores each; for zero, on as many as they have.
    [[nodiscard]] virtual Cores hire(const Instance& instance, int threads) = 0;
};

/// This process alone.
class OneProcess final : public Ranks {
public:
    [[nodiscard]] bool is_simulated() const override { return false; }
    void set_patience(double /*seconds*/) override {}
    [[nodiscard]] Cores hire(const Instance& instance, int threads) override;
};

}  // namespace crewpair
