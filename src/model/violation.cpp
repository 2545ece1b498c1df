#include "model/violation.hpp"

#include <fmt/core.h>

namespace crewpair {

void ViolationLog::report(std::string_view rule, std::string limit, std::string actual, Step at) {
    violations_.push_back(
        {std::string(pairing_), std::string(rule), std::move(limit), std::move(actual), instance_.leg_names[at.leg()]});
}

void ViolationLog::report(std::string_view rule, double limit, double actual, Step at) {
    // Twelve digits hide the rounding of a product.
    report(rule, fmt::format("{:.12g}", limit), fmt::format("{:.12g}", actual), at);
}

void ViolationLog::require_airport(std::string_view rule, AirportId wanted, AirportId actual, Step at) {
    if (actual != wanted) report(rule, instance_.airport_names[wanted], instance_.airport_names[actual], at);
}

}  // namespace crewpair
