#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "master/pool_mirrors.hpp"
#include "method_parts/workforce.hpp"
#include "parallel/world.hpp"

namespace crewpair {

/// The master's side of a run on several ranks. It hands each free thread of a worker the next task and takes tasks
/// itself; while it works, its polls of must_stop keep the workers supplied.
class RankWorkforce final : public Workforce {
public:
    /// Sends the instance to the workers, which must be in serve(). Each takes so many threads; for zero, one a core.
    RankWorkforce(World& world, const Instance& instance, int threads);

    [[nodiscard]] PricingResult price(const PricingRequest& request, const Deadline& deadline) override;
    [[nodiscard]] StretchSolution iterate(const MasterProblem& master, int iterations,
                                          const Deadline& deadline) override;
    [[nodiscard]] std::vector<Alternative> reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                      const Deadline& deadline) override;
    [[nodiscard]] std::vector<ComplementaryAnswer> solve_parts(const std::vector<ComplementaryPart>& parts,
                                                               const Deadline& deadline) override;
    [[nodiscard]] bool must_stop(const Deadline& deadline) override;
    [[nodiscard]] const Appraiser& appraiser() const override { return pricers_.appraiser(); }
    [[nodiscard]] std::vector<double> take_task_seconds() override { return std::exchange(task_seconds_, {}); }

private:
    /// Tasks, numbered from zero, that any rank can do.
    struct Batch {
        Tag tag = Tag::quit;
        std::size_t size = 0;
        std::function<std::string(std::size_t)> order;
        std::function<void(std::string)> accept;
    };

    template <class Result>
    [[nodiscard]] std::vector<Result> share(Tag tag, std::size_t count,
                                            const std::function<std::string(std::size_t)>& order,
                                            const std::function<Result(std::size_t)>& do_here);
    void attend_to_workers();
    void assign(int worker);
    void collect(Message message);

    World& world_;
    PricerPool pricers_;
    std::vector<double> task_seconds_;
    /// Of each worker.
    std::vector<int> threads_;
    PoolMirrors mirrors_;
    Batch batch_;
    std::atomic<std::size_t> next_task_ = 0;
    int tasks_out_ = 0;
    Stopwatch since_poll_;
};

}  // namespace crewpair
