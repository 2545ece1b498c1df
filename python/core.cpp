// The public C++ API as the module crewpair._core. The package around it makes it Pythonic.
#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "crewpair/crewpair.hpp"

namespace {

namespace api = crewpair::api;
namespace nb = nanobind;

/// Plain tuples, which are far cheaper to make than objects of a bound class.
using PlanTuples = std::vector<std::pair<std::string, std::vector<std::pair<std::string, bool>>>>;
using OnProgress = std::function<void(double, double, std::optional<double>)>;
using WithoutLock = nb::call_guard<nb::gil_scoped_release>;

api::Plan from_tuples(const PlanTuples& tuples) {
    api::Plan plan;
    for (const auto& [base, legs] : tuples) {
        plan.push_back({base, {}});
        for (const auto& [id, operated] : legs) plan.back().legs.push_back({id, operated});
    }
    return plan;
}

PlanTuples to_tuples(const api::Plan& plan) {
    PlanTuples tuples;
    for (const api::Pairing& pairing : plan) {
        auto& legs = tuples.emplace_back(pairing.base, PlanTuples::value_type::second_type()).second;
        for (const api::Leg& leg : pairing.legs) legs.emplace_back(leg.id, leg.operated);
    }
    return tuples;
}

/// The settings of one solve, with the flag that stops it.
struct Job {
    api::Settings settings;
    std::atomic<bool> is_stopped = false;
};

void bind_source(nb::module_& module) {
    using api::Source;
    nb::class_<api::Crew>(module, "Crew").def_rw("fleets", &api::Crew::fleets).def_rw("seat", &api::Crew::seat);
    nb::class_<Source>(module, "Source")
        .def(nb::init<>())
        .def(nb::init<const Source&>())
        .def_rw("path", &Source::path)
        .def_rw("texts", &Source::texts)
        .def_rw("rules", &Source::rules)
        .def_rw("rule_values", &Source::rule_values)
        .def_rw("airports", &Source::airports)
        .def_rw("bases", &Source::bases)
        .def_rw("crew", &Source::crew)
        .def_rw("first_day", &Source::first_day)
        .def_rw("last_day", &Source::last_day)
        .def_rw("carry_in", &Source::carry_in)
        .def_rw("carry_out", &Source::carry_out)
        .def_rw("crew_availability", &Source::crew_availability)
        .def_rw("columns", &Source::columns)
        .def_rw("local_times", &Source::local_times)
        .def_rw("month_first", &Source::month_first);
}

void bind_results(nb::module_& module) {
    using api::Result;
    nb::class_<api::Verdict>(module, "Verdict")
        .def_ro("cost", &api::Verdict::cost)
        .def_ro("avoidable_cost", &api::Verdict::avoidable_cost)
        .def_ro("violations", &api::Verdict::violations)
        .def_ro("uncovered", &api::Verdict::uncovered);
    nb::class_<api::LegPrice>(module, "LegPrice")
        .def_ro("leg", &api::LegPrice::leg)
        .def_ro("price", &api::LegPrice::price);
    nb::class_<Result>(module, "Result")
        .def("plan", [](const Result& result) { return to_tuples(result.plan); })
        .def_ro("verdict", &Result::verdict)
        .def_ro("lower_bound", &Result::lower_bound)
        .def_ro("gap_percent", &Result::gap_percent)
        .def_ro("stop_reason", &Result::stop_reason)
        .def_ro("leg_prices", &Result::leg_prices)
        .def("file", [](const Result& result, const std::string& name) { return result.files.at(name); })
        .def("write", &Result::write, WithoutLock())
        .def("report", &Result::report, WithoutLock());
}

void start_job(Job* place, double gap, double time_limit, std::uint64_t seed, int threads, const PlanTuples& initial,
               double change_price, const PlanTuples& locked) {
    new (place) Job{{.gap_percent = gap,
                     .time_limit_seconds = time_limit,
                     .seed = seed,
                     .initial = from_tuples(initial),
                     .threads = threads,
                     .change_price = change_price,
                     .locked = from_tuples(locked)}};
}

api::Result run_job(const api::Problem& problem, const Job& job, const OnProgress& on_progress) {
    api::Settings settings = job.settings;
    settings.stop = &job.is_stopped;
    settings.on_improvement = [&](const api::Progress& now) { on_progress(now.seconds, now.cost, now.lower_bound); };
    return problem.solve(settings);
}

void bind_problem(nb::module_& module) {
    using api::Problem;
    nb::class_<Job>(module, "Job").def("__init__", start_job).def("stop", [](Job& job) { job.is_stopped = true; });
    nb::class_<Problem>(module, "Problem")
        .def_static("read", &Problem::read, WithoutLock())
        .def("leg_count", &Problem::leg_count)
        .def("warnings", &Problem::warnings)
        .def("solve", run_job, WithoutLock())
        .def(
            "check", [](const Problem& problem, const PlanTuples& plan) { return problem.check(from_tuples(plan)); },
            WithoutLock())
        .def(
            "report", [](const Problem& problem, const PlanTuples& plan) { return problem.report(from_tuples(plan)); },
            WithoutLock())
        .def(
            "write_plan",
            [](const Problem& problem, const PlanTuples& plan, const std::filesystem::path& file) {
                problem.write_plan(from_tuples(plan), file);
            },
            WithoutLock());
}

}  // namespace

// NOLINTNEXTLINE: the macro's own code.
NB_MODULE(_core, module) {
    const nb::exception<api::Error> input_error(module, "InputError", PyExc_ValueError);
    module.attr("version") = CREWPAIR_VERSION;
    bind_source(module);
    bind_results(module);
    bind_problem(module);
    module.def("read_plan", [](const std::filesystem::path& file) { return to_tuples(api::read_plan(file)); });
}
