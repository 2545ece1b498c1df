#pragma once

#include "solve/workforce.hpp"

namespace crewpair {

/// Wall-clock seconds in the work that ranks can share. The rest of a run is serial.
struct WorkSeconds {
    double pricing = 0;
    double exact_pricing = 0;
    double first_order = 0;
    double neighbourhoods = 0;
};

/// Passes work on, and times it.
class TimedWorkforce final : public Workforce {
public:
    explicit TimedWorkforce(Workforce& inner) : inner_(inner) {}

    [[nodiscard]] const WorkSeconds& seconds() const { return seconds_; }

    [[nodiscard]] PricingResult price(const PricingRequest& request, const Deadline& deadline) override {
        return timed(request.settings.level == PricingLevel::exact ? seconds_.exact_pricing : seconds_.pricing,
                     [&] { return inner_.price(request, deadline); });
    }
    [[nodiscard]] PdhgSolution iterate(const PdhgProblem& problem, const Deadline& deadline) override {
        return timed(seconds_.first_order, [&] { return inner_.iterate(problem, deadline); });
    }
    [[nodiscard]] std::vector<Solution> reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                   const Deadline& deadline) override {
        return timed(seconds_.neighbourhoods, [&] { return inner_.reoptimise(neighbourhoods, deadline); });
    }
    [[nodiscard]] bool must_stop(const Deadline& deadline) override { return inner_.must_stop(deadline); }

private:
    template <class Work>
    static std::invoke_result_t<Work> timed(double& total, const Work& work) {
        const Stopwatch watch;
        auto result = work();
        total += watch.seconds();
        return result;
    }

    Workforce& inner_;
    WorkSeconds seconds_;
};

}  // namespace crewpair
