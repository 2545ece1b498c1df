#pragma once

#include <functional>
#include <memory>

#include "parallel/world.hpp"
#include "solve/workforce.hpp"

namespace crewpair {

/// The master's side of a run on several ranks. It hands each free worker the next task and takes tasks itself;
/// while it works, its polls of must_stop keep the workers supplied.
class RankWorkforce final : public SoloWorkforce {
public:
    /// Sends the instance to the workers, which must be in serve().
    RankWorkforce(World& world, const Instance& instance);

    [[nodiscard]] PricingResult price(const PricingRequest& request, const Deadline& deadline) override;
    [[nodiscard]] PdhgSolution iterate(const PdhgProblem& problem, const Deadline& deadline) override;
    [[nodiscard]] std::vector<Solution> reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                   const Deadline& deadline) override;
    [[nodiscard]] bool must_stop(const Deadline& deadline) override;

private:
    /// Tasks, numbered from zero, that any rank can do.
    struct Batch {
        Tag tag;
        std::size_t size;
        std::function<std::string(std::size_t)> order;
        /// Returns the seconds that the worker took.
        std::function<double(std::size_t, std::string)> accept;
        std::function<void(std::size_t)> do_here;
    };

    void run(const Batch& batch);
    void assign(int worker);
    void collect(Message message);

    World& world_;
    const Batch* batch_ = nullptr;
    std::size_t next_task_ = 0;
    int busy_workers_ = 0;
    std::vector<std::size_t> task_of_worker_;
    Stopwatch since_poll_;
};

/// All ranks of the world, which may be this process alone.
[[nodiscard]] std::unique_ptr<SoloWorkforce> make_workforce(World& world, const Instance& instance);

}  // namespace crewpair
