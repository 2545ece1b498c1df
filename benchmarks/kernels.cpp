#include <benchmark/benchmark.h>

#include <array>
#include <numeric>

#include "master/first_order.hpp"
#include "master/pdhg_kernels.hpp"
#include "master/posing.hpp"
#include "method_parts/column_generation.hpp"
#include "model/generator.hpp"
#include "pricing/pareto_front.hpp"

namespace crewpair {
namespace {

constexpr std::array set_names{"portable", "avx2", "avx512"};

/// The instruction set of the benchmark's first argument, if this processor has it.
std::optional<InstructionSet> set_of(benchmark::State& state) {
    const auto index = static_cast<std::size_t>(state.range(0));
    if (index >= available_instruction_sets().size()) {
        state.SkipWithError("this processor lacks the instruction set");
        return std::nullopt;
    }
    state.SetLabel(set_names[index]);
    return available_instruction_sets()[index];
}

/// A generated week at the density of a 50,000-leg month, after enough rounds for realistic duals and a full pool.
class Week {
public:
    static Week& get() {
        static Week week;
        return week;
    }

    Instance instance = generate_instance({.legs = 13'000, .days = 8});
    Deadline never;
    Workforce workforce{instance};
    MasterProblem master{instance, Scope::whole(instance), starting_duals(instance)};
    StretchTeam alone{{}, std::array{RowWindow{0, master.row_count(), master.row_count()}}};
    PdhgProblem problem;

private:
    Week() {
        const Context context{instance, workforce, never};
        ColumnGeneration generation(context, master, 1);
        for (int round = 0; round < 25; ++round) {
            generation.price(PricingLevel::quick);
            solve_first_order(master, 100, never);
        }
        problem = pose({master, alone}, 100).problem;
    }
};

/// One label against a front of the second argument's size, with no early exit.
void dominance(benchmark::State& state) {
    const auto set = set_of(state);
    if (!set) return;
    const auto size = static_cast<int>(state.range(1));
    const KeyShape shape(2, 1, {low_word(resource::guards)}, *set);
    ParetoFront<int> front;
    front.reset(shape);
    const auto key = [](int i) { return DominanceKey{{-1.0 * i, 0}, {low_word(resource::credit.of(i))}}; };
    for (int i = 0; i < size; ++i) front.admit(key(i));
    const DominanceKey last = key(size - 1);
    for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(front.admit(last));
    state.SetItemsProcessed(state.iterations() * size);
}

void pricing_task(benchmark::State& state) {
    constexpr std::array level_names{"quick", "careful", "thorough", "exact"};
    Week& week = Week::get();
    PricingSettings settings;
    settings.level = static_cast<PricingLevel>(state.range(0));
    // A proof prices at duals that are lowered a little.
    Duals duals = week.master.duals;
    for (Cost& dual : duals.legs) dual *= settings.level == PricingLevel::exact ? 0.999 : 1;
    const PricingRequest request{week.master.scope, duals, settings};
    const PricingTask task = split_into_tasks(week.instance, request).front();
    PricerPool pricers(week.instance);
    (void)pricers.price(request, task, week.never);
    for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(pricers.price(request, task, week.never));
    state.SetLabel(level_names[state.range(0)]);
    state.SetItemsProcessed(state.iterations() * (task.end - task.first));
}

/// Bytes are those of the columns, which an iteration reads once.
void first_order_iteration(benchmark::State& state) {
    const auto set = set_of(state);
    if (!set) return;
    Week& week = Week::get();
    while (state.KeepRunningBatch(week.problem.iterations)) {
        benchmark::DoNotOptimize(run_pdhg(week.problem, week.alone, week.never, *set));
    }
    const auto bytes = static_cast<std::int64_t>(ColumnBlocks(week.problem, *set).bytes());
    state.counters["nonzeros"] = static_cast<double>(week.problem.entries.size());
    state.counters["megabytes"] = static_cast<double>(bytes) / 1e6;
    state.SetBytesProcessed(state.iterations() * bytes);
}

/// One core reading as many megabytes as the argument says.
void memory_bandwidth(benchmark::State& state) {
    const std::int64_t bytes = state.range(0) * 1'000'000;
    const std::vector<std::uint64_t> words(bytes / sizeof(std::uint64_t), 1);
    for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(std::reduce(words.begin(), words.end()));
    state.SetBytesProcessed(state.iterations() * bytes);
}

BENCHMARK(dominance)->ArgsProduct({{0, 1, 2}, {16, 256}});
BENCHMARK(pricing_task)->DenseRange(0, 3)->Unit(benchmark::kMillisecond);
BENCHMARK(first_order_iteration)->DenseRange(0, 2)->Unit(benchmark::kMicrosecond);
BENCHMARK(memory_bandwidth)->Arg(3)->Arg(512)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace crewpair

BENCHMARK_MAIN();
