#include "parallel/rank_workforce.hpp"

#include "parallel/messages.hpp"
#include "solve/reoptimise.hpp"

namespace crewpair {
namespace {

template <class Result>
double unpack(std::string bytes, Result& target) {
    auto finished = decode<TaskResult<Result>>(std::move(bytes));
    target = std::move(finished.result);
    return finished.seconds;
}

}  // namespace

RankWorkforce::RankWorkforce(World& world, const Instance& instance)
    : SoloWorkforce(instance), world_(world), task_of_worker_(world.size()) {
    world.broadcast(Tag::instance, encode(instance));
}

PricingResult RankWorkforce::price(const PricingRequest& request, const Deadline& deadline) {
    const std::vector<PricingTask> tasks = split_into_tasks(instance(), request);
    std::vector<PricingResult> results(tasks.size());
    world_.broadcast(Tag::pricing_round,
                     encode(PricingRound{request.scope, request.duals, request.settings, deadline.seconds_left()}));
    run({Tag::pricing_task, tasks.size(), [&](std::size_t task) { return encode(tasks[task]); },
         [&](std::size_t task, std::string bytes) { return unpack(std::move(bytes), results[task]); },
         [&](std::size_t task) { results[task] = price_task(request, tasks[task], deadline); }});
    return merge_results(std::move(results));
}

std::vector<Solution> RankWorkforce::reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                const Deadline& deadline) {
    std::vector<Solution> solutions(neighbourhoods.size());
    run({Tag::neighbourhood, neighbourhoods.size(),
         [&](std::size_t task) {
             return encode(NeighbourhoodOrder{neighbourhoods[task], deadline.seconds_left()});
         },
         [&](std::size_t task, std::string bytes) { return unpack(std::move(bytes), solutions[task]); },
         [&](std::size_t task) {
             solutions[task] = solve_neighbourhood({instance(), *this, deadline}, neighbourhoods[task]);
         }});
    return solutions;
}

PdhgSolution RankWorkforce::iterate(const PdhgProblem& problem, const Deadline& deadline) {
    // Below this, a slice's iteration is shorter than the exchange that follows it.
    constexpr std::size_t entries_per_rank = 12'000;
    const int members = world_.team_size(static_cast<int>(problem.entries.size() / entries_per_rank));
    if (members == 1) return SoloWorkforce::iterate(problem, deadline);

    std::vector<PdhgProblem> slices = slice(problem, members);
    std::vector<RowWindow> windows;
    windows.reserve(slices.size());
    for (const PdhgProblem& part : slices) windows.push_back(part.window);
    for (int worker = 1; worker < members; ++worker) {
        world_.send(worker, Tag::slice,
                    encode(SliceOrder{std::move(slices[worker]), windows, deadline.seconds_left()}));
    }
    RankTeam team(world_, windows);
    WorkInterrupt interrupt(*this, deadline);
    std::vector<PdhgSolution> parts(members);
    parts[0] = run_pdhg(slices[0], &team, interrupt);
    for (int worker = 1; worker < members; ++worker) {
        Message message = world_.receive();
        parts[message.source] = decode<PdhgSolution>(std::move(message.bytes));
    }
    return join(parts);
}

bool RankWorkforce::must_stop(const Deadline& deadline) {
    constexpr double seconds_between_polls = 1e-4;
    if (busy_workers_ > 0 && since_poll_.seconds() > seconds_between_polls) {
        while (auto message = world_.try_receive()) collect(std::move(*message));
        since_poll_ = {};
    }
    world_.keep_in_touch();
    return deadline.passed();
}

void RankWorkforce::run(const Batch& batch) {
    if (batch.size == 0) return;
    batch_ = &batch;
    next_task_ = 1;
    task_seconds_.assign(batch.size, 0);
    for (int worker = 1; worker < world_.size(); ++worker) assign(worker);
    for (std::size_t task = 0; task < batch.size; task = next_task_++) {
        const Stopwatch watch;
        batch.do_here(task);
        task_seconds_[task] = watch.seconds();
    }
    while (busy_workers_ > 0) collect(world_.receive());
    batch_ = nullptr;
}

void RankWorkforce::assign(int worker) {
    if (next_task_ >= batch_->size) return;
    task_of_worker_[worker] = next_task_++;
    ++busy_workers_;
    world_.send(worker, batch_->tag, batch_->order(task_of_worker_[worker]));
}

void RankWorkforce::collect(Message message) {
    const std::size_t task = task_of_worker_[message.source];
    --busy_workers_;
    assign(message.source);
    task_seconds_[task] = batch_->accept(task, std::move(message.bytes));
}

std::unique_ptr<SoloWorkforce> make_workforce(World& world, const Instance& instance) {
    if (world.size() == 1) return std::make_unique<SoloWorkforce>(instance);
    return std::make_unique<RankWorkforce>(world, instance);
}

}  // namespace crewpair
