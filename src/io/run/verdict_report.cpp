#include "io/run/verdict_report.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

using Json = nlohmann::ordered_json;

/// Rounds as the decimal expansion does, which multiplying by a power of ten would not.
Json rounded(std::optional<double> value, int decimals) {
    const auto number = value ? parse_number(fmt::format("{:.{}f}", *value, decimals)) : std::nullopt;
    return number ? Json(*number) : Json();
}

/// Those beyond the standard model only if they cost something.
std::vector<std::pair<const char*, Cost>> cost_items(const CostBreakdown& cost) {
    std::vector<std::pair<const char*, Cost>> items{{"short_connections", cost.short_connections},
                                                    {"base_shortfall", cost.base_shortfall},
                                                    {"crew_excess", cost.crew_excess}};
    std::erase_if(items, [](const auto& item) { return item.second == 0; });
    items.insert(items.begin(), {{"pay", cost.pay},
                                 {"per_diem", cost.per_diem},
                                 {"hotels", cost.hotels},
                                 {"deadheads", cost.deadheads},
                                 {"aircraft_changes", cost.aircraft_changes},
                                 {"base_excess", cost.base_excess},
                                 {"uncovered", cost.uncovered}});
    return items;
}

struct BusyDay {
    std::string base;
    std::string date;
    int duties;
    double crews;
};

std::vector<BusyDay> days_over_crews(const Instance& instance, const Verdict& verdict) {
    const CrewAvailability& availability = instance.availability;
    std::vector<BusyDay> days;
    for (int row = 0; row < std::ssize(verdict.duties); ++row) {
        if (verdict.duties[row] <= availability.crews[row]) continue;
        days.push_back({instance.base_name(row / availability.days),
                        format_date(availability.first_day + row % availability.days), verdict.duties[row],
                        availability.crews[row]});
    }
    return days;
}

UncoveredReasonText reason_for(const Verdict& verdict, std::size_t position) {
    return text_of(position < verdict.reasons.size() ? verdict.reasons[position] : UncoveredReason::not_examined);
}

Json number_or_text(const std::string& text) {
    const auto number = parse_number(text);
    return number ? Json(*number) : Json(text);
}

Json seconds_object(const RunFacts::Seconds& parts) {
    Json json = Json::object();
    for (const auto& [part, seconds] : parts) json[part] = rounded(seconds, 3);
    return json;
}

void add_ranks(const std::vector<RunFacts::Rank>& ranks, Json& json) {
    if (ranks.empty()) return;
    std::set<std::string> hosts;
    double peak = 0;
    for (const RunFacts::Rank& rank : ranks) {
        hosts.insert(rank.host);
        peak = std::max(peak, rank.peak_megabytes);
        json["by_rank"].push_back({{"host", rank.host},
                                   {"peak_memory_mb", rounded(rank.peak_megabytes, 1)},
                                   {"seconds", seconds_object(rank.seconds)}});
    }
    json["hosts"] = hosts;
    json["peak_memory_mb"] = rounded(peak, 1);
}

void add_run(const RunFacts& run, Json& json) {
    json["lower_bound"] = rounded(run.lower_bound, 2);
    json["gap_percent"] = rounded(run.gap_percent, 6);
    json["seconds"] = rounded(run.seconds, 3);
    json["stop_reason"] = run.stop_reason;
    json["method"] = run.method;
    json["seed"] = run.seed;
    json["ranks"] = run.ranks;
    json["reproducible"] = run.reproducible;
    if (run.repair) {
        json["repair"] = {{"published_pairings", run.repair->published},
                          {"kept_pairings", run.repair->kept},
                          {"change_cost", rounded(run.repair->change_cost, 2)},
                          {"lower_bound", rounded(run.repair->lower_bound, 2)},
                          {"gap_percent", rounded(run.repair->gap_percent, 6)}};
    }
    json["total_seconds"] = rounded(run.total_seconds, 3);
    json["resumes"] = run.resumes;
    json["snapshots"] = run.snapshots;
    json["snapshot_seconds"] = rounded(run.snapshot_seconds, 3);
    json["seconds_by_phase"] = seconds_object(run.seconds_by_phase);
    json["seconds_by_work"] = seconds_object(run.seconds_by_work);
    json["version"] = run.version;
    json["commit"] = run.commit;
    json["options"] = run.options;
    for (const auto& [file, checksum] : run.input_checksums) json["input_checksums"][file] = checksum;
    add_ranks(run.by_rank, json);
}

}  // namespace

