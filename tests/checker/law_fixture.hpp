#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "checker/checker.hpp"
#include "model/flight.hpp"
#include "rules/rule_book.hpp"

namespace crewpair {

constexpr Minutes hm(int hour, int minute = 0) {
    return hour * minutes_per_hour + minute;
}

/// An instant in UTC, which is the base's time unless a test changes its clock.
constexpr Minutes on_day(int day, int hour, int minute = 0) {
    return (10 + day) * minutes_per_day + hm(hour, minute);
}

/// A leg from wherever the last one ended, unless it names another airport.
struct Hop {
    std::string to;
    Minutes departure;
    Minutes duration;
    /// Zero for a deadhead.
    int pilots = 2;
    int facility = 0;
    std::string from = {};
};

/// A crew of the base HOME under one law alone, without briefings. NEAR must be among the spots.
class LawFixture : public testing::Test {
protected:
    struct Spot {
        double longitude;
        AirportClock clock;
    };

    LawFixture(Regulation regulation, std::string prefix, std::map<std::string, Spot> places)
        : spots(std::move(places)), prefix_(std::move(prefix)) {
        rules.regulation = regulation;
    }

    [[nodiscard]] Instance instance_of(const std::vector<Hop>& hops) const {
        std::vector<Flight> flights;
        flights.reserve(hops.size());
        std::string place = "HOME";
        for (const Hop& hop : hops) {
            flights.push_back({std::to_string(flights.size()), hop.from.empty() ? place : hop.from, hop.to,
                               hop.departure, hop.departure + hop.duration, "", "", 0, 0, Cover::required,
                               std::max(2, hop.pilots), hop.facility});
            place = hop.to;
        }
        Instance instance = index_flights(flights);
        instance.rules = rules;
        const auto& names = instance.airport_names;
        const auto home = static_cast<AirportId>(std::ranges::find(names, "HOME") - names.begin());
        if (home == std::ssize(names)) instance.airport_names.emplace_back("HOME");
        instance.bases = {{home}};
        instance.clocks.clear();
        for (const std::string& name : instance.airport_names) {
            instance.longitudes.push_back(spots.at(name).longitude);
            instance.clocks.push_back(spots.at(name).clock);
        }
        std::set<std::pair<AirportId, AirportId>> ways;
        AirportId at = home;
        for (const Leg& leg : instance.legs) ways.emplace(std::exchange(at, leg.destination), leg.origin);
        if (goes_home_by_road) ways.emplace(at, home);
        for (const auto& [from, to] : ways) {
            if (from != to) instance.transfers.push_back({from, to, road_minutes});
        }
        return instance;
    }

    /// The law's violations, each without its prefix and with its limit and actual value. Pricing must agree on
    /// whether there are any.
    [[nodiscard]] std::vector<std::string> broken(const std::vector<Hop>& hops) const {
        Pairing pairing;
        for (LegId leg = 0; leg < std::ssize(hops); ++leg)
            pairing.steps.push_back(hops[leg].pilots > 0 ? Step::operate(leg) : Step::deadhead(leg));
        const Instance instance = instance_of(hops);
        std::vector<std::string> found;
        for (const Violation& v : Checker(instance).check(Plan{pairing}).violations) {
            if (v.rule.starts_with(prefix_))
                found.push_back(fmt::format("{} {} {}", v.rule.substr(prefix_.size()), v.limit, v.actual));
        }
        const RuleBook book(instance, any_fleet);
        TripState state;
        book.begin(0, state);
        const auto is_allowed = [&](Step step) { return book.take(state, step, {}) != forbidden; };
        EXPECT_EQ(std::ranges::all_of(pairing.steps, is_allowed) && book.finish(state, {}) != forbidden, found.empty())
            << testing::PrintToString(found);
        return found;
    }

    /// After `hops`, a flight duty period that is a long deadhead and then short segments.
    [[nodiscard]] static std::vector<Hop> with_period(std::vector<Hop> hops, Minutes report, Minutes length,
                                                      int segments = 1, int pilots = 2, int facility = 0) {
        const std::string place = hops.empty() ? "NEAR" : hops.back().to;
        hops.push_back({place, report, length - segments, 0});
        for (int left = segments; left > 0; --left)
            hops.push_back({place, report + length - left, 1, pilots, facility});
        return hops;
    }

    void expect_longest_period(Minutes limit, const std::vector<Hop>& before, Minutes report, int segments = 1,
                               int pilots = 2, int facility = 0) const {
        SCOPED_TRACE(fmt::format("report {}, {} segments, {} pilots, class {}", report % minutes_per_day, segments,
                                 pilots, facility));
        EXPECT_THAT(broken(with_period(before, report, limit, segments, pilots, facility)), testing::IsEmpty());
        EXPECT_THAT(broken(with_period(before, report, limit + 1, segments, pilots, facility)),
                    testing::ElementsAre(fmt::format("flight_duty_period {} {}", limit, limit + 1)));
    }

    /// The common limits are out of the way.
    Rules rules{.min_connection = 0,
                .min_rest = hm(9),
                .max_duty_span = hm(48),
                .max_duty_credit = hm(48),
                .max_duty_legs = 20,
                .max_duties = 20,
                .max_pairing_span = hm(500)};
    std::map<std::string, Spot> spots;
    /// Of every ground transfer that a trip makes.
    Minutes road_minutes = 45;
    bool goes_home_by_road = false;

private:
    std::string prefix_;
};

}  // namespace crewpair
