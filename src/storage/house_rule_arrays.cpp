#include "storage/house_rule_arrays.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace crewpair {
namespace {

/// Each node gives its fields and the number of its operands, and then they follow.
void flatten(const Expression& node, std::vector<double>& numbers) {
    const auto add = [&](auto... fields) { (numbers.push_back(static_cast<double>(fields)), ...); };
    add(node.kind, node.value, node.end, node.place, node.event, node.clock, node.over, node.column,
        node.operands.size());
    for (const Expression& operand : node.operands) flatten(operand, numbers);
}

void put_expression(Hdf5File& file, const std::string& path, const Expression& expression) {
    std::vector<double> numbers;
    flatten(expression, numbers);
    file.put(path, numbers);
}

bool goes_by_base_clock(const Expression& node) {
    return node.kind == Expression::Kind::days || node.clock == Expression::Clock::base ||
           std::any_of(node.operands.begin(), node.operands.end(), goes_by_base_clock);
}

}  // namespace

void put_house_rules(Hdf5File& file, const HouseRules& house) {
    for (const HouseRule& rule : house.rules) {
        const std::string group = fmt::format("rules/house/{}/", rule.name);
        file.put_one(group + "each", static_cast<std::uint8_t>(rule.unit));
        put_expression(file, group + "when", rule.when);
        if (rule.requirement) put_expression(file, group + "require", *rule.requirement);
        if (rule.price) put_expression(file, group + "price", *rule.price);
    }
    for (std::size_t i = 0; i < house.plan_limits.size(); ++i) {
        const PlanLimit& limit = house.plan_limits[i];
        const std::string group = fmt::format("rules/house/{}/", limit.name);
        // Their duals are stored in this order.
        file.put_one(group + "position", static_cast<std::int32_t>(i));
        put_expression(file, group + "sum", limit.sum);
        file.put_one(group + "most", limit.most);
        file.put_one(group + "price", limit.price);
    }
    for (std::size_t i = 0; i < house.leg_columns.size(); ++i)
        file.put(fmt::format("instance/leg_columns/{}", i), house.leg_columns[i]);
    for (std::size_t i = 0; i < house.airport_columns.size(); ++i)
        file.put(fmt::format("instance/airport_columns/{}", i), house.airport_columns[i]);
}

bool reads_base_clock(const HouseRules& house) {
    const auto rule_reads = [](const HouseRule& rule) {
        return goes_by_base_clock(rule.when) || (rule.requirement && goes_by_base_clock(*rule.requirement)) ||
               (rule.price && goes_by_base_clock(*rule.price));
    };
    const auto limit_reads = [](const PlanLimit& limit) { return goes_by_base_clock(limit.sum); };
    return std::any_of(house.rules.begin(), house.rules.end(), rule_reads) ||
           std::any_of(house.plan_limits.begin(), house.plan_limits.end(), limit_reads);
}

}  // namespace crewpair
