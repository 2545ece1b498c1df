#pragma once

#include <utility>
#include <vector>

#include "decomposition/pricer.hpp"
#include "master/complementary_part.hpp"
#include "master/first_order.hpp"
#include "method_parts/neighbourhood.hpp"
#include "pricing/pricer_pool.hpp"

namespace crewpair {

/// The work that ranks can share. No result depends on how many share it, unless a deadline passes.
class Workforce : public Pricer, public FirstOrderRunner, public ComplementaryRunner {
public:
    /// Of this process.
    [[nodiscard]] virtual const Appraiser& appraiser() const = 0;
    [[nodiscard]] virtual std::vector<Alternative> reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                              const Deadline& deadline) = 0;
    /// Whether a computation must stop. Any thread may ask. Call it often: it also attends to other ranks.
    [[nodiscard]] virtual bool must_stop(const Deadline& deadline) = 0;
    /// What each task of the last batch took, once.
    [[nodiscard]] virtual std::vector<double> take_task_seconds() { return {}; }

    [[nodiscard]] const Instance& instance() const { return appraiser().instance(); }
};

/// Polls a workforce for a deadline.
class WorkInterrupt final : public Interrupt {
public:
    WorkInterrupt(Workforce& workforce, const Deadline& deadline) : workforce_(workforce), deadline_(deadline) {}
    [[nodiscard]] bool requested() override { return workforce_.must_stop(deadline_); }

private:
    Workforce& workforce_;
    const Deadline& deadline_;
};

/// Does all the work in this process, on the calling thread's ThreadPool. The instance must outlive it.
class SoloWorkforce : public Workforce {
public:
    explicit SoloWorkforce(const Instance& instance) : pricers_(instance) {}

    [[nodiscard]] PricingResult price(const PricingRequest& request, const Deadline& deadline) override;
    [[nodiscard]] StretchSolution iterate(const MasterProblem& master, int iterations,
                                          const Deadline& deadline) override;
    [[nodiscard]] std::vector<Alternative> reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                      const Deadline& deadline) override;
    [[nodiscard]] std::vector<ComplementaryAnswer> solve_parts(const std::vector<ComplementaryPart>& parts,
                                                               const Deadline& deadline) override;
    [[nodiscard]] bool must_stop(const Deadline& deadline) override { return deadline.passed(); }

    [[nodiscard]] const Appraiser& appraiser() const override { return pricers_.appraiser(); }
    [[nodiscard]] std::vector<double> take_task_seconds() override { return std::exchange(task_seconds_, {}); }
    /// Several threads may call it at once.
    [[nodiscard]] PricingResult price_task(const PricingRequest& request, const PricingTask& task,
                                           const Deadline& deadline);

private:
    /// Runs the tasks from zero to `count`, and times each.
    void run_timed(std::size_t count, const std::function<void(std::size_t)>& task);

    PricerPool pricers_;
    std::vector<double> task_seconds_;
};

}  // namespace crewpair
