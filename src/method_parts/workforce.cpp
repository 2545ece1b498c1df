#include "method_parts/workforce.hpp"

#include <utility>

#include "master/first_order.hpp"
#include "master/wire_forms.hpp"

namespace crewpair {
namespace {

template <class Result>
struct DoneTask {
    std::size_t number = 0;
    double seconds = 0;
    Result result;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(number, seconds, result);
    }
};

const char* kind_of(const PricingRequest& request) {
    return request.settings.level == PricingLevel::exact ? "exact_pricing" : "pricing";
}

}  // namespace

/// Does `together` with the peers, or with assistants who are first told the terms.
template <class Together, class... Terms>
auto Workforce::call(Call kind, const Deadline& deadline, const Together& together, const Terms&... terms) {
    if (!summon_) return together(peers_);
    const Team team = summon_();
    if (team.size() == 1) return together(team);
    try {
        std::string letter = encode(terms...);
        push_value(letter, deadline.seconds_left());
        push_value(letter, kind);
        (void)team.broadcast(std::move(letter));
        return together(team);
    } catch (...) {
        team.abandon(std::current_exception());
        throw;
    }
}

bool Workforce::assist() {
    std::string letter = peers_.broadcast({});
    const auto kind = pop_value<Call>(letter);
    if (kind == Call::none) return false;
    const Deadline deadline(pop_value<double>(letter));
    summon_ = [this] { return peers_; };
    if (kind == Call::complementary) {
        (void)solve_with(peers_, decode<std::vector<ComplementaryPart>>(std::move(letter)), deadline);
    } else {
        Scope scope;
        Duals duals;
        PricingSettings settings;
        decode_into(std::move(letter), scope, duals, settings);
        (void)price_with(peers_, {scope, duals, settings}, deadline);
    }
    summon_ = nullptr;
    return true;
}

void Workforce::lead(const std::function<void()>& work) {
    if (summon_ || peers_.size() == 1) return work();
    if (!peers_.leads()) {
        while (assist()) continue;
        return;
    }
    const Team team = std::exchange(peers_, peers_.first(1));
    summon_ = [&] { return Team(team); };
    work();
    summon_ = nullptr;
    peers_ = team;
    std::string letter;
    push_value(letter, Call::none);
    (void)team.broadcast(std::move(letter));
}

/// By task. Assistants get no results.
template <class Result>
std::vector<Result> Workforce::share(const Team& team, const char* kind, std::size_t count,
                                     const std::function<Result(std::size_t)>& task) {
    const Stopwatch whole;
    std::vector<DoneTask<Result>> own;
    team.share(count, [&](std::size_t number) {
        const Stopwatch watch;
        Result result = task(number);
        own.push_back({number, watch.seconds(), std::move(result)});
    });
    std::vector<Result> results(count);
    std::vector<double> seconds(count);
    const auto take = [&](std::vector<DoneTask<Result>> tasks) {
        for (DoneTask<Result>& done : tasks) {
            results[done.number] = std::move(done.result);
            seconds[done.number] = done.seconds;
        }
    };
    std::vector<std::string> parcels;
    if (team.size() > 1)
        parcels = summon_ ? team.gather(team.leads() ? "" : encode(own)) : team.all_gather(encode(own));
    take(std::move(own));
    for (int member = 0; member < std::ssize(parcels); ++member) {
        if (member != team.member()) take(decode<std::vector<DoneTask<Result>>>(std::move(parcels[member])));
    }
    log.push_back({kind, whole.seconds(), 0, std::move(seconds), team.size()});
    return results;
}

PricingResult Workforce::price(const PricingRequest& request, const Deadline& deadline) {
    const auto together = [&](const Team& team) { return price_with(team, request, deadline); };
    return call(Call::pricing, deadline, together, request.scope, request.duals, request.settings);
}

/// The first tasks make copies.
PricingResult Workforce::price_task(const PricingRequest& request, const std::vector<PricingTask>& tasks,
                                    std::size_t number, const Deadline& deadline) {
    const auto copiers = static_cast<std::size_t>(request.copiers);
    if (number < copiers)
        return {.columns = {}, .shortfalls = std::vector<Shortfall>(), .copies = request.make_copies()};
    WorkInterrupt interrupt(*this, deadline);
    return equipment_->pricers.price(request, tasks[number - copiers], interrupt);
}

PricingResult Workforce::price_with(const Team& team, const PricingRequest& request, const Deadline& deadline) {
    const std::vector<PricingTask> tasks = split_into_tasks(instance(), request);
    return merge_results(
        share<PricingResult>(team, kind_of(request), request.copiers + tasks.size(),
                             [&](std::size_t number) { return price_task(request, tasks, number, deadline); }));
}

PricingResult Workforce::price_for(const Stretches& stretches, const PricingRequest& request,
                                   const Deadline& deadline) {
    if (stretches.team().size() == 1) return price(request, deadline);
    const std::vector<PricingTask> tasks = split_into_tasks(instance(), request);
    // By holder and task.
    using Deliveries = std::map<std::size_t, PricingResult>;
    std::vector<Deliveries> deliveries(stretches.holders());
    std::vector<PricingResult> parts =
        share<PricingResult>(peers_, kind_of(request), request.copiers + tasks.size(), [&](std::size_t number) {
            PricingResult result = price_task(request, tasks, number, deadline);
            for (const auto list : {&PricingResult::columns, &PricingResult::copies}) {
                for (Column& column : std::exchange(result.*list, {})) {
                    const int holder = stretches.holder_of(column.pairing.steps.front().leg());
                    (deliveries[holder][number].*list).push_back(std::move(column));
                }
            }
            return result;
        });
    const Stopwatch watch;
    Deliveries own;
    std::vector<std::string> parcels(deliveries.size());
    for (int holder = 0; holder < stretches.holders(); ++holder) {
        if (holder == peers_.member()) {
            own = std::move(deliveries[holder]);
        } else if (!deliveries[holder].empty()) {
            parcels[holder] = encode(deliveries[holder]);
        }
    }
    for (std::string& parcel : peers_.exchange(std::move(parcels))) {
        if (!parcel.empty()) own.merge(decode<Deliveries>(std::move(parcel)));
    }
    for (auto& [number, delivered] : own) {
        parts[number].columns = std::move(delivered.columns);
        parts[number].copies = std::move(delivered.copies);
    }
    log.back().seconds += watch.seconds();
    return merge_results(std::move(parts));
}

std::vector<ComplementaryAnswer> Workforce::solve_parts(const std::vector<ComplementaryPart>& parts,
                                                        const Deadline& deadline) {
    const auto together = [&](const Team& team) { return solve_with(team, parts, deadline); };
    return call(Call::complementary, deadline, together, parts);
}

std::vector<ComplementaryAnswer> Workforce::solve_with(const Team& team, const std::vector<ComplementaryPart>& parts,
                                                       const Deadline& deadline) {
    return share<ComplementaryAnswer>(team, "complementary", parts.size(), [&](std::size_t number) {
        WorkInterrupt interrupt(*this, deadline);
        return solve_part(parts[number], interrupt);
    });
}

std::size_t Workforce::iterate(MasterProblem& master, int iterations, const Deadline& deadline) {
    const Stopwatch watch;
    WorkInterrupt interrupt(*this, deadline);
    const std::size_t steps = solve_first_order(master, iterations, interrupt);
    log.push_back({"first_order", watch.seconds(), steps, {}, master.team().size()});
    return steps;
}

}  // namespace crewpair
