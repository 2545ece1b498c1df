#include "io/language/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "io/language/forms.hpp"

namespace crewpair::language {
namespace {

using Attributes = std::vector<Attribute>;
using End = Expression::End;
using Event = Expression::Event;

Attribute moment(std::string name, Event event, End end = End::first) {
    return {std::move(name), Type::time, {.kind = Kind::time_of_day, .end = end, .event = event}};
}

Attribute airport(std::string name, Expression::Place place) {
    const NameSource names = place == Expression::Place::base ? NameSource::base : NameSource::airport;
    return {std::move(name), Type::name, {.kind = Kind::airport_column, .place = place}, names};
}

Expression block_time() {
    return chosen(Expression::of(Kind::operated), Expression::of(Kind::duration), Expression::number(0));
}

Attributes leg_attributes() {
    const Expression operated = Expression::of(Kind::operated);
    const Expression column = Expression::of(Kind::leg_column);
    return {{"operated", Type::condition, operated},
            {"deadhead", Type::condition, negated(operated)},
            {"role", Type::role, operated},
            airport("origin", Expression::Place::origin),
            airport("destination", Expression::Place::destination),
            moment("departure", Event::departure),
            moment("arrival", Event::arrival),
            {"duration", Type::duration, Expression::of(Kind::duration)},
            {"block", Type::duration, block_time()},
            {"credit", Type::duration, Expression::of(Kind::credit)},
            {"fleet", Type::name, column, NameSource::fleet},
            {"tail", Type::name, column, NameSource::tail},
            {"id", Type::name, column, NameSource::id}};
}

Attributes gap_attributes(Unit unit) {
    Attributes all{airport("airport", Expression::Place::destination),
                   {"gap", Type::duration, Expression::of(Kind::gap)},
                   {"transfer", Type::condition, Expression::of(Kind::transfer)}};
    if (unit == Unit::connection) {
        all.push_back({"aircraft_change", Type::condition, Expression::of(Kind::aircraft_change)});
    } else {
        all.push_back({"rest", Type::duration, Expression::of(Kind::rest)});
    }
    return all;
}

/// Of a duty, a pairing or the plan.
Attributes stretch_attributes(Unit unit) {
    const Expression operated = Expression::of(Kind::operated);
    Attributes all{{"block", Type::duration, Expression::sum_over(Unit::leg, block_time())},
                   {"credit", Type::duration, Expression::sum_over(Unit::leg, Expression::of(Kind::credit))},
                   {"landings", Type::number, Expression::sum_over(Unit::leg, operated)},
                   {"deadheads", Type::number, Expression::sum_over(Unit::leg, negated(operated))}};
    for (std::size_t i = 0; i < plural_unit_names().size(); ++i) {
        const auto part = static_cast<Unit>(i);
        if (lies_within(part, unit))
            all.push_back({plural_unit_names()[i], Type::number, Expression::sum_over(part, Expression::number(1))});
    }
    if (unit == Unit::plan) return all;
    all.push_back({"span", Type::duration, Expression::of(Kind::span)});
    all.push_back(moment("report", Event::report));
    all.push_back(moment("release", Event::release, End::last));
    if (unit == Unit::pairing) all.push_back({"days", Type::number, Expression::of(Kind::days)});
    return all;
}

Attributes with_base(Attributes attributes) {
    attributes.push_back(airport("base", Expression::Place::base));
    return attributes;
}

struct Word {
    std::string_view text;
    Type type;
    double value;
};

constexpr auto valued_words = std::to_array<Word>({
    {"yes", Type::condition, 1},     {"no", Type::condition, 0},     {"true", Type::condition, 1},
    {"false", Type::condition, 0},   {"y", Type::condition, 1},      {"n", Type::condition, 0},
    {"x", Type::condition, 1},       {"1", Type::condition, 1},      {"0", Type::condition, 0},
    {"operate", Type::role, 1},      {"operated", Type::role, 1},    {"deadhead", Type::role, 0},
    {"mon", Type::weekday, 0},       {"tue", Type::weekday, 1},      {"wed", Type::weekday, 2},
    {"thu", Type::weekday, 3},       {"fri", Type::weekday, 4},      {"sat", Type::weekday, 5},
    {"sun", Type::weekday, 6},       {"monday", Type::weekday, 0},   {"tuesday", Type::weekday, 1},
    {"wednesday", Type::weekday, 2}, {"thursday", Type::weekday, 3}, {"friday", Type::weekday, 4},
    {"saturday", Type::weekday, 5},  {"sunday", Type::weekday, 6},
});

}  // namespace

const std::vector<std::string>& unit_names() {
    static const std::vector<std::string> names{"leg", "connection", "duty", "layover", "pairing", "plan"};
    return names;
}

const std::vector<std::string>& plural_unit_names() {
    static const std::vector<std::string> names{"legs", "connections", "duties", "layovers", "pairings"};
    return names;
}

bool lies_within(Unit inner, Unit outer) {
    return inner < outer && (outer == Unit::duty || outer >= Unit::pairing);
}

const std::vector<Attribute>& attributes_of(Unit unit) {
    static const std::array by_unit{with_base(leg_attributes()),
                                    with_base(gap_attributes(Unit::connection)),
                                    with_base(stretch_attributes(Unit::duty)),
                                    with_base(gap_attributes(Unit::layover)),
                                    with_base(stretch_attributes(Unit::pairing)),
                                    stretch_attributes(Unit::plan)};
    return by_unit[static_cast<std::size_t>(unit)];
}

const Attribute* find_attribute(Unit unit, std::string_view name) {
    const Attributes& all = attributes_of(unit);
    const auto found = std::find_if(all.begin(), all.end(), [&](const Attribute& one) { return one.name == name; });
    return found == all.end() ? nullptr : &*found;
}

std::vector<std::string> ends_of(Unit unit) {
    if (unit == Unit::connection || unit == Unit::layover) return {"before", "after"};
    if (unit == Unit::duty || unit == Unit::pairing) return {"first", "last"};
    return {};
}

std::optional<double> value_of_word(std::string_view word, Type type) {
    for (const Word& known : valued_words) {
        if (known.type == type && known.text == word) return known.value;
    }
    return std::nullopt;
}

std::vector<std::string> words_of(Type type) {
    std::vector<std::string> words;
    for (const Word& known : valued_words) {
        if (known.type == type) words.emplace_back(known.text);
    }
    return words;
}

}  // namespace crewpair::language
