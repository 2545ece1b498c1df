#include "report/report_page.hpp"

#include <algorithm>
#include <unordered_map>

#include "report/shown_plan.hpp"
#include "report_template.hpp"

namespace crewpair {
namespace {

using Json = nlohmann::ordered_json;

/// The airports; and each pairing as its name, its base and its legs, each of which is an array of its id, origin,
/// destination, departure, duration, duty, and whether it is operated.
void add_pairings(const ShownPlan& plan, Json& data) {
    std::unordered_map<std::string, std::size_t> airports;
    Json names = Json::array();
    const auto airport = [&](const std::string& name) {
        const auto [entry, is_new] = airports.try_emplace(name, airports.size());
        if (is_new) names.push_back(name);
        return entry->second;
    };
    Json pairings = Json::array();
    for (const ShownPlan::Trip& trip : plan.trips) {
        pairings.push_back({trip.name, trip.base, Json::array()});
        for (const ShownPlan::Flight& leg : trip.flights) {
            pairings.back()[2].push_back({leg.id, airport(leg.origin), airport(leg.destination), leg.departure,
                                          leg.arrival - leg.departure, leg.duty, leg.operated ? 1 : 0});
        }
    }
    data["airports"] = std::move(names);
    data["pairings"] = std::move(pairings);
}

/// Among the covered ones: the id and the price above block pay of each.
Json dearest_legs(std::vector<WrittenLegPrice> legs, std::vector<std::string> uncovered) {
    constexpr std::size_t listed = 15;
    std::ranges::sort(uncovered);
    std::erase_if(legs, [&](const WrittenLegPrice& leg) { return std::ranges::binary_search(uncovered, leg.leg); });
    std::ranges::stable_sort(legs, std::greater(), &WrittenLegPrice::above_block_pay);
    Json dearest = Json::array();
    for (std::size_t i = 0; i < std::min(listed, legs.size()); ++i)
        dearest.push_back(Json::array({legs[i].leg, legs[i].above_block_pay}));
    return dearest;
}

Json read_progress(const CsvTable& table) {
    Json points = Json::array();
    const std::size_t bound = table.column("lower_bound");
    table.for_each_row([&](const CsvRow& row) {
        points.push_back({table.amount(row, table.column("seconds")), table.amount(row, table.column("cost")),
                          row.cells[bound].empty() ? Json() : Json(table.amount(row, bound))});
    });
    return points;
}

}  // namespace

std::string format_report(const RunFiles& run) {
    const RunSummary summary = read_summary(run);
    ShownPlan plan(run);
    Json data;
    data["name"] = run.folder.filename().string();
    data["summary"] = Json::parse(summary.json);
    data["progress"] = run.has("progress.csv") ? read_progress(run.table("progress.csv")) : Json::array();
    data["dearest"] = dearest_legs(read_leg_prices(run), summary.uncovered_legs);
    add_pairings(plan, data);
    data["details"] = std::move(plan.details);
    // Inside a script element, only "<" can end it or begin a comment. The page shows all text with textContent.
    std::string escaped;
    for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace))
        escaped.append(c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1));
    std::string page(report_template);
    constexpr std::string_view slot = "\"the run\"";
    return page.replace(page.find(slot), slot.size(), escaped);
}

}  // namespace crewpair
