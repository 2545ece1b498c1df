#include "io/run/verdict_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"
#include "model/keyed_rules.hpp"

namespace crewpair {
namespace {

using Json = nlohmann::ordered_json;

/// Rounds as the decimal expansion does, which multiplying by a power of ten would not.
Json rounded(std::optional<double> value, int decimals) {
    const auto number = value ? parse_number(fmt::format("{:.{}f}", *value, decimals)) : std::nullopt;
    return number ? Json(*number) : Json();
}

Cost cost_under(const CostBreakdown::ByRule& costs, std::string_view rule) {
    const auto found = costs.find(rule);
    return found == costs.end() ? 0 : found->second;
}

using CostItems = std::vector<std::pair<std::string, Cost>>;

/// The built-in ones beyond the standard model only if they cost something, and then every rule with a price.
CostItems cost_items(const Instance& instance, const CostBreakdown& cost) {
    CostItems items{{std::string(short_connections_name), cost_under(cost.house_rules, short_connections_name)},
                    {"ground_transfers", cost.ground_transfers},
                    {"base_shortfall", cost.base_shortfall},
                    {"crew_excess", cost.crew_excess},
                    {"pairing_excess", cost.pairing_excess}};
    std::erase_if(items, [](const auto& item) { return item.second == 0; });
    items.insert(items.begin(), {{"pay", cost.pay},
                                 {"per_diem", cost.per_diem},
                                 {"hotels", cost.hotels},
                                 {"deadheads", cost.deadheads},
                                 {"aircraft_changes", cost.aircraft_changes},
                                 {"base_excess", cost.base_excess},
                                 {"uncovered", cost.uncovered}});
    for (const HouseRule& rule : instance.house.rules) {
        if (rule.price) items.emplace_back(rule.name, cost_under(cost.house_rules, rule.name));
    }
    for (const PlanLimit& limit : instance.house.plan_limits) {
        if (limit.price < infinity) items.emplace_back(limit.name, cost_under(cost.plan_limits, limit.name));
    }
    return items;
}

std::string costs_as_text(const Instance& instance, const CostBreakdown& cost) {
    CostItems items = cost_items(instance, cost);
    items.insert(items.end(), {{"cost", cost.total()}, {"avoidable_cost", cost.avoidable()}});
    std::size_t width = 18;
    for (const auto& [name, amount] : items) width = std::max(width, name.size());
    std::string text;
    for (const auto& [name, amount] : items) text += fmt::format("{:<{}}{:>16.2f}\n", name, width, amount);
    return text;
}

/// With its fleets, if it has its own.
std::string base_label(const Instance& instance, BaseId base) {
    const std::string fleets = family_name(instance, instance.bases[base].family);
    return instance.base_name(base) + (fleets.empty() ? "" : " " + fleets);
}

Json base_object(const Instance& instance, BaseId base) {
    Json json{{"base", instance.base_name(base)}};
    if (instance.bases[base].family != any_fleet) json["fleet"] = family_name(instance, instance.bases[base].family);
    return json;
}

struct BusyDay {
    BaseId base;
    std::string date;
    int duties;
    double crews;
};

std::vector<BusyDay> days_over_crews(const Instance& instance, const Verdict& verdict) {
    const CrewAvailability& availability = instance.availability;
    std::vector<BusyDay> days;
    for (int row = 0; row < std::ssize(verdict.duties); ++row) {
        if (verdict.duties[row] <= availability.crews[row]) continue;
        days.push_back({row / availability.days, format_date(availability.first_day + row % availability.days),
                        verdict.duties[row], availability.crews[row]});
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

void add_ranks(const std::vector<RunFacts::Rank>& ranks, bool is_simulated, Json& json) {
    if (ranks.empty()) return;
    std::set<std::string> hosts;
    double peak = 0;
    for (const RunFacts::Rank& rank : ranks) {
        hosts.insert(rank.host);
        peak = std::max(peak, rank.peak_megabytes);
        json["by_rank"].push_back({{"host", rank.host},
                                   {"threads", rank.threads},
                                   {"peak_memory_mb", rounded(rank.peak_megabytes, 1)},
                                   {"seconds", seconds_object(rank.seconds)},
                                   {"messages", rank.messages},
                                   {"bytes", rank.bytes}});
        // Simulated ranks share one thread.
        if (!is_simulated) json["by_rank"].back()["busy_cpu_seconds"] = rounded(rank.busy_cpu_seconds, 3);
    }
    json["hosts"] = hosts;
    json["peak_memory_mb"] = rounded(peak, 1);
}

void add_run(const RunFacts& run, Json& json) {
    json["lower_bound"] = rounded(run.lower_bound, 2);
    json["gap_percent"] = rounded(run.gap_percent, 6);
    json["avoidable_gap_percent"] = rounded(run.avoidable_gap_percent, 6);
    if (run.lp_estimate) json["lp_estimate"] = rounded(run.lp_estimate, 2);
    json["seconds"] = rounded(run.seconds, 3);
    json["stop_reason"] = run.stop_reason;
    json["method"] = run.method;
    json["seed"] = run.seed;
    json["ranks"] = run.ranks;
    json["threads"] = run.threads;
    if (run.width) json["width"] = *run.width;
    json["simulated"] = run.simulated;
    json["reproducible"] = run.reproducible;
    if (run.repair) {
        json["repair"] = {{"published_pairings", run.repair->published},
                          {"kept_pairings", run.repair->kept},
                          {"change_cost", rounded(run.repair->change_cost, 2)},
                          {"lower_bound", rounded(run.repair->lower_bound, 2)},
                          {"gap_percent", rounded(run.repair->gap_percent, 6)},
                          {"avoidable_gap_percent", rounded(run.repair->avoidable_gap_percent, 6)}};
    }
    json["total_seconds"] = rounded(run.total_seconds, 3);
    json["resumes"] = run.resumes;
    json["snapshots"] = run.snapshots;
    json["snapshot_seconds"] = rounded(run.snapshot_seconds, 3);
    json["seconds_by_phase"] = seconds_object(run.seconds_by_phase);
    json["seconds_by_work"] = seconds_object(run.seconds_by_work);
    json["version"] = run.version;
    json["commit"] = run.commit;
    json["problem"] = run.problem;
    json["options"] = run.options;
    json["tuning"] = run.tuning;
    for (const auto& [file, checksum] : run.input_checksums) json["input_checksums"][file] = checksum;
    add_ranks(run.by_rank, run.simulated, json);
}

void add_work(const Verdict& verdict, Json& json) {
    json["paid_minutes"] = rounded(verdict.paid_minutes, 2);
    json["block_minutes"] = verdict.block_minutes;
    json["minutes_away"] = verdict.minutes_away;
    json["hotel_nights"] = verdict.hotel_nights;
    json["aircraft_changes"] = verdict.aircraft_changes;
    json["connections_with_tails"] = verdict.connections_with_tails;
    json["connections_without_tails"] = verdict.connections_without_tails;
    Json& by_days = json["pairings_by_days"] = Json::object();
    for (const auto& [days, pairings] : verdict.pairings_by_days) by_days[std::to_string(days)] = pairings;
}

void add_plan_sums(const Instance& instance, const Verdict& verdict, Json& json) {
    constexpr int decimals = 4;
    for (std::size_t i = 0; i < verdict.plan_sums.size(); ++i) {
        const PlanLimit& limit = instance.house.plan_limits[i];
        json["plan_rules"][limit.name] = {{"limit", rounded(limit.most, decimals)},
                                          {"actual", rounded(verdict.plan_sums[i], decimals)}};
    }
}

void add_bases(const Instance& instance, const Verdict& verdict, Json& json) {
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        Json& row = json["bases"].emplace_back(base_object(instance, base));
        row["credit_hours"] = rounded(verdict.base_credit[base] / minutes_per_hour, 3);
        row["credit_limit_hours"] = rounded(instance.bases[base].credit_limit / minutes_per_hour, 3);
        const double minimum = instance.bases[base].credit_minimum;
        if (minimum > -infinity) row["credit_minimum_hours"] = rounded(minimum / minutes_per_hour, 3);
    }
    for (const BusyDay& day : days_over_crews(instance, verdict)) {
        Json& row = json["days_over_crews"].emplace_back(base_object(instance, day.base));
        row.update({{"date", day.date}, {"duties", day.duties}, {"crews", day.crews}});
    }
}

}  // namespace

std::string describe_uncovered(const Instance& instance, const Verdict& verdict, std::size_t position) {
    const LegId leg = verdict.uncovered[position];
    const auto bar = verdict.barring_rules.find(leg);
    const std::string_view reason = reason_for(verdict, position).words;
    if (bar == verdict.barring_rules.end()) return fmt::format("{} ({})", instance.leg_names[leg], reason);
    const auto& spelt_out = instance.house.rules;
    const bool is_spelt_out = std::any_of(spelt_out.begin(), spelt_out.end(),
                                          [&](const HouseRule& rule) { return rule.name == bar->second; });
    return fmt::format("{} ({}: {})", instance.leg_names[leg], is_spelt_out ? "barred by a house rule" : reason,
                       bar->second);
}

std::string describe(const Violation& violation) {
    const std::string whose = violation.pairing.empty() ? "plan" : fmt::format("pairing {}", violation.pairing);
    return fmt::format("{}: {}: limit {}, actual {}{}", whose, violation.rule, violation.limit, violation.actual,
                       violation.leg.empty() ? "" : ", at leg " + violation.leg);
}

std::string describe(const Instance& instance, const StrandedDeadhead& deadhead) {
    return fmt::format("pairing {} deadheads on {}, which nobody operates", deadhead.pairing,
                       instance.leg_names[deadhead.leg]);
}

std::string verdict_as_text(const Instance& instance, const Verdict& verdict) {
    std::string text;
    for (const Violation& violation : verdict.violations) text += describe(violation) + "\n";
    text +=
        fmt::format("{} violations; {} pairings, {} deadheads, {} of {} legs uncovered\n\n", verdict.violations.size(),
                    verdict.pairings, verdict.deadheads, verdict.uncovered.size(), instance.legs.size());
    text += fmt::format("{}\n", costs_as_text(instance, verdict.cost));
    text += fmt::format("{:<18}{:>16}{:>14}\n", "base", "credit hours", "limit");
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        const double limit = instance.bases[base].credit_limit / minutes_per_hour;
        text += fmt::format("{:<18}{:>16.2f}{:>14}\n", base_label(instance, base),
                            verdict.base_credit[base] / minutes_per_hour,
                            std::isfinite(limit) ? fmt::format("{:.2f}", limit) : "none");
    }
    for (const BusyDay& day : days_over_crews(instance, verdict)) {
        text += fmt::format("{} has {} duties for {} crews on {}\n", base_label(instance, day.base), day.duties,
                            day.crews, day.date);
    }
    if (!verdict.uncovered.empty()) text += "\nuncovered legs:\n";
    for (std::size_t i = 0; i < verdict.uncovered.size(); ++i) {
        text += fmt::format("  {}\n", describe_uncovered(instance, verdict, i));
    }
    if (!verdict.deadheads_on_uncovered_legs.empty()) text += "\ndeadheads on uncovered legs:\n";
    for (const StrandedDeadhead& deadhead : verdict.deadheads_on_uncovered_legs)
        text += fmt::format("  {}\n", describe(instance, deadhead));
    return text;
}

std::string verdict_as_json(const Instance& instance, const Verdict& verdict, const RunFacts* run) {
    Json json;
    json["cost"] = rounded(verdict.cost.total(), 2);
    json["avoidable_cost"] = rounded(verdict.cost.avoidable(), 2);
    if (run != nullptr) add_run(*run, json);
    json["pairing_cost"] = rounded(verdict.cost.of_pairings(), 2);
    json["base_cost"] = rounded(verdict.cost.of_bases(), 2);
    json["mix_cost"] = rounded(verdict.cost.pairing_excess, 2);
    if (!instance.house.plan_limits.empty()) json["plan_rule_cost"] = rounded(verdict.cost.of_plan_limits(), 2);
    json["legs"] = instance.legs.size();
    json["pairings"] = verdict.pairings;
    json["deadheads"] = verdict.deadheads;
    json["uncovered"] = verdict.uncovered.size();
    for (const auto& [name, amount] : cost_items(instance, verdict.cost))
        json["cost_breakdown"][name] = rounded(amount, 2);
    add_work(verdict, json);
    if (!instance.transfers.empty()) json["ground_transfers"] = verdict.ground_transfers;
    add_plan_sums(instance, verdict, json);
    add_bases(instance, verdict, json);
    // Looking each key up first would take quadratic time.
    Json::object_t reasons;
    for (std::size_t i = 0; i < verdict.uncovered.size(); ++i) {
        reasons.emplace_back(instance.leg_names[verdict.uncovered[i]], reason_for(verdict, i).key);
    }
    json["uncovered_reasons"] = std::move(reasons);
    Json::object_t bars;
    for (const auto& [leg, rule] : verdict.barring_rules) bars.emplace_back(instance.leg_names[leg], rule);
    json["barring_rules"] = std::move(bars);
    json["uncovered_legs"] = Json::array();
    for (const LegId leg : verdict.uncovered) json["uncovered_legs"].push_back(instance.leg_names[leg]);
    Json& stranded = json["deadheads_on_uncovered_legs"] = Json::array();
    for (const auto& [pairing, leg] : verdict.deadheads_on_uncovered_legs)
        stranded.push_back({{"pairing", pairing}, {"leg", instance.leg_names[leg]}});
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
