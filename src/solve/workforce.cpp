#include "solve/workforce.hpp"

#include "solve/reoptimise.hpp"

namespace crewpair {

PricingResult SoloWorkforce::price(const PricingRequest& request, const Deadline& deadline) {
    WorkInterrupt interrupt(*this, deadline);
    return pricer_.price(request, interrupt);
}

PricingResult SoloWorkforce::price_task(const PricingRequest& request, const PricingTask& task,
                                        const Deadline& deadline) {
    WorkInterrupt interrupt(*this, deadline);
    return pricer_.price(request, task, interrupt);
}

PdhgSolution SoloWorkforce::iterate(const PdhgProblem& problem, const Deadline& deadline) {
    WorkInterrupt interrupt(*this, deadline);
    return run_pdhg(problem, nullptr, interrupt);
}

std::vector<Solution> SoloWorkforce::reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                const Deadline& deadline) {
    std::vector<Solution> solutions;
    solutions.reserve(neighbourhoods.size());
    for (const Neighbourhood& neighbourhood : neighbourhoods) {
        solutions.push_back(solve_neighbourhood({instance(), *this, deadline}, neighbourhood));
    }
    return solutions;
}

}  // namespace crewpair
