#include "support/truth.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <map>
#include <stdexcept>

#include "master/linear_program.hpp"
#include "model/checker.hpp"
#include "model/flight.hpp"

namespace crewpair::truth {
namespace {

void randomise_rules(Instance& instance, Random& random) {
    const auto sometimes_zero = [&](int least, int most) {
        return random.chance(0.15) ? 0 : random.between(least, most);
    };
    instance.rules = {.min_connection = sometimes_zero(10, 60),
                      .min_rest = random.between(120, 600),
                      .max_duty_span = random.between(300, 900),
                      .max_duty_credit = 0.5 * random.between(400, 1100),
                      .max_duty_legs = random.between(1, 5),
                      .max_duties = random.between(1, 4),
                      .max_pairing_span = random.between(900, 4500)};
    instance.costs = {.pay_per_hour = 1.0 * sometimes_zero(60, 240),
                      .min_duty_credit = 1.0 * sometimes_zero(60, 300),
                      .trip_rig = 0.01 * sometimes_zero(10, 60),
                      .per_diem_per_hour = 1.0 * sometimes_zero(1, 10),
                      .hotel = 1.0 * sometimes_zero(50, 300),
                      .deadhead = 1.0 * sometimes_zero(20, 400),
                      .aircraft_change = random.chance(0.5) ? 0.0 : random.between(20, 200),
                      .uncovered = random.chance(0.25) ? random.between(300, 2000) : 20000.0,
                      .base_excess_per_hour = 1.0 * sometimes_zero(30, 400)};
}

Cost penalty_of(const Instance& instance, LegId leg) {
    return instance.legs[leg].cover == Cover::required ? instance.costs.uncovered : 0;
}

unsigned operated_mask(const Column& column) {
    unsigned mask = 0;
    for (const Step step : column.pairing.steps) mask |= step.operated() ? 1U << step.leg() : 0;
    return mask;
}

}  // namespace

Instance random_instance(std::uint64_t seed, int legs) {
    Random random(seed);
    const int airports = random.between(2, 4);
    std::vector<Flight> flights;
    for (int aircraft = 0; static_cast<int>(flights.size()) < legs; ++aircraft) {
        int at = random.between(0, 1);
        // A coarse clock makes ties, which is where inclusive limits go wrong.
        Minutes now = 10 * random.between(0, 100);
        for (int hops = random.between(3, 8); hops > 0 && static_cast<int>(flights.size()) < legs; --hops) {
            const int to = (at + random.between(1, airports - 1)) % airports;
            const Minutes arrival = now + (random.chance(0.7) ? 10 * random.between(4, 20) : random.between(35, 260));
            flights.push_back({fmt::format("F{}", flights.size()), fmt::format("A{}", at), fmt::format("A{}", to), now,
                               arrival, random.chance(0.15) ? "" : fmt::format("T{}", aircraft)});
            now = arrival + 10 * (random.chance(0.7) ? random.between(2, 15) : random.between(20, 120));
            at = to;
        }
    }
    Instance instance = index_flights(flights);
    for (AirportId airport = random.between(0, 1); airport >= 0; --airport) {
        instance.bases.push_back({airport, random.chance(0.3) ? infinity : random.between(0, 100 * legs)});
    }
    randomise_rules(instance, random);
    return instance;
}

Duals random_duals(const Instance& instance, Random& random) {
    Duals duals;
    const int spread = random.chance(0.2) ? 3000 : 500;
    for (const Leg& leg : instance.legs) {
        duals.legs.push_back(instance.costs.pay_per_hour * leg.duration() / 60 + random.between(-200, spread) +
                             random.unit());
    }
    for (BaseId base = 0; base < instance.base_count(); ++base)
        duals.bases.push_back(random.chance(0.5) ? 0 : random.unit());
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        if (instance.bases[base].credit_minimum > 0) duals.bases[base] -= (random.chance(0.5) ? 3 : 20) * random.unit();
    }
    for (int quota = 0; quota < instance.quota_count(); ++quota)
        duals.quotas.push_back(random.chance(0.5) ? 0 : random.between(1, 600));
    return duals;
}

std::vector<Column> all_pairings(const Instance& instance, std::set<std::string>* barring) {
    const Checker checker(instance);
    std::vector<Column> found;
    Pairing pairing;
    const std::function<void(AirportId, Minutes)> extend = [&](AirportId at, Minutes ready) {
        for (LegId id = 0; id < instance.leg_count(); ++id) {
            const Leg& leg = instance.legs[id];
            if (leg.origin != at || leg.departure < ready) continue;
            for (const Step step : {Step::operate(id), Step::deadhead(id)}) {
                pairing.steps.push_back(step);
                Verdict verdict;
                checker.judge("", pairing, verdict);
                auto& faults = verdict.violations;
                const bool operates = verdict.deadheads < static_cast<int>(pairing.steps.size());
                if (faults.empty() && operates)
                    found.push_back({pairing, verdict.cost.total(), verdict.base_credit[pairing.base]});
                // No other fault is mended by a further leg, once an operated one has settled whose rules apply.
                std::erase_if(faults, [](const Violation& fault) { return fault.rule == "base_to_base"; });
                if (faults.empty() || (!operates && !instance.family_rules.empty()))
                    extend(leg.destination, leg.arrival);
                if (barring != nullptr && faults.size() == 1) barring->insert(faults.front().rule);
                pairing.steps.pop_back();
            }
        }
    };
    for (; pairing.base < instance.base_count(); ++pairing.base) extend(instance.bases[pairing.base].airport, 0);
    return found;
}

