#include <algorithm>

#include "rules/registry.hpp"

namespace crewpair {
namespace {

constexpr std::string_view section = "max_duty_by_report";

/// The longest duty by its local report time and its number of legs.
class DutyTable final : public Rule {
public:
    DutyTable(const Instance& /*instance*/, const Rules& rules)
        : rules_(rules), rows_(rules.extra.tables.find(section)->second) {}

    [[nodiscard]] bool allows_duty(const Leg& first, Minutes arrival, int legs) const override {
        const std::vector<double>& limits = rows_[row_of(first)].values;
        return arrival - first.departure + rules_.briefings() <= limits[std::min<std::size_t>(legs, limits.size()) - 1];
    }

    /// A later report may fall into a row with lower limits.
    void mark(const Trip& trip, Wait wait, std::span<const int> /*counters*/, Marks& marks) const override {
        if (!wait.resting) marks.add_kind(static_cast<int>(row_of(*trip.duty_first)));
    }

    void outline(Outline& outline) const override {
        double longest = 0;
        for (const TimedRow& row : rows_) longest = std::max(longest, row.values.front());
        outline.longest_duty = std::min(outline.longest_duty, static_cast<Minutes>(longest) - rules_.briefings());
    }

private:
    [[nodiscard]] std::size_t row_of(const Leg& first) const {
        const Minutes report =
            (first.departure + first.departure_offset - rules_.briefing + 2 * minutes_per_day) % minutes_per_day;
        const auto later =
            std::find_if(rows_.begin(), rows_.end(), [=](const TimedRow& row) { return row.from > report; });
        return (later == rows_.begin() ? rows_.size() : later - rows_.begin()) - 1;
    }

    const Rules& rules_;
    const std::vector<TimedRow>& rows_;
};

}  // namespace

RuleType duty_table_rule() {
    return {{}, make_rule<DutyTable>, section};
}

}  // namespace crewpair
