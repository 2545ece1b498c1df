#include "support/house_rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/language/compilation.hpp"
#include "io/schedule/rules_file.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

CsvTable table_of(const std::string& file, const std::vector<std::string>& names, const TextColumns& columns) {
    std::string text = "row,row_name";
    for (const auto& [header, cells] : columns) text += fmt::format(",{}", csv_cell(header));
    for (std::size_t row = 0; row < names.size(); ++row) {
        text += fmt::format("\n{},{}", row, csv_cell(names[row]));
        for (const auto& [header, cells] : columns) text += fmt::format(",{}", csv_cell(cells.at(row)));
    }
    return {file, std::move(text), {}, {}};
}

language::SourceTable source_of(const CsvTable& table, std::size_t rows) {
    constexpr int first_line = 2;
    language::SourceTable source{&table};
    for (int row = 0; row < static_cast<int>(rows); ++row) source.owner_of_line.emplace(first_line + row, row);
    return source;
}

/// Writes well-typed rules. No amount or price that it writes can be negative.
class RuleWriter {
public:
    RuleWriter(const Instance& instance, Random& random) : instance_(instance), random_(random) {}

    std::string rule(int number) {
        const auto unit = static_cast<Unit>(random_.between(0, static_cast<int>(Unit::plan)));
        std::string text = fmt::format("[rule r{}]\neach = {}\n", number, language::name_of(unit));
        if (unit == Unit::plan) return text + plan_limit();
        const int style = random_.between(0, 5);
        if (random_.chance(style == 0 ? 0.8 : 0.35)) text += fmt::format("when = {}\n", condition(unit, 1));
        if (style == 0) return text + fmt::format("price = {}\n", price(unit));
        if (style == 1) return text + fill("forbid = {} and\n    {}\n", {condition(unit, 1), condition(unit, 0)});
        if (style == 2) return text + fill("require = {} or {}\n", {condition(unit, 1), condition(unit, 0)});
        const Measure limited = measure(unit, 1);
        const bool is_soft = style == 3 || random_.chance(0.25);
        text += limit(unit, limited, is_soft);
        return is_soft ? text + fmt::format("price = {}\n", price_of_miss(limited)) : text;
    }

private:
    /// An expression with the range in which it mostly lies.
    struct Measure {
        std::string text;
        bool is_duration;
        int low;
        int high;
    };

    /// The order in which a call's arguments are evaluated is the compiler's, but that of a list in braces is fixed.
    static std::string fill(std::string shape, std::initializer_list<std::string> parts) {
        std::size_t at = 0;
        for (const std::string& part : parts) {
            at = shape.find("{}", at);
            shape.replace(at, 2, part);
            at += part.size();
        }
        return shape;
    }

    template <class T>
    T any_of(const std::vector<T>& options) {
        return options[random_.between(0, static_cast<int>(options.size()) - 1)];
    }
    std::string pick(const std::vector<std::string>& options) { return any_of(options); }
    std::string number(int least, int most) { return std::to_string(random_.between(least, most)); }
    static std::string clock(int minutes) { return fmt::format("{:02}:{:02}", minutes / 60, minutes % 60); }
    std::string time() { return clock(30 * random_.between(0, 47)); }
    std::string airport() { return pick(instance_.airport_names); }
    std::string base() { return instance_.base_name(random_.between(0, instance_.base_count() - 1)); }

    static bool is_gap(Unit unit) { return unit == Unit::connection || unit == Unit::layover; }
    std::string leg_of(Unit unit) { return unit == Unit::leg ? "" : fmt::format("{}.", pick(language::ends_of(unit))); }

    std::string moment(Unit unit) {
        const bool has_report = unit == Unit::duty || unit == Unit::pairing;
        const std::string local = has_report && random_.chance(0.6)
                                      ? pick({"report", "release"})
                                      : fill("{}{}", {leg_of(unit), pick({"departure", "arrival"})});
        return fill(pick({"{}", "{}", "base_time({})", "utc({})"}), {local});
    }

    std::string time_condition(Unit unit) {
        const int from = 30 * random_.between(0, 47);
        const int until = (from + 30 * random_.between(4, 30)) % minutes_per_day;
        const int day = any_of(instance_.legs).departure / minutes_per_day;
        switch (random_.between(0, 4)) {
            case 0:
                return fill("{} {} {}", {moment(unit), pick({"<", "<=", ">", ">="}), time()});
            case 1:
                return fill("weekday({}) {}", {moment(unit), pick({"in (thu, sat)", "== fri", "!= thu", ">= sat"})});
            case 2:
                return fill("date({}) {} {}", {moment(unit), pick({"==", "<=", ">"}), format_date(day)});
            default:
                return fill("{} between {} and {}", {moment(unit), clock(from), clock(until)});
        }
    }

