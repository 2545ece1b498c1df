#include "rules/registry.hpp"

namespace crewpair {
namespace {

/// Days are counted from the report to the release, on the clock that the base has when the pairing starts.
class CalendarDays final : public Rule {
public:
    explicit CalendarDays(const Instance& instance) : rules_(instance.rules), days_(instance.rules.max_calendar_days) {}

    [[nodiscard]] Minutes latest_end(const Leg& first) const override {
        const Minutes midnight = first.departure - rules_.briefing - report_time_of_day(rules_, first);
        return midnight + days_ * minutes_per_day - rules_.debriefing;
    }

private:
    const Rules& rules_;
    int days_;
};

}  // namespace

RuleType calendar_days_rule() {
    return {{}, make_rule<CalendarDays>};
}

}  // namespace crewpair
