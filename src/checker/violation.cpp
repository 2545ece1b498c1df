#include "checker/violation.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace crewpair {

std::string format_amount(double amount) {
    // Twelve digits hide the rounding of a product, and the sum turns -0 into 0.
    return fmt::format("{:.12g}", amount + 0.0);
}

void ViolationLog::report(std::string_view rule, std::string limit, std::string actual, Step at) {
    violations_.push_back(
        {std::string(pairing_), std::string(rule), std::move(limit), std::move(actual), instance_.leg_names[at.leg()]});
}

void ViolationLog::report(std::string_view rule, double limit, double actual, Step at) {
    report(rule, format_amount(limit), format_amount(actual), at);
}

void ViolationLog::note_margin(std::string_view rule, double limit, double actual, double room) {
    const auto known = std::ranges::find(*margins_, rule, &Margin::rule);
    if (known == margins_->end()) {
        margins_->push_back({std::string(rule), limit, actual, room});
    } else if (room < known->room) {
        *known = {std::string(rule), limit, actual, room};
    }
}

void ViolationLog::require_airport(std::string_view rule, AirportId wanted, AirportId actual, Step at) {
    if (actual != wanted) report(rule, instance_.airport_names[wanted], instance_.airport_names[actual], at);
}

}  // namespace crewpair
