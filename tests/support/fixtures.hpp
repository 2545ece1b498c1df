#pragma once

#include <gtest/gtest.h>

#include <vector>

#include "checker/checker.hpp"
#include "method_parts/column_generation.hpp"
#include "run/staff/staff.hpp"
#include "run_state/search.hpp"

namespace crewpair {

/// A master for a whole instance, with all that column generation needs around it.
struct Workbench {
    explicit Workbench(const Instance& instance, std::uint64_t seed = 1)
        : workforce(instance),
          context{instance, workforce, never},
          master(instance, Scope::whole(instance), starting_duals(instance)),
          generation(context, master, seed) {}

    Deadline never;
    Workforce workforce;
    Context context;
    MasterProblem master;
    ColumnGeneration generation;
};

/// Each leg is moved by up to two hours, so that few have a twin.
inline Instance without_repetition(Instance instance) {
    Random random(1);
    for (Leg& leg : instance.legs) {
        const Minutes delay = random.between(0, 120);
        leg.departure += delay;
        leg.arrival += delay;
    }
    std::ranges::stable_sort(instance.legs, {}, &Leg::departure);
    return instance;
}

inline void expect_legal(const Instance& instance, const Solution& solution) {
    const Verdict verdict = Checker(instance).check(to_plan(solution));
    for (const Violation& violation : verdict.violations) ADD_FAILURE() << violation.rule << " at " << violation.leg;
    EXPECT_NEAR(verdict.cost.total(), total_cost(instance, solution), 1e-6);
}

/// A search that checks every plan that it is shown.
class CheckedRun final : public Observer {
public:
    explicit CheckedRun(const Instance& instance, Limits limits = {.gap_percent = 0}, int threads = 1)
        : staff(OneProcess(), instance, threads, clock), search(instance, staff.workforce(), limits, clock, *this) {}

    void improved(const Solution& plan, const Progress& progress) override {
        expect_legal(search.context().instance, plan);
        EXPECT_LE(progress.cost, last_cost_ + 1e-6);
        last_cost_ = progress.cost;
    }
    void advanced(const Progress& /*progress*/) override { on_advance(); }
    void finished_window(const WindowRecord& record) override { windows.push_back(record); }
    [[nodiscard]] double seconds_between_checkpoints() const override { return checkpoint_interval; }

    Stopwatch clock;
    Staff staff;
    Dispatcher& dispatcher = staff.dispatcher();
    Search search;
    std::vector<WindowRecord> windows;
    double checkpoint_interval = infinity;
    std::function<void()> on_advance = [] {};

private:
    Cost last_cost_ = infinity;
};

}  // namespace crewpair
