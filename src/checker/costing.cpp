#include "checker/costing.hpp"

#include <algorithm>

namespace crewpair {
namespace {

/// The first of those that pay most.
Pay highest(std::initializer_list<Pay> offers) {
    return *std::ranges::max_element(offers, {}, &Pay::minutes);
}

void charge_time(const Itinerary& trip, Verdict& verdict) {
    const Costs& rates = trip.instance().costs;
    const Minutes away = trip.span(trip.steps());
    const Minutes block = trip.block(trip.steps());
    const double paid = pay_of_pairing(trip).minutes;
    verdict.paid_minutes += paid;
    verdict.block_minutes += block;
    verdict.minutes_away += away;
    verdict.cost.pay += rates.pay_per_hour * paid / minutes_per_hour;
    verdict.cost.block_pay += rates.pay_per_hour * block / minutes_per_hour;
    verdict.cost.per_diem += rates.per_diem_per_hour * away / minutes_per_hour;
}

void charge_gaps(const Itinerary& trip, Verdict& verdict) {
    const Costs& rates = trip.instance().costs;
    for (const auto& duty : trip.duties()) {
        for (std::size_t i = 1; i < duty.size(); ++i) {
            if (!duty[i - 1].operated() || !duty[i].operated()) continue;
            const bool has_tails = trip.leg(duty[i - 1]).tail != unknown_tail && trip.leg(duty[i]).tail != unknown_tail;
            ++(has_tails ? verdict.connections_with_tails : verdict.connections_without_tails);
            if (trip.changes_aircraft(duty[i - 1], duty[i])) {
                ++verdict.aircraft_changes;
                verdict.cost.aircraft_changes += rates.aircraft_change;
            }
        }
        if (&duty == &trip.duties().back()) break;
        const Cost hotel = trip.instance().hotel_at(trip.rules(), trip.leg(duty.back()).destination);
        ++verdict.hotel_nights;
        verdict.cost.hotels += hotel == infinity ? rates.hotel : hotel;
    }
}

void charge_transfers(const Itinerary& trip, Verdict& verdict) {
    const auto travel = [&](AirportId from, AirportId to) {
        const GroundTransfer* road = trip.instance().transfer(from, to);
        if (road == nullptr) return;
        ++verdict.ground_transfers;
        verdict.cost.ground_transfers += road->price;
    };
    AirportId at = trip.home();
    for (const Step step : trip.steps()) {
        travel(at, trip.leg(step).origin);
        at = trip.leg(step).destination;
    }
    travel(at, trip.home());
}

}  // namespace

Pay pay_of_duty(const Itinerary& trip, Itinerary::Steps duty) {
    const Costs& rates = trip.instance().costs;
    return highest({{trip.credit(duty)},
                    {rates.min_duty_credit, "min_duty_credit"},
                    {rates.duty_rig * trip.span(duty), "duty_rig"}});
}

Pay pay_of_pairing(const Itinerary& trip) {
    const Costs& rates = trip.instance().costs;
    double by_duty = 0;
    for (const auto duty : trip.duties()) by_duty += pay_of_duty(trip, duty).minutes;
    return highest({{by_duty},
                    {rates.trip_rig * trip.span(trip.steps()), "trip_rig"},
                    {rates.min_day_credit * trip.calendar_days(), "min_day_credit"}});
}

void charge_pairing(const Itinerary& trip, Verdict& verdict) {
    ++verdict.pairings_by_days[trip.calendar_days()];
    charge_time(trip, verdict);
    charge_gaps(trip, verdict);
    charge_transfers(trip, verdict);
    const int landings = Itinerary::landings(trip.steps());
    const int deadheads = static_cast<int>(trip.steps().size()) - landings;
    verdict.deadheads += deadheads;
    verdict.cost.deadheads += trip.instance().costs.deadhead * deadheads;
    verdict.base_credit[trip.base()] += trip.credit(trip.steps());
    if (landings == 0) verdict.idle_credit[trip.base()] += trip.credit(trip.steps());
    for (const auto duty : trip.duties()) {
        const int row = trip.instance().availability.row_of(trip.base(), trip.leg(duty.front()));
        if (row >= 0) ++verdict.duties[row];
    }
}

void charge_soft_limits(const Instance& instance, Verdict& verdict) {
    const Costs& costs = instance.costs;
    // Each step of the rate is paid on all the hours from its beginning.
    const auto weighted_hours = [&](double minutes) {
        double sum = 0;
        for (int step = 0; step < costs.base_penalty_steps; ++step)
            sum += std::max(0.0, minutes / minutes_per_hour - step * costs.base_step_hours);
        return sum;
    };
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        const double credit = verdict.base_credit[base];
        const Base& limits = instance.bases[base];
        verdict.cost.base_excess += costs.base_excess_per_hour * weighted_hours(credit - limits.credit_limit);
        verdict.cost.base_shortfall +=
            costs.base_shortfall_per_hour * weighted_hours(limits.credit_minimum - credit + verdict.idle_credit[base]);
    }
    for (std::size_t row = 0; row < verdict.duties.size(); ++row) {
        verdict.cost.crew_excess +=
            costs.crew_excess * std::max(0.0, verdict.duties[row] - instance.availability.crews[row]);
    }
    for (const TripLengthLimit& limit : instance.mix) {
        const auto found = verdict.pairings_by_days.find(limit.days);
        const int pairings = found == verdict.pairings_by_days.end() ? 0 : found->second;
        verdict.cost.pairing_excess += costs.pairing_excess * std::max(0.0, pairings - limit.most);
    }
}

}  // namespace crewpair
