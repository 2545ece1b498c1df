#include "run/master_export.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/run/run_files.hpp"
#include "master/mps_file.hpp"
#include "run/folder/plan_copies.hpp"
#include "run/options/source_options.hpp"
#include "run/row_names.hpp"
#include "storage/snapshot_file.hpp"

namespace crewpair {
namespace {

constexpr char between_legs = '|';

RunProblem problem_in_summary(const std::filesystem::path& run, const Warn& warn) {
    const nlohmann::json recorded =
        nlohmann::json::parse(read_summary(read_run(run)).json).value("options", nlohmann::json::object());
    const auto is_text = [&](const std::string& name) { return recorded.contains(name) && recorded[name].is_string(); };
    if (!is_text("instance")) throw InputError(run, "does not say what it has solved");
    RunProblem problem;
    problem.instance.source.path = recorded["instance"].get<std::string>();
    OptionTable table(warn);
    declare_instance(table, problem.instance.source);
    problem.commitments.declare(table);
    OptionWords words;
    for (const OptionTable::Option& option : table.options()) {
        if (is_text(option.name)) words[option.name] = {recorded[option.name].get<std::string>()};
    }
    table.assign(words);
    // Without a price it is no part of the problem, and may be gone.
    if (problem.commitments.change_price == 0) problem.commitments.initial.reset();
    return problem;
}

/// The plan's columns come first.
class StoredMaster {
public:
    StoredMaster(const std::filesystem::path& run, RunProblem problem)
        : problem_(read_problem(run, problem)), master_(problem_.open, Scope::whole(problem_.open), {}) {
        const Checkpoint checkpoint = read_snapshot(run / "snapshot.h5", problem_.open).checkpoint;
        const Appraiser appraiser(problem_.open);
        const auto add = [&](const Pairing& pairing, double value) {
            const std::optional<Column> column = appraiser.appraise(master_.scope, pairing);
            if (column && master_.admits(pairing.steps)) master_.pool.add(*column, value);
        };
        const MasterState& state = checkpoint.position.master;
        std::map<std::pair<BaseId, std::vector<std::int32_t>>, double> values;
        for (std::size_t index = 0; index < state.columns.size(); ++index)
            values[key_of(state.columns[index])] = state.values[index];
        for (const Plan* plan : {&checkpoint.plan, &state.columns, &checkpoint.position.of_auto.dive.master.columns}) {
            for (const Pairing& pairing : *plan) add(pairing, values[key_of(pairing)]);
            if (plan == &checkpoint.plan) planned_ = master_.pool.size();
        }
    }

    [[nodiscard]] std::string as_mps() const {
        const IntegerForm form(master_);
        MpsNames names{names_of_rows(problem_.open, form), {}};
        for (int column = 0; column < master_.pool.size(); ++column) names.columns.push_back(name_of_column(column));
        return format_mps(form, std::move(names), problem_.open.commitments.locked_cost);
    }

    [[nodiscard]] std::string as_table() const {
        const Instance& instance = problem_.open;
        const ColumnPool& pool = master_.pool;
        std::string text = "column,base,cost,credit_hours,in_plan,value,legs,roles\n";
        for (int column = 0; column < pool.size(); ++column) {
            std::string legs;
            std::string roles;
            for (const Step step : pool.steps(column)) {
                const std::string& id = instance.leg_names[step.leg()];
                if (id.find(between_legs) != std::string::npos)
                    throw InputError(fmt::format("the table of columns cannot hold the name '{}'", id));
                legs += roles.empty() ? id : between_legs + id;
                roles += step.operated() ? 'O' : 'D';
            }
            text += fmt::format("{},{},{:.12g},{:.12g},{:d},{:.6g},{},{}\n", name_of_column(column),
                                csv_cell(instance.base_name(pool[column].base)), pool[column].cost,
                                pool[column].credit / minutes_per_hour, column < planned_, pool.value(column),
                                csv_cell(legs), roles);
        }
        return text;
    }

private:
    static CommittedInstance read_problem(const std::filesystem::path& run, RunProblem& problem) {
        turn_to_plan_copies(run, problem.instance, problem.commitments);
        return {problem.instance.load().instance, problem.commitments.read(problem.instance.source.reading)};
    }

    static std::pair<BaseId, std::vector<std::int32_t>> key_of(const Pairing& pairing) {
        std::vector<std::int32_t> codes;
        codes.reserve(pairing.steps.size());
        for (const Step step : pairing.steps) codes.push_back(step.code);
        return {pairing.base, std::move(codes)};
    }

    [[nodiscard]] std::string name_of_column(int column) const {
        return column < planned_ ? fmt::format("plan_{}", column + 1) : fmt::format("pool_{}", column - planned_ + 1);
    }

    CommittedInstance problem_;
    MasterProblem master_;
    int planned_ = 0;
};

}  // namespace

std::string export_master(const std::filesystem::path& run, MasterFormat format, std::optional<RunProblem> problem,
                          const Warn& warn) {
    std::error_code unreadable;
    if (!std::filesystem::exists(run / "snapshot.h5", unreadable))
        throw InputError(run, "is not the folder of a run with a snapshot.h5, which holds its columns");
    const bool is_given = problem.has_value();
    std::optional<StoredMaster> stored;
    try {
        stored.emplace(run, is_given ? std::move(*problem) : problem_in_summary(run, warn));
    } catch (const InputError& error) {
        if (is_given) throw;
        throw InputError(fmt::format("{}\nname what {} has solved, with --instance and the other flags that it had",
                                     error.what(), run.string()));
    }
    return format == MasterFormat::mps ? stored->as_mps() : stored->as_table();
}

}  // namespace crewpair