    std::string leg_condition(Unit unit) {
        const std::string leg = leg_of(unit);
        const std::string place = fill("{}{}", {leg, pick({"origin", "destination"})});
        return pick({fill("{}{}", {leg, pick({"operated", "deadhead", "role == deadhead", "etops", "cabin = wide"})}),
                     fill("{}{}", {leg, pick({"operated", "deadhead"})}),
                     fill("{} {} {}", {place, pick({"==", "!="}), pick({airport(), "base"})}),
                     fill("{} {} ({}, {})", {place, pick({"in", "not in"}), airport(), airport()}),
                     fill("{}.{}", {place, pick({"special", "region == base.region", "region == north"})}),
                     fill("{}id != \"{}\"", {leg, pick(instance_.leg_names)}),
                     fill("{}tail == {}", {leg, pick({"T0", "T1", "\"\""})}),
                     fill("{}fleet == \"{}\"", {leg, pick(instance_.fleet_names)})});
    }

    std::string gap_condition(Unit unit) {
        return pick({fill("airport == {}", {airport()}), "airport.special", "transfer", "before.tail == after.tail",
                     "before.origin == after.destination",
                     unit == Unit::connection ? "aircraft_change" : "not transfer"});
    }

    Unit part_of(Unit unit) {
        if (unit == Unit::duty) return any_of<Unit>({Unit::leg, Unit::leg, Unit::connection});
        if (unit == Unit::plan && random_.chance(0.25)) return Unit::pairing;
        return any_of<Unit>({Unit::leg, Unit::connection, Unit::duty, Unit::layover});
    }
    static std::string plural(Unit unit) { return language::plural_unit_names()[static_cast<std::size_t>(unit)]; }

    std::string condition(Unit unit, int depth) {
        const bool has_parts = language::lies_within(Unit::leg, unit);
        switch (random_.between(depth > 0 ? 0 : 2, 9)) {
            case 0:
                return fill("({} {} {})", {condition(unit, 0), pick({"and", "or"}), condition(unit, 0)});
            case 1: {
                if (!has_parts) return fill("not ({})", {condition(unit, 0)});
                const Unit part = part_of(unit);
                return fill("any({} where {})", {plural(part), condition(part, 0)});
            }
            case 2:
                return pick({fill("base == {}", {base()}), "base.special"});
            case 3:
                return time_condition(unit);
            case 4:
            case 5:
                return is_gap(unit) ? gap_condition(unit) : leg_condition(unit);
            case 6:
                return leg_condition(unit);
            default: {
                const Measure compared = measure(unit, depth);
                const std::string equal = compared.is_duration ? "<=" : pick({"==", "!="});
                return fill("{} {} {}", {compared.text, pick({"<", "<=", ">", ">=", equal}), constant(compared)});
            }
        }
    }

    Measure plain_measure(Unit unit) {
        switch (unit) {
            case Unit::leg:
                return any_of<Measure>({{"duration", true, 60, 200},
                                        {"block", true, 60, 200},
                                        {"credit", true, 40, 180},
                                        {"pax", false, 1, 4},
                                        {"buffer", true, 10, 40}});
            case Unit::connection:
                return any_of<Measure>({{"gap", true, 30, 200},
                                        {"gap", true, 30, 120},
                                        {"(before.duration + after.block)", true, 120, 350}});
            case Unit::layover:
                return any_of<Measure>({{"rest", true, 300, 1200},
                                        {"rest", true, 300, 1200},
                                        {"gap", true, 300, 1200},
                                        {"duty_before.span", true, 100, 500},
                                        {"duty_before.block", true, 60, 350},
                                        {"duty_before.credit", true, 60, 350},
                                        {pick({"duty_before.legs", "duty_before.landings"}), false, 1, 2},
                                        {"duty_before.deadheads", false, 0, 1}});
            case Unit::duty:
                return any_of<Measure>({{"span", true, 150, 600},
                                        {"block", true, 100, 400},
                                        {"credit", true, 100, 400},
                                        {"legs", false, 1, 3},
                                        {"landings", false, 1, 3},
                                        {"deadheads", false, 0, 1}});
            default:
                return any_of<Measure>({{"span", true, 300, 2500},
                                        {"block", true, 150, 700},
                                        {"credit", true, 150, 700},
                                        {"legs", false, 2, 5},
                                        {"landings", false, 1, 4},
                                        {"deadheads", false, 0, 2},
                                        {"duties", false, 1, 3},
                                        {"layovers", false, 0, 2},
                                        {"days", false, 1, 2}});
        }
    }

    Measure aggregate(Unit unit, int depth) {
        const Unit part = part_of(unit);
        const std::string filter = fill(" where {}", {condition(part, depth)});
        if (random_.chance(0.6)) return {fill("count({}{})", {plural(part), filter}), false, 0, 2};
        const Measure amount = plain_measure(part);
        return {fill("sum({} over {}{})", {amount.text, plural(part), pick({"", filter})}), amount.is_duration,
                amount.low, 2 * amount.high};
    }