std::string describe(const Violation& violation) {
    return fmt::format("pairing {}: {}: limit {}, actual {}{}", violation.pairing, violation.rule, violation.limit,
                       violation.actual, violation.leg.empty() ? "" : ", at leg " + violation.leg);
}

std::string verdict_as_text(const Instance& instance, const Verdict& verdict) {
    std::string text;
    for (const Violation& violation : verdict.violations) text += describe(violation) + "\n";
    text +=
        fmt::format("{} violations; {} pairings, {} deadheads, {} of {} legs uncovered\n\n", verdict.violations.size(),
                    verdict.pairings, verdict.deadheads, verdict.uncovered.size(), instance.legs.size());
    for (const auto& [name, amount] : cost_items(verdict.cost)) text += fmt::format("{:<18}{:>16.2f}\n", name, amount);
    text += fmt::format("{:<18}{:>16.2f}\n\n{:<18}{:>16}{:>14}\n", "cost", verdict.cost.total(), "base", "credit hours",
                        "limit");
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        const double limit = instance.bases[base].credit_limit / minutes_per_hour;
        text += fmt::format("{:<18}{:>16.2f}{:>14}\n", instance.base_name(base),
                            verdict.base_credit[base] / minutes_per_hour,
                            std::isfinite(limit) ? fmt::format("{:.2f}", limit) : "none");
    }
    for (const BusyDay& day : days_over_crews(instance, verdict)) {
        text += fmt::format("{} has {} duties for {} crews on {}\n", day.base, day.duties, day.crews, day.date);
    }
    if (!verdict.uncovered.empty()) text += "\nuncovered legs:\n";
    for (std::size_t i = 0; i < verdict.uncovered.size(); ++i) {
        text += fmt::format("  {}  ({})\n", instance.leg_names[verdict.uncovered[i]], reason_for(verdict, i).words);
    }
    return text;
}

std::string verdict_as_json(const Instance& instance, const Verdict& verdict, const RunFacts* run) {
    Json json;
    json["cost"] = rounded(verdict.cost.total(), 2);
    if (run != nullptr) add_run(*run, json);
    json["pairing_cost"] = rounded(verdict.cost.of_pairings(), 2);
    json["base_cost"] = rounded(verdict.cost.of_bases(), 2);
    json["legs"] = instance.legs.size();
    json["pairings"] = verdict.pairings;
    json["deadheads"] = verdict.deadheads;
    json["uncovered"] = verdict.uncovered.size();
    for (const auto& [name, amount] : cost_items(verdict.cost)) json["cost_breakdown"][name] = rounded(amount, 2);
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        json["bases"].push_back(
            {{"base", instance.base_name(base)},
             {"credit_hours", rounded(verdict.base_credit[base] / minutes_per_hour, 3)},
             {"credit_limit_hours", rounded(instance.bases[base].credit_limit / minutes_per_hour, 3)}});
        const double minimum = instance.bases[base].credit_minimum;
        if (minimum > -infinity) json["bases"].back()["credit_minimum_hours"] = rounded(minimum / minutes_per_hour, 3);
    }
    for (const BusyDay& day : days_over_crews(instance, verdict)) {
        json["days_over_crews"].push_back(
            {{"base", day.base}, {"date", day.date}, {"duties", day.duties}, {"crews", day.crews}});
    }
    // Looking each key up first would take quadratic time.
    Json::object_t reasons;
    for (std::size_t i = 0; i < verdict.uncovered.size(); ++i) {
        reasons.emplace_back(instance.leg_names[verdict.uncovered[i]], reason_for(verdict, i).key);
    }
    json["uncovered_reasons"] = std::move(reasons);
    json["uncovered_legs"] = Json::array();
    for (const LegId leg : verdict.uncovered) json["uncovered_legs"].push_back(instance.leg_names[leg]);
    json["violations"] = Json::array();
    for (const Violation& violation : verdict.violations) {
        json["violations"].push_back({{"pairing", violation.pairing},
                                      {"rule", violation.rule},
                                      {"limit", number_or_text(violation.limit)},
                                      {"actual", number_or_text(violation.actual)},
                                      {"leg", violation.leg}});
    }
    // A path need not be UTF-8.
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace crewpair
