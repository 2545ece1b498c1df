#include "io/run/report_page.hpp"

#include <nlohmann/json.hpp>
#include <unordered_map>

#include "io/run/run_files.hpp"
#include "io/text/date_column.hpp"
#include "report_template.hpp"

namespace crewpair {
namespace {

using Json = nlohmann::ordered_json;

/// The airports; and each pairing as its name, its base and its legs, each of which is an array of its id, origin,
/// destination, departure, duration, duty, and whether it is operated.
void add_pairings(const CsvTable& table, Json& data) {
    std::unordered_map<std::string, std::size_t> airports;
    Json names = Json::array();
    const auto airport = [&](const std::string& name) {
        const auto [entry, is_new] = airports.try_emplace(name, airports.size());
        if (is_new) names.push_back(name);
        return entry->second;
    };
    std::vector<std::size_t> at;
    for (const char* name : {"pairing", "base", "leg", "origin", "destination", "departure", "arrival", "duty", "role"})
        at.push_back(table.column(name));
    DateColumns dates(table, {at[5], at[6]}, std::nullopt);
    Json pairings = Json::array();
    table.for_each_row([&](const CsvRow& row) {
        const auto cell = [&](int i) -> const std::string& { return table.text(row, at[i]); };
        const auto instant = [&](int i) { return dates.instant(row, at[i]); };
        if (pairings.empty() || pairings.back()[0] != cell(0)) pairings.push_back({cell(0), cell(1), Json::array()});
        const Minutes departure = instant(5);
        pairings.back()[2].push_back({cell(2), airport(cell(3)), airport(cell(4)), departure, instant(6) - departure,
                                      static_cast<int>(std::min(table.amount(row, at[7]), 1e6)),
                                      cell(8) == "operate" ? 1 : 0});
    });
    data["airports"] = std::move(names);
    data["pairings"] = std::move(pairings);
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

std::string format_report(const std::filesystem::path& run) {
    Json data;
    data["summary"] = Json::parse(read_summary(run).json);
    data["progress"] = read_progress(CsvTable(run / "progress.csv"));
    add_pairings(CsvTable(run / "pairings.csv"), data);
    // Inside a script element, only "<" can end it or begin a comment. The page shows all text with textContent.
    std::string escaped;
    for (const char c : data.dump()) escaped.append(c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1));
    std::string page(report_template);
    constexpr std::string_view slot = "\"the run\"";
    return page.replace(page.find(slot), slot.size(), escaped);
}

}  // namespace crewpair
