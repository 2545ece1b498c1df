#include "io/run/run_files.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/text/input_error.hpp"
#include "io/text/text_file.hpp"

namespace crewpair {

RunSummary read_summary(const std::filesystem::path& run) {
    const std::filesystem::path file = run / "summary.json";
    try {
        const auto json = nlohmann::json::parse(read_text(file));
        RunSummary summary;
        summary.cost = json.at("cost");
        summary.stop_reason = json.at("stop_reason");
        summary.figures.emplace_back("cost", summary.cost);
        for (const auto& item : json.at("cost_breakdown").items())
            summary.figures.emplace_back("cost_of_" + item.key(), item.value());
        for (const char* key :
             {"lower_bound", "gap_percent", "legs", "pairings", "deadheads", "uncovered", "seconds"}) {
            if (!json.at(key).is_null()) summary.figures.emplace_back(key, json.at(key));
        }
        // Earlier releases did not write it.
        if (json.contains("avoidable_cost")) summary.figures.emplace_back("avoidable_cost", json.at("avoidable_cost"));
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
