#include "model/checker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace crewpair {
namespace {

using Steps = std::span<const Step>;

/// One pairing under examination.
class Examination {
public:
    Examination(const Instance& instance, const std::string& name, const Pairing& pairing,
                std::vector<Violation>& violations)
        : instance_(instance),
          name_(name),
          steps_(pairing.steps),
          home_(instance.bases[pairing.base].airport),
          violations_(violations) {
        std::size_t first = 0;
        for (std::size_t next = 1; next <= steps_.size(); ++next) {
            if (next == steps_.size() || gap_before(next) >= instance.rules.min_rest) {
                duties_.push_back(steps_.subspan(first, next - first));
                first = next;
            }
        }
    }

    void check_route() {
        require_airport("base_to_base", home_, leg(steps_.front()).origin, steps_.front());
        require_airport("base_to_base", home_, leg(steps_.back()).destination, steps_.back());
        for (std::size_t i = 1; i < steps_.size(); ++i) {
            const AirportId origin = leg(steps_[i]).origin;
            require_airport("continuity", leg(steps_[i - 1]).destination, origin, steps_[i]);
            const Minutes gap = gap_before(i);
            if (gap < instance_.rules.min_connection) {
                report("min_connection", instance_.rules.min_connection, gap, steps_[i]);
            }
            if (origin == home_ && gap >= instance_.rules.min_rest) {
                report("rest_at_base", instance_.rules.min_rest - 1, gap, steps_[i]);
            }
        }
    }

    void check_limits() {
        const Rules& rules = instance_.rules;
        for (const Steps duty : duties_) {
            require_at_most("max_duty_span", rules.max_duty_span, span(duty), duty.back());
            require_at_most("max_duty_credit", rules.max_duty_credit, credit(duty), duty.back());
            require_at_most("max_duty_legs", rules.max_duty_legs, static_cast<double>(duty.size()), duty.back());
        }
        require_at_most("max_duties", rules.max_duties, static_cast<double>(duties_.size()), steps_.back());
        require_at_most("max_pairing_span", rules.max_pairing_span, span(steps_), steps_.back());
    }

    void add_costs(CostBreakdown& cost) const {
        const Costs& rates = instance_.costs;
        double duty_pay = 0;
        for (const Steps duty : duties_) {
            duty_pay += std::max(rates.min_duty_credit, credit(duty));
            cost.aircraft_changes += rates.aircraft_change * aircraft_changes(duty);
        }
        cost.pay += rates.pay_per_hour * std::max(rates.trip_rig * span(steps_), duty_pay) / minutes_per_hour;
        cost.per_diem += rates.per_diem_per_hour * span(steps_) / minutes_per_hour;
        cost.hotels += rates.hotel * static_cast<double>(duties_.size() - 1);
        cost.deadheads += rates.deadhead * deadheads();
    }

    [[nodiscard]] int deadheads() const {
        return static_cast<int>(std::count_if(steps_.begin(), steps_.end(), [](Step s) { return !s.operated(); }));
    }

    [[nodiscard]] double credit(Steps steps) const {
        double sum = 0;
        for (const Step step : steps) sum += leg(step).duration() * (step.operated() ? 1.0 : 0.5);
        return sum;
    }

private:
    [[nodiscard]] const Leg& leg(Step step) const { return instance_.legs[step.leg()]; }
    [[nodiscard]] Minutes span(Steps steps) const { return leg(steps.back()).arrival - leg(steps.front()).departure; }
    [[nodiscard]] Minutes gap_before(std::size_t i) const {
        return leg(steps_[i]).departure - leg(steps_[i - 1]).arrival;
    }

    [[nodiscard]] int aircraft_changes(Steps duty) const {
        int changes = 0;
        for (std::size_t i = 1; i < duty.size(); ++i) {
            const TailId before = leg(duty[i - 1]).tail;
            const TailId after = leg(duty[i]).tail;
            const bool known = before != unknown_tail && after != unknown_tail;
            if (duty[i - 1].operated() && duty[i].operated() && known && before != after) ++changes;
        }
        return changes;
    }

    void report(const char* rule, double limit, double actual, Step at) {
        violations_.push_back(
            {name_, rule, fmt::format("{}", limit), fmt::format("{}", actual), instance_.leg_names[at.leg()]});
    }

    void require_at_most(const char* rule, double limit, double actual, Step at) {
        if (actual > limit) report(rule, limit, actual, at);
    }

    void require_airport(const char* rule, AirportId wanted, AirportId actual, Step at) {
        if (actual == wanted) return;
        const auto& names = instance_.airport_names;
        violations_.push_back({name_, rule, names[wanted], names[actual], instance_.leg_names[at.leg()]});
    }

    const Instance& instance_;
    const std::string& name_;
    Steps steps_;
    AirportId home_;
    std::vector<Violation>& violations_;
    std::vector<Steps> duties_;
};

}  // namespace

Checker::Checker(const Instance& instance) : instance_(instance) {
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) leg_ids_.emplace(instance.leg_names[leg], leg);
}

Pairing Checker::resolve(const WrittenPairing& written, std::vector<Violation>& violations) const {
    Pairing pairing;
    for (const WrittenStep& step : written.steps) {
        const auto found = leg_ids_.find(step.leg);
        if (found == leg_ids_.end()) {
            violations.push_back({written.name, "unknown_leg", "a leg of the schedule", step.leg, step.leg});
        } else {
            pairing.steps.push_back(step.operated ? Step::operate(found->second) : Step::deadhead(found->second));
        }
    }
    while (pairing.base < instance_.base_count() && instance_.base_name(pairing.base) != written.base) ++pairing.base;
    if (pairing.base == instance_.base_count()) {
        violations.push_back({written.name, "unknown_base", "a base of the instance", written.base, ""});
        return {};
    }
    return pairing;
}

void Checker::judge(const std::string& name, const Pairing& pairing, Verdict& verdict) const {
    Examination examination(instance_, name, pairing, verdict.violations);
    examination.check_route();
    examination.check_limits();
    examination.add_costs(verdict.cost);
    verdict.deadheads += examination.deadheads();
    verdict.base_credit.resize(instance_.bases.size());
    verdict.base_credit[pairing.base] += examination.credit(pairing.steps);
}

Verdict Checker::check(const WrittenPlan& plan) const {
    Verdict verdict;
    verdict.pairings = static_cast<int>(plan.size());
    verdict.base_credit.resize(instance_.bases.size());
    std::vector<int> crews(instance_.legs.size());
    for (const WrittenPairing& written : plan) {
        const Pairing pairing = resolve(written, verdict.violations);
        if (pairing.steps.empty()) continue;
        judge(written.name, pairing, verdict);
        for (const Step step : pairing.steps) {
            if (!step.operated() || ++crews[step.leg()] == 1) continue;
            verdict.violations.push_back({written.name, "operated_once", "1", std::to_string(crews[step.leg()]),
                                          instance_.leg_names[step.leg()]});
        }
    }
    for (LegId leg = 0; leg < instance_.leg_count(); ++leg) {
        if (crews[leg] == 0) verdict.uncovered.push_back(leg);
    }
    verdict.cost.uncovered = instance_.costs.uncovered * static_cast<double>(verdict.uncovered.size());
    for (BaseId base = 0; base < instance_.base_count(); ++base) {
        const double excess = std::max(0.0, verdict.base_credit[base] - instance_.bases[base].credit_limit);
        verdict.cost.base_excess += instance_.costs.base_excess_per_hour * excess / minutes_per_hour;
    }
    return verdict;
}

}  // namespace crewpair
