#include "parallel/rank_workforce.hpp"

#include "method_parts/reoptimise.hpp"
#include "parallel/messages.hpp"
#include "platform/threads.hpp"

namespace crewpair {

RankWorkforce::RankWorkforce(World& world, const Instance& instance, int threads) : world_(world), pricers_(instance) {
    for (int worker = 1; worker < world.size(); ++worker) {
        threads_.push_back(threads > 0 ? threads : world.cores_of(worker));
        world.send(worker, Tag::hiring, encode(Hiring{threads_.back(), current_tuning()}));
    }
    world.broadcast(Tag::instance, encode(instance), world.size());
}

template <class Result>
std::vector<Result> RankWorkforce::share(Tag tag, std::size_t count,
                                         const std::function<std::string(std::size_t)>& order,
                                         const std::function<Result(std::size_t)>& do_here) {
    std::vector<Result> results(count);
    task_seconds_.assign(count, 0);
    const auto accept = [&](std::string bytes) {
        auto finished = decode<TaskResult<Result>>(std::move(bytes));
        results[finished.number] = std::move(finished.result);
        task_seconds_[finished.number] = finished.seconds;
    };
    batch_ = {tag, count, order, accept};
    next_task_ = 1;
    // A first task for each rank, before any gets a second.
    for (int thread = 0; thread < std::ranges::max(threads_); ++thread) {
        for (int worker = 1; worker < world_.size(); ++worker) {
            if (thread < threads_[worker - 1]) assign(worker);
        }
    }
    const auto work = [&](std::size_t thread) {
        for (std::size_t task = thread == 0 ? 0 : next_task_++; task < count; task = next_task_++) {
            const Stopwatch watch;
            results[task] = do_here(task);
            task_seconds_[task] = watch.seconds();
        }
    };
    in_parallel(thread_count(), work, [this] { attend_to_workers(); });
    while (tasks_out_ > 0) collect(world_.receive());
    batch_ = {};
    return results;
}

PricingResult RankWorkforce::price(const PricingRequest& request, const Deadline& deadline) {
    const std::vector<PricingTask> tasks = split_into_tasks(instance(), request);
    world_.broadcast(Tag::pricing_round,
                     encode(PricingRound{request.scope, request.duals, request.settings, deadline.seconds_left()}),
                     world_.size());
    std::vector<PricingResult> parts = share<PricingResult>(
        Tag::pricing_task, 1 + tasks.size(),
        [&](std::size_t number) {
            return encode(PricingOrder{number, tasks[number - 1]});
        },
        [&](std::size_t number) {
            WorkInterrupt interrupt(*this, deadline);
            if (number > 0) return pricers_.price(request, tasks[number - 1], interrupt);
            request.meanwhile();
            return PricingResult();
        });
    parts.erase(parts.begin());
    return merge_results(std::move(parts));
}

std::vector<Alternative> RankWorkforce::reoptimise(const std::vector<Neighbourhood>& neighbourhoods,
                                                   const Deadline& deadline) {
    return share<Alternative>(
        Tag::neighbourhood, neighbourhoods.size(),
        [&](std::size_t task) {
            return encode(NeighbourhoodOrder{task, neighbourhoods[task], deadline.seconds_left()});
        },
        [&](std::size_t task) {
            return solve_neighbourhood({instance(), *this, deadline}, neighbourhoods[task]);
        });
}

std::vector<ComplementaryAnswer> RankWorkforce::solve_parts(const std::vector<ComplementaryPart>& parts,
                                                            const Deadline& deadline) {
    return share<ComplementaryAnswer>(
        Tag::complementary, parts.size(),
        [&](std::size_t task) {
            return encode(ComplementaryOrder{task, parts[task], deadline.seconds_left()});
        },
        [&](std::size_t task) {
            WorkInterrupt interrupt(*this, deadline);
            return solve_part(parts[task], interrupt);
        });
}

StretchSolution RankWorkforce::iterate(const MasterProblem& master, int iterations, const Deadline& deadline) {
    const int members =
        world_.team_size(static_cast<int>(master.pool.step_count() / steps_per_member / thread_count()));
    WorkInterrupt interrupt(*this, deadline);
    if (TeamOfOne alone; members == 1)
        return solve_stretch(master, Stretch::whole(master), iterations, alone, interrupt);

    const StretchOrder order{mirrors_.assign(master, members), iterations, deadline.seconds_left()};
    world_.broadcast(Tag::stretch, encode(order, master), members);
    for (int worker = 1; worker < members; ++worker)
        world_.send(worker, Tag::columns, encode(mirrors_.update(master.pool, worker)));
    RankTeam team(world_, windows_of(order.stretches));
    StretchSolution solution = solve_stretch(master, order.stretches.front(), iterations, team, interrupt);
    std::vector<StretchSolution> parts(members);
    for (int answers = 1; answers < members; ++answers) {
        Message message = world_.receive();
        StretchSolution& part = parts[message.source] = decode<StretchSolution>(std::move(message.bytes));
        for (auto& [column, value] : part.values) column = mirrors_.original(message.source, column);
    }
    for (int worker = 1; worker < members; ++worker) solution.append(parts[worker]);
    return solution;
}

bool RankWorkforce::must_stop(const Deadline& deadline) {
    if (!is_helper_thread()) attend_to_workers();
    return deadline.passed();
}

void RankWorkforce::attend_to_workers() {
    constexpr double seconds_between_polls = 1e-4;
    if (tasks_out_ > 0 && since_poll_.seconds() > seconds_between_polls) {
        while (auto message = world_.try_receive()) collect(std::move(*message));
        since_poll_ = {};
    }
    world_.keep_in_touch();
}

void RankWorkforce::assign(int worker) {
    const std::size_t task = next_task_++;
    if (task >= batch_.size) return;
    ++tasks_out_;
    world_.send(worker, batch_.tag, batch_.order(task));
}

void RankWorkforce::collect(Message message) {
    --tasks_out_;
    assign(message.source);
    batch_.accept(std::move(message.bytes));
}

}  // namespace crewpair
