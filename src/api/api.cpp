#include <system_error>

#include "crewpair/crewpair.hpp"
#include "io/run/plan_file.hpp"
#include "io/run/verdict_report.hpp"
#include "io/schedule/instance_reader.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"
#include "methods/auto/auto_method.hpp"
#include "model/cores.hpp"
#include "model/threads.hpp"

namespace crewpair::api {
namespace {

WrittenPlan to_written(const Plan& plan) {
    WrittenPlan written;
    for (const Pairing& pairing : plan) {
        written.push_back({std::to_string(written.size() + 1), pairing.base, {}});
        for (const Leg& leg : pairing.legs) written.back().steps.push_back({leg.id, leg.operated});
    }
    return written;
}

Plan from_written(const WrittenPlan& written) {
    Plan plan;
    for (const WrittenPairing& pairing : written) {
        plan.push_back({pairing.base, {}});
        for (const WrittenStep& step : pairing.steps) plan.back().legs.push_back({step.leg, step.operated});
    }
    return plan;
}

template <class Work>
auto with_public_errors(const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw Error(error.what());
    } catch (const std::system_error& error) {
        throw Error(error.what());
    }
}

class Relay final : public Observer {
public:
    explicit Relay(const Settings& settings) : settings_(settings) {}

    void improved(const Solution& /*plan*/, const crewpair::Progress& progress) override {
        if (settings_.on_improvement) settings_.on_improvement({progress.seconds, progress.cost, progress.bound});
    }
    void advanced(const crewpair::Progress& /*progress*/) override {}
    void finished_window(const WindowRecord& /*record*/) override {}

private:
    const Settings& settings_;
};

}  // namespace

struct Problem::Data {
    Instance instance;
};

Problem::Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules)
    : Problem(folder, rules, Crew()) {}

Problem::Problem(const std::filesystem::path& folder, const std::optional<std::filesystem::path>& rules,
                 const Crew& crew)
    : data_(with_public_errors([&] {
          const InstanceSource source{.path = folder, .rules_file = rules, .crew = {crew.fleets, crew.seat}};
          return std::make_shared<const Data>(Data{read_instance(source)});
      })) {}

int Problem::leg_count() const {
    return data_->instance.leg_count();
}

Result Problem::solve(const Settings& settings) const {
    const Instance& instance = data_->instance;
    const Stopwatch clock;
    const ThreadPool threads(settings.threads > 0 ? settings.threads : usable_cores());
    SoloWorkforce workforce(instance);
    Relay relay(settings);
    Search search(instance, workforce, {settings.gap_percent, settings.time_limit_seconds}, clock, relay);
    search.offer(usable_part(search.context().appraiser(), to_written(settings.initial)));
    solve_auto(search, settings.seed);
    Result result{
        from_written(write_out(instance, to_plan(search.plan()))),
        {},
        search.progress().bound,
        std::string(name_of(stop_reason(search.limits(), search.progress()).value_or(StopReason::converged)))};
    result.verdict = check(result.plan);
    if (!result.verdict.violations.empty())
        throw std::logic_error("the solver built an illegal plan: " + result.verdict.violations.front());
    return result;
}

Verdict Problem::check(const Plan& plan) const {
    const crewpair::Verdict found = Checker(data_->instance).check(to_written(plan));
    Verdict verdict{found.cost.total(), {}, {}, found.cost.avoidable()};
    for (const Violation& violation : found.violations) verdict.violations.push_back(describe(violation));
    for (const LegId leg : found.uncovered) verdict.uncovered.push_back(data_->instance.leg_names[leg]);
    return verdict;
}

void Problem::write_plan(const Plan& plan, const std::filesystem::path& file) const {
    const Checker checker(data_->instance);
    std::vector<Violation> unknown;
    crewpair::Plan resolved;
    for (const WrittenPairing& pairing : to_written(plan)) resolved.push_back(checker.resolve(pairing, unknown));
    if (!unknown.empty()) throw Error(describe(unknown.front()));
    with_public_errors([&] { replace_files({{file, format_plan(data_->instance, resolved)}}); });
}

Plan read_plan(const std::filesystem::path& file) {
    return with_public_errors([&] { return from_written(crewpair::read_plan(file)); });
}

}  // namespace crewpair::api
