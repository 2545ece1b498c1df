#include "method_parts/workforce.hpp"

#include "method_parts/reoptimise.hpp"
#include "platform/threads.hpp"

namespace crewpair {

void SoloWorkforce::run_timed(std::size_t count, const std::function<void(std::size_t)>& task) {
    task_seconds_.assign(count, 0);
    in_parallel(count, [&](std::size_t index) {
        const Stopwatch watch;
        task(index);
        task_seconds_[index] = watch.seconds();
    });
}

PricingResult SoloWorkforce::price(const PricingRequest& request, const Deadline& deadline) {
    const std::vector<PricingTask> tasks = split_into_tasks(instance(), request);
    std::vector<PricingResult> parts(tasks.size());
    run_timed(1 + tasks.size(), [&](std::size_t number) {
        if (number == 0) return request.meanwhile();
        parts[number - 1] = price_task(request, tasks[number - 1], deadline);
    });
    return merge_results(std::move(parts));
}

PricingResult SoloWorkforce::price_task(const PricingRequest& request, const PricingTask& task,
                                        const Deadline& deadline) {
    WorkInterrupt interrupt(*this, deadline);
    return pricers_.price(request, task, interrupt);
}

StretchSolution SoloWorkforce::iterate(const MasterProblem& master, int iterations, const Deadline& deadline) {
    WorkInterrupt interrupt(*this, deadline);
    TeamOfOne alone;
    return solve_stretch(master, Stretch::whole(master), iterations, alone, interrupt);
}

std::vector<Alternative> SoloWorkforce::reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                   const Deadline& deadline) {
    std::vector<Alternative> alternatives(neighbourhoods.size());
    run_timed(neighbourhoods.size(), [&](std::size_t task) {
        alternatives[task] = solve_neighbourhood({instance(), *this, deadline}, neighbourhoods[task]);
    });
    return alternatives;
}

std::vector<ComplementaryAnswer> SoloWorkforce::solve_parts(const std::vector<ComplementaryPart>& parts,
                                                            const Deadline& deadline) {
    std::vector<ComplementaryAnswer> answers(parts.size());
    run_timed(parts.size(), [&](std::size_t task) {
        WorkInterrupt interrupt(*this, deadline);
        answers[task] = solve_part(parts[task], interrupt);
    });
    return answers;
}

}  // namespace crewpair
