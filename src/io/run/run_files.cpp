#include "io/run/run_files.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/run/plan_details.hpp"
#include "io/run/plan_file.hpp"
#include "io/run/verdict_report.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"

namespace crewpair {
namespace {

RunSummary::Bound stated_bound(const nlohmann::json& json) {
    const auto number = [&](const char* key) {
        return json.contains(key) && !json.at(key).is_null() ? std::optional(json.at(key).get<double>()) : std::nullopt;
    };
    return {number("lower_bound"), number("gap_percent"), number("avoidable_gap_percent"), number("change_cost")};
}

}  // namespace

RunFiles read_run(const std::filesystem::path& folder) {
    std::error_code unreadable;
    if (std::filesystem::is_regular_file(folder, unreadable))
        throw InputError(folder, "is a file, and not a run's folder; for a plan, give its --instance");
    RunFiles run{folder};
    for (const char* name : {"summary.json", "pairings.csv"}) run.texts[name] = read_text(folder / name);
    for (const char* name : {"progress.csv", "leg_prices.csv", "details.json"}) {
        if (std::filesystem::exists(folder / name, unreadable)) run.texts[name] = read_text(folder / name);
    }
    return run;
}

RunFiles files_of_plan(const std::filesystem::path& label, const Instance& instance, const WrittenPlan& plan,
                       const Verdict& verdict) {
    const Checker checker(instance);
    Plan known;
    std::vector<std::string> names;
    std::vector<Violation> in_the_verdict;
    for (const WrittenPairing& written : plan) {
        Pairing pairing = checker.resolve(written, in_the_verdict);
        if (pairing.steps.empty()) continue;
        known.push_back(std::move(pairing));
        names.push_back(written.name);
    }
    return {label,
            {{"summary.json", verdict_as_json(instance, verdict)},
             {"pairings.csv", format_plan(instance, known, names)},
             {"details.json", format_details(instance, known, verdict.cost.total())}}};
}

std::vector<WrittenLegPrice> read_leg_prices(const RunFiles& run) {
    std::vector<WrittenLegPrice> prices;
    if (!run.has("leg_prices.csv")) return prices;
    const CsvTable table = run.table("leg_prices.csv");
    const std::size_t leg = table.column("leg");
    const std::size_t price = table.column("price");
    const std::size_t premium = table.column("above_block_pay");
    table.for_each_row([&](const CsvRow& row) {
        const auto number = [&](std::size_t column) { return parse_number(row.cells[column]).value_or(0); };
        prices.push_back({row.cells[leg], number(price), number(premium)});
    });
    return prices;
}

RunSummary read_summary(const RunFiles& run) {
    const std::filesystem::path file = run.folder / "summary.json";
    try {
        const auto json = nlohmann::json::parse(run.texts.at("summary.json"));
        RunSummary summary;
        summary.cost = json.at("cost");
        summary.stop_reason = json.value("stop_reason", "");
        summary.problem = json.value("problem", "");
        summary.bound = stated_bound(json);
        if (json.contains("repair")) summary.repair = stated_bound(json.at("repair"));
        summary.figures.emplace_back("cost", summary.cost);
        for (const auto& item : json.at("cost_breakdown").items())
            summary.figures.emplace_back("cost_of_" + item.key(), item.value());
        for (const char* key :
             {"lower_bound", "gap_percent", "legs", "pairings", "deadheads", "uncovered", "seconds"}) {
            if (json.contains(key) && !json.at(key).is_null()) summary.figures.emplace_back(key, json.at(key));
        }
        // Earlier releases did not write these.
        for (const char* key : {"avoidable_cost", "hotel_nights"}) {
            if (json.contains(key)) summary.figures.emplace_back(key, json.at(key));
        }
        const bool lacks_tails =
            json.value("connections_with_tails", 1) == 0 && json.value("connections_without_tails", 0) > 0;
        if (json.contains("aircraft_changes") && !lacks_tails)
            summary.figures.emplace_back("aircraft_changes", json.at("aircraft_changes"));
        if (json.value("block_minutes", 0.0) > 0) {
            const double ratio = json.at("paid_minutes").get<double>() / json.at("block_minutes").get<double>();
            summary.figures.emplace_back("pay_above_block_percent", 100 * (ratio - 1));
        }
        for (const char* key : {"deadheads_on_uncovered_legs", "violations"}) {
            if (json.contains(key)) summary.figures.emplace_back(key, json.at(key).size());
        }
        for (const auto& base : json.at("bases")) {
            std::string name = base.at("base");
            if (base.contains("fleet")) name = fmt::format("{} {}", name, base.at("fleet").get<std::string>());
            summary.bases.push_back({std::move(name), base.at("credit_hours")});
        }
        json.at("uncovered_legs").get_to(summary.uncovered_legs);
        summary.json = json.dump();
        return summary;
    } catch (const nlohmann::json::exception& error) {
        throw InputError(file, std::string("is not the summary of a run: ") + error.what());
    }
}

}  // namespace crewpair
