#pragma once

#include <stdexcept>
#include <string>

#include "model/instance.hpp"

namespace crewpair {

/// Why pricing cannot take a house rule on this schedule. The message names the rule.
struct RuleRefusal : std::runtime_error {
    RuleRefusal(int its_line, const std::string& reason) : std::runtime_error(reason), line(its_line) {}

    /// As HouseRule::line.
    int line;
};

/// Throws RuleRefusal unless pricing can take all the house rules of the instance, for every fleet family.
void require_priceable_rules(const Instance& instance);

}  // namespace crewpair
