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

/// Where a pairing comes nearest to a limit.
struct Margin {
    std::string rule;
    double limit = 0;
    double actual = 0;
    /// Negative if the limit is broken.
    double room = 0;
};

/// As a violation gives a limit or an actual value.
[[nodiscard]] std::string format_amount(double amount);

/// Adds the violations of one pairing to a list. All that it is given must outlive it.
class ViolationLog {
public:
    /// A product of minutes and a factor is off by less than this, and a real excess is more.
    static constexpr double tolerance = 1e-6;

    /// `margins`, if given, gets the narrowest for each rule that has a limit.
    ViolationLog(const Instance& instance, std::string_view pairing, std::vector<Violation>& violations,
                 std::vector<Margin>* margins = nullptr)
        : instance_(instance), pairing_(pairing), violations_(violations), margins_(margins) {}

    [[nodiscard]] bool keeps_margins() const { return margins_ != nullptr; }
    void note_margin(std::string_view rule, double limit, double actual, double room);

    void report(std::string_view rule, std::string limit, std::string actual, Step at);
    void report(std::string_view rule, double limit, double actual, Step at);
    void require_at_most(std::string_view rule, double limit, double actual, Step at) {
        if (keeps_margins() && limit < Rules::no_limit) note_margin(rule, limit, actual, limit - actual);
        if (actual > limit + tolerance) report(rule, limit, actual, at);
    }
    void require_at_least(std::string_view rule, double limit, double actual, Step at) {
        if (keeps_margins() && limit > 0) note_margin(rule, limit, actual, actual - limit);
        if (actual < limit) report(rule, limit, actual, at);
    }
    void require_airport(std::string_view rule, AirportId wanted, AirportId actual, Step at);

private:
    const Instance& instance_;
    std::string_view pairing_;
    std::vector<Violation>& violations_;
    std::vector<Margin>* margins_;
};

}  // namespace crewpair
