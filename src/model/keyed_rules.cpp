#include "model/keyed_rules.hpp"

#include <array>

namespace crewpair {
namespace {

using Kind = Expression::Kind;

Expression at_most(Expression value, Expression limit) {
    return Expression::of(Kind::at_most, {std::move(value), std::move(limit)});
}

HouseRule most_landings(std::string_view name, Unit unit, double most) {
    const Expression landings = Expression::sum_over(Unit::leg, Expression::of(Kind::operated));
    return {.name = std::string(name), .unit = unit, .requirement = at_most(landings, Expression::number(most))};
}

HouseRule rest_per_duty(double factor) {
    const Expression duty = Expression::of(Kind::of_duty_before, {Expression::of(Kind::span)});
    const Expression needed =
        Expression::of(Kind::round_up, {Expression::of(Kind::multiply, {Expression::number(factor), duty})});
    return {.name = "rest_per_duty", .unit = Unit::layover, .requirement = at_most(needed, Expression::of(Kind::rest))};
}

HouseRule short_connections(double comfortable, Cost penalty) {
    return {.name = std::string(short_connections_name),
            .unit = Unit::connection,
            .when = Expression::of(Kind::less, {Expression::of(Kind::gap), Expression::number(comfortable)}),
            .price = Expression::number(penalty)};
}

/// The first limit is for `legs` legs, and the last for any more than it has a place for.
Expression limit_by_legs(std::span<const double> limits, int legs) {
    if (limits.size() == 1) return Expression::number(limits.front());
    const Expression count = Expression::sum_over(Unit::leg, Expression::number(1));
    const std::size_t half = limits.size() / 2;
    const int first_of_later = legs + static_cast<int>(half);
    return Expression::of(
        Kind::choice, {Expression::of(Kind::less, {count, Expression::number(first_of_later)}),
                       limit_by_legs(limits.first(half), legs), limit_by_legs(limits.subspan(half), first_of_later)});
}

Expression limit_by_report(std::span<const TimedRow> rows) {
    if (rows.size() == 1) return limit_by_legs(rows.front().values, 1);
    const Expression report{.kind = Kind::time_of_day, .event = Expression::Event::report};
    const std::size_t half = rows.size() / 2;
    return Expression::of(Kind::choice, {Expression::of(Kind::less, {report, Expression::number(rows[half].from)}),
                                         limit_by_report(rows.first(half)), limit_by_report(rows.subspan(half))});
}

HouseRule duty_table(std::vector<TimedRow> rows) {
    // The last row holds past midnight.
    if (rows.front().from > 0) rows.insert(rows.begin(), {0, rows.back().values});
    return {.name = std::string(duty_table_name),
            .unit = Unit::duty,
            .requirement = at_most(Expression::of(Kind::span), limit_by_report(rows))};
}

}  // namespace

std::span<const RuleKey> rule_keys() {
    static constexpr auto keys = std::to_array<RuleKey>({
        {"max_landings", 1, 100},
        {"max_pairing_landings", 1, 10'000},
        {local_transfer_key, 0, minutes_per_day},
        {"rest_per_duty", 0, 5, false},
        {"short_connection", 0, 1e6, true, "short_connection_penalty"},
        {"short_connection_penalty", 0, 1e9, false, "short_connection"},
    });
    return keys;
}

std::vector<HouseRule> house_rules_under(const Rules& rules, const HouseRules& spelt_out) {
    const ExtraRules& extra = rules.extra;
    std::vector<HouseRule> all;
    for (const auto& [key, value] : extra.numbers) {
        if (key == "max_landings") all.push_back(most_landings(key, Unit::duty, value));
        if (key == "max_pairing_landings") all.push_back(most_landings(key, Unit::pairing, value));
        if (key == "rest_per_duty") all.push_back(rest_per_duty(value));
        if (key == "short_connection")
            all.push_back(short_connections(value, extra.number("short_connection_penalty", 0)));
    }
    if (const auto table = extra.tables.find(duty_table_name); table != extra.tables.end())
        all.push_back(duty_table(table->second));
    all.insert(all.end(), spelt_out.rules.begin(), spelt_out.rules.end());
    return all;
}

}  // namespace crewpair
