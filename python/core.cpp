// The public C++ API as the module crewpair._core, with what its readers know of tables. The package around it makes it
// Pythonic.
#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "api/translation.hpp"
#include "crewpair/crewpair.hpp"
#include "io/run/plan_file.hpp"
#include "io/schedule/airport_table.hpp"
#include "io/schedule/native_folder.hpp"
#include "io/schedule/table/flight_fields.hpp"
#include "io/text/read_log.hpp"
#include "run/version.hpp"

namespace {

namespace api = crewpair::api;
namespace nb = nanobind;

/// Plain tuples, which are far cheaper to make than objects of a bound class.
using LegTuples = std::vector<std::pair<std::string, bool>>;
using PlanTuples = std::vector<std::tuple<std::string, LegTuples, std::string>>;
using Texts = std::map<std::string, std::string>;
using OnProgress = std::function<void(double, double, std::optional<double>)>;
using OnWarning = std::function<void(nb::str)>;
/// As bytes, since a path need not be UTF-8.
using OptionBytes = std::map<std::string, nb::bytes>;
using Path = std::filesystem::path;
using WithoutLock = nb::call_guard<nb::gil_scoped_release>;

api::Plan from_tuples(const PlanTuples& tuples) {
    api::Plan plan;
    for (const auto& [base, legs, name] : tuples) {
        plan.push_back({base, {}, name});
        for (const auto& [id, operated] : legs) plan.back().legs.push_back({id, operated});
    }
    return plan;
}

PlanTuples to_tuples(const api::Plan& plan) {
    PlanTuples tuples;
    for (const api::Pairing& pairing : plan) {
        auto& legs = std::get<LegTuples>(tuples.emplace_back(pairing.base, LegTuples(), pairing.name));
        for (const api::Leg& leg : pairing.legs) legs.emplace_back(leg.id, leg.operated);
    }
    return tuples;
}

/// A message may name a file whose name is not UTF-8.
nb::str to_message(std::string_view text) {
    return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

void bind_error(nb::module_& module) {
    const nb::exception<api::Error> type(module, "InputError", PyExc_ValueError);
    const auto translate = [](const std::exception_ptr& thrown, void* python_type) {
        try {
            std::rethrow_exception(thrown);
        } catch (const api::Error& error) {
            PyErr_SetObject(static_cast<PyObject*>(python_type), to_message(error.what()).ptr());
        }
    };
    nb::register_exception_translator(translate, type.ptr());
}

/// By field: the column that its reader will take from a table with this header. Faults are left to that reader.
std::map<std::string, std::size_t> find_fields(const std::string& table, const std::string& header,
                                               const Texts& columns) {
    using namespace crewpair;
    Reading reading;
    reading.columns = columns;
    reading.in_memory = std::make_shared<Texts>(Texts{{table, header}});
    std::map<std::string, std::size_t> found;
    const auto look_up = [&](std::string_view field, const auto& open) {
        try {
            if (const auto column = open().find_column(field)) found.emplace(field, *column);
        } catch (const InputError&) {
            return;
        }
    };
    if (table == "airports") {
        look_up("airport", [&] { return AirportTable(table, reading, false).table(); });
    } else if (table == "flights" || table == "bases") {
        const auto fields = table == "flights" ? flight_fields() : base_fields();
        for (const CsvField& field : fields) look_up(field.name, [&] { return CsvTable(table, reading, fields); });
    }
    return found;
}

PlanTuples parse_plan_text(const std::string& name, const std::string& text) {
    return to_tuples(api::with_public_errors([&] { return api::from_written(crewpair::parse_plan(name, text)); }));
}

/// With the checksums of the files that it was read from.
std::pair<api::Problem, std::vector<std::string>> read_problem(const api::Source& source) {
    const crewpair::ReadLog log;
    std::pair read(api::Problem::read(source), std::vector<std::string>());
    for (const auto& [file, checksum] : log.checksums()) read.second.push_back(checksum);
    return read;
}

nb::list warnings_of(const api::Problem& problem) {
    nb::list warnings;
    for (const std::string& text : problem.warnings()) warnings.append(to_message(text));
    return warnings;
}

/// Its files are all that a result writes and reports, and they can be pickled.
api::Result result_with(const Texts& files) {
    api::Result result;
    result.files = files;
    return result;
}

api::OptionValues from_bytes(const OptionBytes& options) {
    api::OptionValues values;
    for (const auto& [name, value] : options) values[name].assign(value.c_str(), value.size());
    return values;
}

/// The options of one long call, with the flag that stops it.
struct Job {
    api::OptionValues options;
    OnWarning on_warning;
    std::atomic<bool> is_stopped = false;

    Job(const OptionBytes& given, OnWarning warn) : options(from_bytes(given)), on_warning(std::move(warn)) {}

    [[nodiscard]] api::CallSettings settings() const {
        return {options, &is_stopped, [this](const std::string& text) {
                    const nb::gil_scoped_acquire lock;
                    on_warning(to_message(text));
                }};
    }
};

void bind_source(nb::module_& module) {
    using api::Source;
    nb::class_<api::Crew>(module, "Crew").def_rw("fleets", &api::Crew::fleets).def_rw("seat", &api::Crew::seat);
    nb::class_<Source>(module, "Source")
        .def(nb::init<>())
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
        .def_rw("month_first", &Source::month_first)
        .def("set_options", [](Source& source, const OptionBytes& options) { source.options = from_bytes(options); });
}

void bind_results(nb::module_& module) {
    using api::Result;
    nb::class_<api::Verdict>(module, "Verdict")
        .def_ro("cost", &api::Verdict::cost)
        .def_ro("avoidable_cost", &api::Verdict::avoidable_cost)
        .def_ro("violations", &api::Verdict::violations)
        .def_ro("uncovered", &api::Verdict::uncovered)
        .def_ro("deadheads_on_uncovered_legs", &api::Verdict::deadheads_on_uncovered_legs);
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
        .def_ro("files", &Result::files);
    module.def(
        "write_run", [](const Texts& files, const Path& folder) { result_with(files).write(folder); }, WithoutLock());
    module.def(
        "report_run", [](const Texts& files) { return result_with(files).report(); }, WithoutLock());
}

api::Result run_job(const api::Problem& problem, const Job& job, double gap, double time_limit, std::uint64_t seed,
                    int threads, const PlanTuples& initial, double change_price, const PlanTuples& locked,
                    const OnProgress& on_progress) {
    const api::CallSettings call = job.settings();
    return problem.solve(
        {.gap_percent = gap,
         .time_limit_seconds = time_limit,
         .seed = seed,
         .initial = from_tuples(initial),
         .on_improvement = [&](const api::Progress& now) { on_progress(now.seconds, now.cost, now.lower_bound); },
         .threads = threads,
         .change_price = change_price,
         .locked = from_tuples(locked),
         .stop = call.stop,
         .options = call.options,
         .on_warning = call.on_warning});
}

auto verify_run(const api::Problem& problem, const Job& job, const Path& run, const PlanTuples& initial,
                const PlanTuples& locked) {
    const api::Verification found = [&] {
        const nb::gil_scoped_release unlocked;
        return problem.verify(run, job.settings(), from_tuples(initial), from_tuples(locked));
    }();
    return std::tuple(found.flaw ? std::optional(to_message(*found.flaw)) : std::nullopt, found.lower_bound,
                      found.bred_pairings, found.has_plan, found.has_summary);
}

auto master_rows(const api::Problem& problem) {
    std::vector<std::tuple<std::string, bool, double, double>> rows;
    for (const api::Row& row : problem.rows()) rows.emplace_back(row.name, row.is_leg, row.limit, row.price);
    return rows;
}

auto price_columns(const api::Problem& problem, const Job& job, const std::map<std::string, double>& duals, bool exact,
                   int threads) {
    api::Plan pairings;
    std::vector<std::tuple<double, double, std::map<std::string, double>>> figures;
    for (api::Column& column : problem.price(duals, {exact, threads, &job.is_stopped})) {
        pairings.push_back(std::move(column.pairing));
        figures.emplace_back(column.cost, column.reduced_cost, std::move(column.entries));
    }
    return std::pair(to_tuples(pairings), std::move(figures));
}

auto predict_rows(const api::Problem& problem, const Job& job, const Path& model) {
    const auto as_tuple = [](const api::LegForecast& row) {
        return std::tuple(row.leg, row.next_leg, row.probability, row.confidence, row.abstains, row.layover, row.start,
                          row.assigned_leg, row.price);
    };
    std::vector<decltype(as_tuple({}))> rows;
    for (const api::LegForecast& row : problem.predict(model, job.settings())) rows.push_back(as_tuple(row));
    return rows;
}

auto train_on(const Job& job, const std::vector<std::pair<api::Problem, Path>>& months, const Path& out) {
    std::vector<api::PlannedMonth> planned;
    planned.reserve(months.size());
    for (const auto& [problem, plan] : months) planned.push_back({problem, plan});
    const api::TrainingOutcome outcome = api::train(planned, out, job.settings());
    return std::tuple(outcome.legs, outcome.loss, outcome.device);
}

/// By name: the placeholder and the help.
std::map<std::string, std::pair<std::string, std::string>> options_of(const std::string& function) {
    using enum api::OptionsOf;
    const std::map<std::string, api::OptionsOf> functions{
        {"Problem", read}, {"solve", solve}, {"verify", verify}, {"train", train}, {"predict", predict}};
    std::map<std::string, std::pair<std::string, std::string>> options;
    for (const api::OptionHelp& option : api::list_options(functions.at(function)))
        options[option.name] = {option.placeholder, option.help};
    return options;
}

void bind_problem(nb::module_& module) {
    using api::Problem;
    nb::class_<Job>(module, "Job").def(nb::init<const OptionBytes&, OnWarning>()).def("stop", [](Job& job) {
        job.is_stopped = true;
    });
    nb::class_<Problem>(module, "Problem")
        .def_static("read", read_problem, WithoutLock())
        .def("leg_count", &Problem::leg_count)
        .def("warnings", warnings_of)
        .def("solve", run_job, WithoutLock())
        .def("verify", verify_run)
        .def("rows", master_rows, WithoutLock())
        .def("price", price_columns, WithoutLock())
        .def("predict", predict_rows, WithoutLock())
        .def(
            "compare",
            [](const Problem& problem, const Path& first, const Path& second) {
                return problem.compare(first, second).json;
            },
            WithoutLock())
        .def(
            "check", [](const Problem& problem, const PlanTuples& plan) { return problem.check(from_tuples(plan)); },
            WithoutLock())
        .def(
            "report", [](const Problem& problem, const PlanTuples& plan) { return problem.report(from_tuples(plan)); },
            WithoutLock())
        .def(
            "write_plan",
            [](const Problem& problem, const PlanTuples& plan, const Path& file) {
                problem.write_plan(from_tuples(plan), file);
            },
            WithoutLock());
}

}  // namespace

// NOLINTNEXTLINE: the macro's own code.
NB_MODULE(_core, module) {
    bind_error(module);
    module.attr("version") = std::string(crewpair::version);
    bind_source(module);
    bind_results(module);
    bind_problem(module);
    module.def("read_plan", [](const Path& file) { return to_tuples(api::read_plan(file)); });
    module.def(
        "compare", [](const Path& first, const Path& second) { return api::compare(first, second).json; },
        WithoutLock());
    module.def("train", train_on, WithoutLock());
    module.def("options_of", options_of);
    module.def("parse_plan", parse_plan_text);
    module.def("find_fields", find_fields);
}
