#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/units.hpp"

namespace crewpair {

struct AirportTerms {
    Minutes min_connection = 0;
    /// Infinite where there are no layovers.
    Cost hotel = 0;
};

/// A row of a table by time of day. It holds from its time until the next row's; the last one until the first's.
struct TimedRow {
    Minutes from = 0;
    std::vector<double> values;
};

/// What is in force only where a rules file asks for it.
struct ExtraRules {
    /// By airport. Empty if all are alike.
    std::vector<AirportTerms> airports;
    /// The settings of model/keyed_rules.hpp, by key and by section.
    std::map<std::string, double, std::less<>> numbers;
    std::map<std::string, std::vector<TimedRow>, std::less<>> tables;

    [[nodiscard]] double number(std::string_view key, double otherwise) const {
        const auto found = numbers.find(key);
        return found == numbers.end() ? otherwise : found->second;
    }
};

/// The law on flight and duty times that pairings must keep to.
enum class Regulation : std::uint8_t { none, far117, easa };

/// What makes a pairing legal. Times are minutes and all limits are inclusive.
struct Rules {
    /// The default of a limit that holds only where it is set. It is more than a rules file may give.
    static constexpr int no_limit = 2'000'000;

    Minutes min_connection = 30;
    Minutes min_rest = 570;
    Minutes max_duty_span = 720;
    double max_duty_credit = 480;
    int max_duty_legs = 5;
    int max_duties = 4;
    Minutes max_pairing_span = 5760;
    /// A duty begins this long before its first departure, and ends this long after its last arrival.
    Minutes briefing = 0;
    Minutes debriefing = 0;
    /// Unless it is zero, all the legs that a pairing operates are of one fleet family.
    int one_fleet = 1;
    /// Between two legs whose tails are known and differ, in either role.
    Minutes min_change_connection = 0;
    Minutes max_connection = no_limit;
    Minutes max_rest = no_limit;
    int max_calendar_days = no_limit;
    /// The local time at which a calendar day begins.
    Minutes day_starts = 0;
    Regulation regulation = Regulation::none;
    /// Taken off the regulation's limits on a flight duty period, and on the flight time in it.
    Minutes fdp_margin = 0;
    Minutes block_margin = 0;
    /// The class, from 1 to 3, on augmented legs that name none.
    int rest_facility = 1;
    ExtraRules extra = {};

    [[nodiscard]] Minutes briefings() const { return briefing + debriefing; }
    /// Whether the time from an arrival to the next departure ends the duty.
    [[nodiscard]] bool is_layover(Minutes gap) const { return gap >= min_rest + briefings(); }
    [[nodiscard]] Minutes connection_at(AirportId airport) const {
        return extra.airports.empty() ? min_connection : extra.airports[airport].min_connection;
    }
};

/// What a plan costs.
struct Costs {
    Cost pay_per_hour = 180;
    double min_duty_credit = 240;
    double trip_rig = 0.25;
    Cost per_diem_per_hour = 3;
    Cost hotel = 150;
    Cost deadhead = 200;
    Cost aircraft_change = 0;
    Cost uncovered = 20000;
    Cost base_excess_per_hour = 180;
    Cost base_shortfall_per_hour = 180;
    /// Both rates rise by their own amount after each so many hours, until they are `base_penalty_steps` times it.
    double base_step_hours = 100;
    int base_penalty_steps = 1;
    /// For each duty above a base's crews of the day.
    Cost crew_excess = 2000;
    /// The share of a deadhead's time that is credit. It is a multiple of 1 / limits::credit_steps.
    double deadhead_credit = 0.5;
    /// The least share of its span that a duty is paid.
    double duty_rig = 0;
    /// The least minutes that a pairing is paid for each calendar day that it touches, on average.
    double min_day_credit = 0;
    /// For each pairing above a limit of Instance::mix.
    Cost pairing_excess = 1000;
};

/// The fewest parts of a minute in which every leg's credit is whole, in either role.
[[nodiscard]] int credit_units_per_minute(const Costs& costs);

/// One key of a rules file that has a default. No value may be negative.
struct Parameter {
    std::string_view key;
    std::variant<Minutes Rules::*, int Rules::*, double Rules::*, int Costs::*, double Costs::*> member;
    double least;
    double most;
    /// Of the standard model.
    bool is_standard = true;

    [[nodiscard]] bool is_cost() const { return holds<int Costs::*>() || holds<double Costs::*>(); }
    [[nodiscard]] bool is_whole_number() const { return !holds<double Rules::*>() && !holds<double Costs::*>(); }
    [[nodiscard]] double get(const Rules& rules, const Costs& costs) const;
    void set(Rules& rules, Costs& costs, double value) const;

private:
    template <class Pointer>
    [[nodiscard]] bool holds() const {
        return std::holds_alternative<Pointer>(member);
    }
};

[[nodiscard]] std::span<const Parameter> parameters();

}  // namespace crewpair
