#include "report/shown_plan.hpp"

#include <algorithm>

#include "io/text/date_column.hpp"
#include "io/text/input_error.hpp"

namespace crewpair {

ShownPlan::ShownPlan(const RunFiles& run) {
    const CsvTable table = run.table("pairings.csv");
    std::vector<std::size_t> at;
    for (const char* name : {"pairing", "base", "leg", "origin", "destination", "departure", "arrival", "duty", "role"})
        at.push_back(table.column(name));
    DateColumns dates(table, {at[5], at[6]}, std::nullopt);
    table.for_each_row([&](const CsvRow& row) {
        const auto cell = [&](int i) -> const std::string& { return table.text(row, at[i]); };
        constexpr double most_duties = 1e6;
        Flight flight{cell(2),
                      cell(3),
                      cell(4),
                      dates.instant(row, at[5]),
                      dates.instant(row, at[6]),
                      static_cast<int>(std::min(table.amount(row, at[7]), most_duties)),
                      cell(8) == "operate"};
        if (trips.empty() || trips.back().name != cell(0)) trips.push_back({cell(0), cell(1)});
        trips.back().flights.push_back(std::move(flight));
    });
    if (!run.has("details.json")) return;
    try {
        details = nlohmann::ordered_json::parse(run.texts.at("details.json"));
        // A run that was resumed has them only for the plan with which it last ended.
        if (details.at("cost").get<Cost>() != read_summary(run).cost || details.at("pairings").size() != trips.size())
            details = nullptr;
    } catch (const nlohmann::json::exception& error) {
        throw InputError(run.folder / "details.json", std::string("is damaged: ") + error.what());
    }
}

}  // namespace crewpair
