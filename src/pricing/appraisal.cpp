#include "pricing/appraisal.hpp"

#include <algorithm>
#include <stdexcept>

namespace crewpair {
namespace {

bool may_operate_all(const Instance& instance, const Pairing& pairing) {
    const FleetId family = instance.family_of(pairing.steps);
    const auto is_barred = [&](Step step) {
        return step.operated() &&
               (instance.legs[step.leg()].cover == Cover::ride_only || instance.family_of(step.leg()) != family);
    };
    return std::none_of(pairing.steps.begin(), pairing.steps.end(), is_barred) &&
           (family == any_fleet || instance.flies(pairing.base, family));
}

Cost fees_of_book(const RuleBook& book, const Pairing& pairing) {
    if (book.empty()) return 0;
    Cost fees = 0;
    TripState state;
    book.begin(pairing.base, state);
    for (auto step = pairing.steps.begin(); step != pairing.steps.end() && fees != forbidden; ++step)
        fees += book.take(state, *step);
    return fees;
}

/// The duties of a pairing, added up.
struct Tally {
    int duties = 0;
    double credit = 0;
    double paid_minutes = 0;
    /// `forbidden` if a duty or a gap breaks a limit.
    Cost fees = 0;
};

void add_duty(const Instance& instance, const Rules& rules, std::span<const Step> duty, Tally& tally) {
    const Costs& costs = instance.costs;
    double credit = 0;
    for (std::size_t i = 0; i < duty.size(); ++i) {
        credit += instance.credit_of(duty[i]);
        if (!duty[i].operated()) {
            tally.fees += costs.deadhead;
        } else if (i > 0 && duty[i - 1].operated() &&
                   changes_aircraft(instance.legs[duty[i - 1].leg()], instance.legs[duty[i].leg()])) {
            tally.fees += costs.aircraft_change;
        }
    }
    const Minutes span =
        instance.legs[duty.back().leg()].arrival - instance.legs[duty.front().leg()].departure + rules.briefings();
    if (std::ssize(duty) > rules.max_duty_legs || credit > rules.max_duty_credit + credit_rounding ||
        span > rules.max_duty_span) {
        tally.fees = forbidden;
    }
    ++tally.duties;
    tally.credit += credit;
    tally.paid_minutes += std::max({costs.min_duty_credit, credit, costs.duty_rig * span});
}

Tally tally_duties(const Instance& instance, const Rules& rules, const Pairing& pairing) {
    const std::span<const Step> steps = pairing.steps;
    Tally tally;
    std::size_t duty_first = 0;
    for (std::size_t next = 1; next < steps.size(); ++next) {
        const Leg& before = instance.legs[steps[next - 1].leg()];
        const Leg& after = instance.legs[steps[next].leg()];
        if (!may_follow(rules, before, after)) return {.fees = forbidden};
        if (!rules.is_layover(after.departure - before.arrival)) continue;
        if (after.origin == instance.bases[pairing.base].airport) return {.fees = forbidden};
        tally.fees += instance.hotel_at(rules, after.origin);
        add_duty(instance, rules, steps.subspan(duty_first, next - duty_first), tally);
        duty_first = next;
    }
    add_duty(instance, rules, steps.subspan(duty_first), tally);
    return tally;
}

std::optional<Column> appraise_under(const RuleBook& book, Pairing pairing) {
    const Instance& instance = book.instance();
    const Rules& rules = book.rules();
    const Costs& costs = instance.costs;
    const Tally tally = tally_duties(instance, rules, pairing);
    const Leg& first = instance.legs[pairing.steps.front().leg()];
    const Leg& last = instance.legs[pairing.steps.back().leg()];
    const Minutes span = last.arrival - first.departure + rules.briefings();
    const int days = instance.calendar_days(rules, first, last);
    if (tally.fees == forbidden || tally.duties > rules.max_duties || span > rules.max_pairing_span ||
        days > rules.max_calendar_days || !may_operate_all(instance, pairing)) {
        return std::nullopt;
    }
    const Cost fees = tally.fees + fees_of_book(book, pairing) + instance.commitments.price_of(pairing);
    if (fees == forbidden) return std::nullopt;
    const double paid = std::max({tally.paid_minutes, costs.trip_rig * span, costs.min_day_credit * days});
    const Cost cost = (costs.pay_per_hour * paid + costs.per_diem_per_hour * span) / minutes_per_hour + fees;
    return Column{std::move(pairing), cost, tally.credit};
}

}  // namespace

std::optional<Column> appraise(const Instance& instance, Pairing pairing) {
    const RuleBook book(instance, instance.family_of(pairing.steps));
    return appraise_under(book, std::move(pairing));
}

std::optional<Column> appraise(const Instance& instance, const Scope& scope, Pairing pairing) {
    const RuleBook book(instance, instance.family_of(pairing.steps));
    return appraise(book, scope, std::move(pairing));
}

std::optional<Column> appraise(const RuleBook& book, const Scope& scope, Pairing pairing) {
    auto column = appraise_under(book, std::move(pairing));
    if (!column) return column;
    for (const Step step : column->pairing.steps) {
        if (scope.legs[step.leg()] == LegState::lookahead) column->credit -= book.instance().credit_of(step);
    }
    return column;
}

Column appraise_legal(const Instance& instance, Pairing pairing) {
    auto column = appraise(instance, std::move(pairing));
    if (!column) throw std::logic_error("a pairing that was legal breaks a rule now");
    return std::move(*column);
}

}  // namespace crewpair
