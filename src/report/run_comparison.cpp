#include "report/run_comparison.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "io/run/plan_file.hpp"

namespace crewpair {
namespace {

using Json = nlohmann::ordered_json;
using Row = RunComparison::Row;

Row& row_named(std::vector<Row>& rows, const std::string& name) {
    const auto found = std::find_if(rows.begin(), rows.end(), [&](const Row& row) { return row.name == name; });
    return found != rows.end() ? *found : rows.emplace_back(Row{name, {}});
}

/// Without their names, which two plans need not share.
std::set<std::string> pairings_of(const RunFiles& run) {
    std::set<std::string> pairings;
    for (const WrittenPairing& pairing : parse_plan(run.folder / "pairings.csv", run.texts.at("pairings.csv"))) {
        std::string text = pairing.base;
        for (const WrittenStep& step : pairing.steps) text += fmt::format("\n{:d}{}", step.operated, step.leg);
        pairings.insert(std::move(text));
    }
    return pairings;
}

std::optional<double> change_in(const Row& row) {
    const auto& [first, second] = row.values;
    return first && second ? std::optional(std::round((*second - *first) * 1e6) / 1e6) : std::nullopt;
}

std::string format_row(const std::string& label, const Row& row) {
    constexpr std::array counts{"legs",         "pairings",         "deadheads",  "uncovered",
                                "hotel_nights", "aircraft_changes", "violations", "deadheads_on_uncovered_legs"};
    const bool is_count = std::ranges::count(counts, label) > 0;
    const int decimals = is_count ? 0 : (label == "gap_percent" ? 3 : 2);
    const auto cell = [=](std::optional<double> value) {
        return value ? fmt::format("{:.{}f}", *value, decimals) : "-";
    };
    const auto change = change_in(row);
    const double before = row.values[0].value_or(0);
    return fmt::format("{:<28}{:>16}{:>16}{:>16}{:>10}\n", label, cell(row.values[0]), cell(row.values[1]),
                       change ? fmt::format("{:+.{}f}", *change, decimals) : "-",
                       change && before != 0 ? fmt::format("{:+.2f}%", 100 * *change / before) : "");
}

Json as_json(const std::vector<Row>& rows) {
    const auto number = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
    Json json = Json::object();
    for (const Row& row : rows) {
        json[row.name] = {
            {"first", number(row.values[0])}, {"second", number(row.values[1])}, {"change", number(change_in(row))}};
    }
    return json;
}

}  // namespace

RunComparison compare_runs(const RunFiles& first, const RunFiles& second) {
    const std::array summaries{read_summary(first), read_summary(second)};
    RunComparison comparison;
    comparison.runs = {first.folder.string(), second.folder.string()};
    for (std::size_t side = 0; side < 2; ++side) {
        const RunSummary& summary = summaries[side];
        for (const auto& [name, value] : summary.figures) row_named(comparison.figures, name).values[side] = value;
        for (const auto& [base, hours] : summary.bases) row_named(comparison.bases, base).values[side] = hours;
        const std::set<std::string> other(summaries[1 - side].uncovered_legs.begin(),
                                          summaries[1 - side].uncovered_legs.end());
        std::copy_if(summary.uncovered_legs.begin(), summary.uncovered_legs.end(),
                     std::back_inserter(comparison.only_uncovered[side]),
                     [&](const std::string& leg) { return !other.contains(leg); });
    }
    const std::set<std::string> before = pairings_of(first);
    for (const std::string& pairing : pairings_of(second))
        comparison.common_pairings += before.contains(pairing) ? 1 : 0;
    const auto [first_bound, second_bound] = row_named(comparison.figures, "lower_bound").values;
    if (first_bound && second_bound) {
        comparison.optimum_change = {std::round(100 * (*second_bound - summaries[0].cost)) / 100,
                                     std::round(100 * (summaries[1].cost - *first_bound)) / 100};
    }
    return comparison;
}

std::string comparison_as_text(const RunComparison& comparison) {
    std::string text = fmt::format("first:  {}\nsecond: {}\n\n{:<28}{:>16}{:>16}{:>16}\n", comparison.runs[0],
                                   comparison.runs[1], "", "first", "second", "change");
    for (const Row& row : comparison.figures) {
        const bool is_nil =
            row.name.starts_with("cost_of_") && row.values[0].value_or(0) == 0 && row.values[1].value_or(0) == 0;
        if (!is_nil) text += format_row(row.name, row);
    }
    for (const Row& row : comparison.bases) text += format_row(fmt::format("credit hours of {}", row.name), row);
    text += fmt::format("\n{} pairings are in both plans\n", comparison.common_pairings);
    for (std::size_t side = 0; side < 2; ++side) {
        const std::vector<std::string>& legs = comparison.only_uncovered[side];
        if (legs.empty()) continue;
        const auto listed = std::span(legs).first(std::min<std::size_t>(legs.size(), 10));
        text += fmt::format("{} uncovered only in the {}: {}{}\n", legs.size(), side == 0 ? "first" : "second",
                            fmt::join(listed, " "), listed.size() < legs.size() ? " ..." : "");
    }
    if (comparison.optimum_change) {
        const auto [least, most] = *comparison.optimum_change;
        text += fmt::format("by the two bounds, the best possible cost changes by {:+.2f} to {:+.2f}\n", least, most);
    }
    return text;
}

std::string comparison_as_json(const RunComparison& comparison) {
    const Json json{{"first", comparison.runs[0]},
                    {"second", comparison.runs[1]},
                    {"figures", as_json(comparison.figures)},
                    {"credit_hours", as_json(comparison.bases)},
                    {"common_pairings", comparison.common_pairings},
                    {"uncovered_only_in_first", comparison.only_uncovered[0]},
                    {"uncovered_only_in_second", comparison.only_uncovered[1]},
                    {"optimum_change", comparison.optimum_change ? Json(*comparison.optimum_change) : Json()}};
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace crewpair
