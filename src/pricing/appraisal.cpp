#include "pricing/appraisal.hpp"

#include <algorithm>
#include <stdexcept>

namespace crewpair {
namespace {

bool may_operate_all(const Instance& instance, const Pairing& pairing) {
    const FleetId family = instance.family_of(pairing.steps);
    const auto is_barred = [&](Step step) {
        return step.operated() &&
               (instance.legs[step.leg()].cover == Cover::deadhead_only || instance.family_of(step.leg()) != family);
    };
    return std::none_of(pairing.steps.begin(), pairing.steps.end(), is_barred) &&
           (family == any_fleet || instance.flies(pairing.base, family));
}

Cost fees_of_book(const RuleBook& book, const Pairing& pairing, const Ledger& ledger) {
    if (book.empty()) return 0;
    Cost fees = 0;
    TripState state;
    book.begin(pairing.base, state);
    for (const Step step : pairing.steps) {
        fees += book.take(state, step, ledger) + book.house().leg_fee(pairing.base, step, ledger);
        if (fees == forbidden) return forbidden;
    }
    return fees + book.finish(state, ledger);
}

std::vector<QuotaUse> quotas_of(const Instance& instance, const Pairing& pairing, int days,
                                std::span<const double> plan_sums) {
    std::vector<QuotaUse> uses;
    instance.for_each_crew_row(pairing.base, pairing.steps, [&](int row) { uses.push_back({row, 1}); });
    if (const int quota = instance.quota_for_days(days); quota >= 0) uses.push_back({quota, 1});
    for (int limit = 0; limit < std::ssize(plan_sums); ++limit) {
        if (plan_sums[limit] > 0) uses.push_back({instance.first_plan_limit() + limit, plan_sums[limit]});
    }
    return uses;
}

/// The duties of a pairing, added up.
struct DutyTotals {
    int duties = 0;
    double credit = 0;
    double paid_minutes = 0;
    /// `forbidden` if a duty or a gap breaks a limit.
    Cost fees = 0;
};

void add_duty(const Instance& instance, const Rules& rules, std::span<const Step> duty, DutyTotals& totals) {
    const Costs& costs = instance.costs;
    double credit = 0;
    for (std::size_t i = 0; i < duty.size(); ++i) {
        credit += instance.credit_of(duty[i]);
        if (!duty[i].operated()) {
            totals.fees += costs.deadhead;
        } else if (i > 0 && duty[i - 1].operated() &&
                   changes_aircraft(instance.legs[duty[i - 1].leg()], instance.legs[duty[i].leg()])) {
            totals.fees += costs.aircraft_change;
        }
    }
    const Minutes span =
        instance.legs[duty.back().leg()].arrival - instance.legs[duty.front().leg()].departure + rules.briefings();
    if (std::ssize(duty) > rules.max_duty_legs || credit > rules.max_duty_credit + credit_rounding ||
        span > rules.max_duty_span) {
        totals.fees = forbidden;
    }
    ++totals.duties;
    totals.credit += credit;
    totals.paid_minutes += std::max({costs.min_duty_credit, credit, costs.duty_rig * span});
}

DutyTotals add_up_duties(const Instance& instance, const Rules& rules, const Pairing& pairing) {
    const std::span<const Step> steps = pairing.steps;
    DutyTotals totals;
    const AirportId home = instance.bases[pairing.base].airport;
    totals.fees = fare_between(instance, home, instance.legs[steps.front().leg()].origin) +
                  fare_between(instance, instance.legs[steps.back().leg()].destination, home);
    std::size_t duty_first = 0;
    for (std::size_t next = 1; next < steps.size(); ++next) {
        const Leg& before = instance.legs[steps[next - 1].leg()];
        const Leg& after = instance.legs[steps[next].leg()];
        if (!may_follow(instance, rules, before, after)) return {.fees = forbidden};
        totals.fees += fare_between(instance, before.destination, after.origin);
        if (!rules.is_layover(after.departure - before.arrival)) continue;
        if (before.destination == home || after.origin == home) return {.fees = forbidden};
        totals.fees += instance.hotel_at(rules, before.destination);
        add_duty(instance, rules, steps.subspan(duty_first, next - duty_first), totals);
        duty_first = next;
    }
    add_duty(instance, rules, steps.subspan(duty_first), totals);
    return totals;
}

std::optional<Column> appraise_under(const RuleBook& book, Pairing pairing) {
    const Instance& instance = book.instance();
    const Rules& rules = book.rules();
    const Costs& costs = instance.costs;
    const DutyTotals totals = add_up_duties(instance, rules, pairing);
    const Leg& first = instance.legs[pairing.steps.front().leg()];
    const Leg& last = instance.legs[pairing.steps.back().leg()];
    const Minutes span = last.arrival - first.departure + rules.briefings();
    const int days = instance.calendar_days(rules, pairing.base, first, last);
    if (totals.fees == forbidden || totals.duties > rules.max_duties || span > rules.max_pairing_span ||
        days > rules.max_calendar_days || !may_operate_all(instance, pairing)) {
        return std::nullopt;
    }
    std::vector<double> plan_sums(instance.house.plan_limits.size());
    const Cost fees =
        totals.fees + fees_of_book(book, pairing, {.sums = plan_sums}) + instance.commitments.price_of(pairing);
    if (fees == forbidden) return std::nullopt;
    const double paid = std::max({totals.paid_minutes, costs.trip_rig * span, costs.min_day_credit * days});
    const Cost cost = (costs.pay_per_hour * paid + costs.per_diem_per_hour * span) / minutes_per_hour + fees;
    std::vector<QuotaUse> quotas = quotas_of(instance, pairing, days, plan_sums);
    return Column{std::move(pairing), cost, totals.credit, std::move(quotas)};
}

}  // namespace

std::optional<Column> appraise(const RuleBook& book, const Scope& scope, Pairing pairing) {
    auto column = appraise_under(book, std::move(pairing));
    if (!column) return column;
    for (const Step step : column->pairing.steps) {
        if (scope.legs[step.leg()] == LegState::lookahead) column->credit -= book.instance().credit_of(step);
    }
    return column;
}

Cost trip_rig_pay(const RuleBook& book, const Pairing& pairing) {
    const Instance& instance = book.instance();
    const Costs& costs = instance.costs;
    if (costs.trip_rig == 0) return 0;
    const Leg& first = instance.legs[pairing.steps.front().leg()];
    const Leg& last = instance.legs[pairing.steps.back().leg()];
    const double by_rig = costs.trip_rig * (last.arrival - first.departure + book.rules().briefings());
    const double otherwise =
        std::max(add_up_duties(instance, book.rules(), pairing).paid_minutes,
                 costs.min_day_credit * instance.calendar_days(book.rules(), pairing.base, first, last));
    return costs.pay_per_hour / minutes_per_hour * std::max(0.0, by_rig - otherwise);
}

Appraiser::Appraiser(const Instance& instance) : common_(instance, any_fleet), outline_(common_.outline()) {
    for (const auto& [family, rules] : instance.family_rules) {
        const Outline& own = own_.try_emplace(family, instance, family).first->second.outline();
        outline_ = {std::max(outline_.longest_duty, own.longest_duty),
                    std::max(outline_.largest_fees, own.largest_fees),
                    outline_.deadheading_is_safe && own.deadheading_is_safe};
    }
}

const RuleBook& Appraiser::book_of(FleetId family) const {
    const auto own = own_.find(family);
    return own == own_.end() ? common_ : own->second;
}

std::optional<Column> Appraiser::appraise(Pairing pairing) const {
    const RuleBook& book = book_of(instance().family_of(pairing.steps));
    return appraise_under(book, std::move(pairing));
}

std::optional<Column> Appraiser::appraise(const Scope& scope, Pairing pairing) const {
    const RuleBook& book = book_of(instance().family_of(pairing.steps));
    return crewpair::appraise(book, scope, std::move(pairing));
}

Column Appraiser::appraise_legal(Pairing pairing) const {
    auto column = appraise(std::move(pairing));
    if (!column) throw std::logic_error("a pairing that was legal breaks a rule now");
    return std::move(*column);
}

}  // namespace crewpair
