#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/instance.hpp"

namespace crewpair {

struct Violation {
    /// Empty if the plan as a whole is at fault.
    std::string pairing;
    std::string rule;
    std::string limit;
    std::string actual;
    /// The leg at which the rule breaks.
    std::string leg;
};

/// As a violation gives a limit or an actual value.
[[nodiscard]] std::string format_amount(double amount);

/// Adds the violations of one pairing to a list. All that it is given must outlive it.
class ViolationLog {
public:
    /// A product of minutes and a factor is off by less than this, and a real excess is more.
    static constexpr double tolerance = 1e-6;

    ViolationLog(const Instance& instance, std::string_view pairing, std::vector<Violation>& violations)
        : instance_(instance), pairing_(pairing), violations_(violations) {}

    void report(std::string_view rule, std::string limit, std::string actual, Step at);
    void report(std::string_view rule, double limit, double actual, Step at);
    void require_at_most(std::string_view rule, double limit, double actual, Step at) {
        if (actual > limit + tolerance) report(rule, limit, actual, at);
    }
    void require_at_least(std::string_view rule, double limit, double actual, Step at) {
        if (actual < limit) report(rule, limit, actual, at);
    }
    void require_airport(std::string_view rule, AirportId wanted, AirportId actual, Step at);

private:
    const Instance& instance_;
    std::string_view pairing_;
    std::vector<Violation>& violations_;
};

}  // namespace crewpair
