#pragma once

#include <string>
#include <vector>

#include "method_parts/workforce.hpp"

namespace crewpair {

/// One call for work that ranks can share. The rest of a run is serial.
struct SharedWork {
    /// pricing, exact_pricing, first_order, complementary or neighbourhoods.
    std::string kind;
    double seconds = 0;
    /// Of a first-order problem, which a team shares, and which is not split into tasks.
    std::size_t nonzeros = 0;
    /// In the order in which the tasks were handed out.
    std::vector<double> task_seconds;
};

/// Passes work on, and times it.
class TimedWorkforce final : public Workforce {
public:
    explicit TimedWorkforce(Workforce& inner) : inner_(inner) {}

    [[nodiscard]] const std::vector<SharedWork>& log() const { return log_; }

    [[nodiscard]] PricingResult price(const PricingRequest& request, const Deadline& deadline) override {
        return timed(request.settings.level == PricingLevel::exact ? "exact_pricing" : "pricing",
                     [&] { return inner_.price(request, deadline); });
    }
    [[nodiscard]] StretchSolution iterate(const MasterProblem& master, int iterations,
                                          const Deadline& deadline) override {
        StretchSolution solution = timed("first_order", [&] { return inner_.iterate(master, iterations, deadline); });
        log_.back().nonzeros = solution.nonzeros;
        return solution;
    }
    [[nodiscard]] std::vector<Alternative> reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                      const Deadline& deadline) override {
        return timed("neighbourhoods", [&] { return inner_.reoptimise(neighbourhoods, deadline); });
    }
    [[nodiscard]] std::vector<ComplementaryAnswer> solve_parts(const std::vector<ComplementaryPart>& parts,
                                                               const Deadline& deadline) override {
        return timed("complementary", [&] { return inner_.solve_parts(parts, deadline); });
    }
    [[nodiscard]] const Appraiser& appraiser() const override { return inner_.appraiser(); }
    [[nodiscard]] bool must_stop(const Deadline& deadline) override { return inner_.must_stop(deadline); }

private:
    template <class Work>
    std::invoke_result_t<Work> timed(const char* kind, const Work& work) {
        const Stopwatch watch;
        auto result = work();
        log_.push_back({kind, watch.seconds(), 0, inner_.take_task_seconds()});
        return result;
    }

    Workforce& inner_;
    std::vector<SharedWork> log_;
};

}  // namespace crewpair
