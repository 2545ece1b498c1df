#include "storage/house_rule_arrays.hpp"

#include <fmt/format.h>

namespace crewpair {
namespace {

/// Each node gives its fields and the number of its operands, and then they follow.
void flatten(const Expression& node, std::vector<double>& numbers) {
    const auto add = [&](auto... fields) { (numbers.push_back(static_cast<double>(fields)), ...); };
    add(node.kind, node.value, node.end, node.place, node.event, node.clock, node.over, node.column,
        node.operands.size());
    for (const Expression& operand : node.operands) flatten(operand, numbers);
}

void put_expression(ArrayTree& file, const std::string& path, const Expression& expression) {
    std::vector<double> numbers;
    flatten(expression, numbers);
    file.put(path, numbers);
}

}  // namespace

void put_house_rules(ArrayTree& file, const HouseRules& house) {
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

}  // namespace crewpair