    Measure measure(Unit unit, int depth) {
        if (depth > 0 && language::lies_within(Unit::leg, unit) && random_.chance(0.5))
            return aggregate(unit, random_.chance(0.2) ? 1 : 0);
        Measure plain = plain_measure(unit);
        if (depth > 0 && random_.chance(0.15)) {
            plain.text =
                pick({fill("{}({}, {})", {pick({"min", "max"}), plain.text, constant(plain)}),
                      fill("{} * 3 / 2", {plain.text}), fill("if({}, {}, 0)", {condition(unit, 0), plain.text})});
        }
        return plain;
    }

    std::string constant(const Measure& of) {
        if (!of.is_duration) return number(of.low, of.high);
        const int minutes = 10 * random_.between(of.low / 10, of.high / 10);
        return random_.chance(0.5) ? clock(minutes) : fmt::format("{} min", minutes);
    }

    std::string bound(Unit unit, const Measure& limited) {
        if (random_.chance(0.7)) return constant(limited);
        if (limited.text == "rest") return pick({"1.5 * duty_before.span", "2 * duty_before.block + 1 h"});
        if (unit == Unit::connection && limited.is_duration) return fill("{} + before.buffer", {constant(limited)});
        return fill("if {} then {} else {}", {condition(unit, 0), constant(limited), constant(limited)});
    }

    std::string limit(Unit unit, const Measure& limited, bool is_soft) {
        const bool is_minimum = random_.chance(is_gap(unit) ? 0.6 : 0.3);
        const bool is_strict = !is_soft && random_.chance(0.2);
        if (random_.chance(0.25))
            return fill("forbid = {} {}{} {}\n",
                        {limited.text, is_minimum ? "<" : ">", is_strict ? "=" : "", bound(unit, limited)});
        return fill("require = {} {}{} {}\n",
                    {limited.text, is_minimum ? ">" : "<", is_strict ? "" : "=", bound(unit, limited)});
    }

    std::string price_of_miss(const Measure& limited) {
        if (!limited.is_duration) return number(20, 600);
        return pick({fill("{} per minute", {number(1, 4)}), fill("{} per hour", {number(10, 200)})});
    }

    std::string price(Unit unit) {
        if (random_.chance(0.5)) return number(20, 600);
        const Measure paid = measure(unit, 1);
        const std::string amount = pick({paid.text, fill("max(0, {} - {})", {paid.text, constant(paid)})});
        return fill("{} * ({})", {price_of_miss(paid), amount});
    }

    std::string plan_limit() {
        Measure sum = random_.chance(0.2) ? Measure{pick({"deadheads", "layovers", "duties", "pairings"}), false, 0, 3}
                                          : aggregate(Unit::plan, 0);
        const std::string text = fill("require = {} <= {}\n", {sum.text, constant(sum)});
        return random_.chance(0.5) ? text : text + fmt::format("price = {}\n", price_of_miss(sum));
    }

    const Instance& instance_;
    Random& random_;
};

std::vector<std::string> random_cells(Random& random, std::size_t count, const std::vector<std::string>& options) {
    std::vector<std::string> cells(count);
    for (std::string& cell : cells) cell = options[random.between(0, static_cast<int>(options.size()) - 1)];
    return cells;
}

}  // namespace

std::vector<std::string> set_house_rules(Instance& instance, std::string_view text, const TextColumns& flight_columns,
                                         const TextColumns& airport_columns) {
    std::vector<std::string> warnings;
    Reading reading;
    reading.warn = [&](const std::string& warning) { warnings.push_back(warning); };
    const WrittenRules written = parse_rules_file("rules.ini", text, reading);
    const CsvTable flights = table_of("flights.csv", instance.leg_names, flight_columns);
    const CsvTable airports = table_of("airports.csv", instance.airport_names, airport_columns);
    const language::SourceTables tables{source_of(flights, instance.legs.size()),
                                        source_of(airports, instance.airport_names.size())};
    instance.house = language::compile_rules(written.house_rules, written.file, instance, tables, reading).house;
    return warnings;
}

std::string add_random_house_rules(Instance& instance, Random& random) {
    const std::size_t legs = instance.legs.size();
    const std::size_t airports = instance.airport_names.size();
    const TextColumns flight_columns{{"etops", random_cells(random, legs, {"yes", "no", ""})},
                                     {"cabin", random_cells(random, legs, {"wide", "narrow"})},
                                     {"pax", random_cells(random, legs, {"1", "2", "2.5", "4", "5"})},
                                     {"buffer", random_cells(random, legs, {"0:10", "0:30", "0:45"})}};
    const TextColumns airport_columns{{"special", random_cells(random, airports, {"yes", "no"})},
                                      {"region", random_cells(random, airports, {"north", "south"})}};
    RuleWriter writer(instance, random);
    std::string text;
    for (int left = random.between(1, 3); left > 0; --left) text += writer.rule(left);
    set_house_rules(instance, text, flight_columns, airport_columns);
    return text;
}

}  // namespace crewpair