Cost integer_optimum(const Instance& instance, const std::vector<Column>& pairings) {
    // Per set of settled legs: the ways to settle them that no other beats in cost and in both bases' credit.
    using Way = std::array<double, 3>;
    std::vector<std::vector<Way>> ways(1U << instance.leg_count());
    const auto offer = [&](unsigned settled, const Way& way) {
        const auto beats = [](const Way& a, const Way& b) { return a[0] <= b[0] && a[1] <= b[1] && a[2] <= b[2]; };
        auto& known = ways[settled];
        if (std::any_of(known.begin(), known.end(), [&](const Way& other) { return beats(other, way); })) return;
        std::erase_if(known, [&](const Way& other) { return beats(way, other); });
        known.push_back(way);
    };
    std::vector<std::vector<std::pair<unsigned, const Column*>>> by_first_leg(instance.legs.size());
    for (const Column& column : pairings) {
        by_first_leg[std::countr_zero(operated_mask(column))].emplace_back(operated_mask(column), &column);
    }
    ways[0].push_back({0, 0, 0});
    for (unsigned settled = 0; settled + 1 < ways.size(); ++settled) {
        const int leg = std::countr_one(settled);
        for (const Way& way : ways[settled]) {
            offer(settled | 1U << leg, {way[0] + instance.costs.uncovered, way[1], way[2]});
            for (const auto& [mask, column] : by_first_leg[leg]) {
                if ((mask & settled) != 0) continue;
                Way next = way;
                next[0] += column->cost;
                next[1 + column->pairing.base] += column->credit;
                offer(settled | mask, next);
            }
        }
    }
    Cost best = infinity;
    for (Way way : ways.back()) {
        for (BaseId base = 0; base < instance.base_count(); ++base) {
            way[0] += instance.costs.base_excess_per_hour *
                      std::max(0.0, way[1 + base] - instance.bases[base].credit_limit) / 60;
        }
        best = std::min(best, way[0]);
    }
    return best;
}

Cost cheapest_plan(const Instance& instance, const std::vector<Column>& pairings) {
    const Checker checker(instance);
    // Of the plans that settle the same legs and ask the same of the bases, only the cheapest matters.
    using Workload = std::tuple<std::vector<double>, std::vector<int>, std::map<int, int>>;
    std::vector<std::map<Workload, std::pair<Cost, Plan>>> plans(1U << instance.leg_count());
    const auto offer = [&](unsigned settled, const Plan& plan) {
        const Verdict verdict = checker.check(plan);
        const std::pair entry{verdict.cost.total(), plan};
        auto& known = plans[settled]
                          .try_emplace({verdict.base_credit, verdict.duties, verdict.pairings_by_days}, entry)
                          .first->second;
        if (entry.first < known.first) known = entry;
    };
    offer(0, {});
    for (unsigned settled = 0; settled + 1 < plans.size(); ++settled) {
        const int leg = std::countr_one(settled);
        for (auto& [workload, entry] : plans[settled]) {
            Plan& plan = entry.second;
            offer(settled | 1U << leg, plan);
            for (const Column& column : pairings) {
                const unsigned mask = operated_mask(column);
                if (std::countr_zero(mask) != leg || (mask & settled) != 0) continue;
                plan.push_back(column.pairing);
                offer(settled | mask, plan);
                plan.pop_back();
            }
        }
    }
    Cost best = infinity;
    for (const auto& [workload, entry] : plans.back()) best = std::min(best, entry.first);
    return best;
}

Cost lp_optimum(const Instance& instance, const std::vector<Column>& pairings) {
    using Entry = LinearProgram::Entry;
    const Costs& costs = instance.costs;
    LinearProgram lp;
    int rows = 0;
    const auto add_soft_row = [&](double least, double most, Cost price) {
        lp.add_row(least, most, true);
        lp.add_column(price, std::array{Entry{rows, least > -infinity ? 1.0 : -1.0}}, false);
        return rows++;
    };
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) add_soft_row(1, 1, penalty_of(instance, leg));
    for (const double crews : instance.availability.crews) add_soft_row(-infinity, crews, costs.crew_excess);
    std::map<int, int> row_by_days;
    for (const auto& [days, most] : instance.mix)
        row_by_days[days] = add_soft_row(-infinity, most, costs.pairing_excess);
    std::vector<std::vector<int>> credit_rows;
    for (const Base& base : instance.bases) {
        auto& own = credit_rows.emplace_back();
        for (int step = 0; step < costs.base_penalty_steps; ++step) {
            const double hours = step * costs.base_step_hours;
            own.push_back(add_soft_row(-infinity, base.credit_limit / 60 + hours, costs.base_excess_per_hour));
            own.push_back(add_soft_row(base.credit_minimum / 60 - hours, infinity, costs.base_shortfall_per_hour));
        }
    }
    const Checker checker(instance);
    for (const Column& column : pairings) {
        std::vector<Entry> entries;
        for (const int row : credit_rows[column.pairing.base]) entries.push_back({row, column.credit / 60});
        for (const Step step : column.pairing.steps) {
            if (step.operated()) entries.push_back({step.leg(), 1});
        }
        Verdict verdict;
        checker.judge("", column.pairing, verdict);
        for (int day = 0; day < std::ssize(verdict.duties); ++day) {
            if (verdict.duties[day] > 0) entries.push_back({instance.leg_count() + day, 1.0 * verdict.duties[day]});
        }
        const auto mix_row = row_by_days.find(verdict.pairings_by_days.begin()->first);
        if (mix_row != row_by_days.end()) entries.push_back({mix_row->second, 1});
        lp.add_column(column.cost, entries, false);
    }
    Deadline never;
    if (lp.solve(LinearProgram::Method::dual, never) != LinearProgram::Outcome::optimal)
        throw std::runtime_error("CLP failed");
    return lp.objective();
}

}  // namespace crewpair::truth
