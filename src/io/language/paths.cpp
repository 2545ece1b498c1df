#include "io/language/paths.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/language/forms.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"

namespace crewpair::language {
namespace {

using Parts = std::span<const Syntax>;

constexpr std::string_view duty_before_word = "duty_before";
const std::vector<std::string> duty_before_attributes{"span", "block", "credit", "legs", "landings", "deadheads"};

/// Empty for column("Header"), which is never an attribute.
std::string word_in(const Syntax& part) {
    return part.form == Syntax::Form::word ? to_lower(part.text) : "";
}

/// What a path may begin with, but for columns.
std::vector<std::string> words_in(Unit scope) {
    std::vector<std::string> words;
    for (const Attribute& attribute : attributes_of(scope)) words.push_back(attribute.name);
    for (const std::string& end : ends_of(scope)) words.push_back(end);
    if (scope == Unit::layover) words.emplace_back(duty_before_word);
    return words;
}

bool is_leg_word(const std::string& word, const Columns& columns) {
    const auto headers = columns.headers(false);
    return find_attribute(Unit::leg, word) != nullptr ||
           std::any_of(headers.begin(), headers.end(),
                       [&](const auto& one) { return simplify(one) == simplify(word); });
}

/// For a word that means something elsewhere.
std::string advice_on_scope(const std::string& word, Unit scope, const Columns& columns) {
    if (scope != Unit::leg && is_leg_word(word, columns)) {
        const auto ends = ends_of(scope);
        if (ends.empty()) return "; use it within an aggregate, such as count(legs where ...)";
        return fmt::format("; it is a leg's, so write {1}.{0} or {2}.{0}{3}", word, ends[0], ends[1],
                           lies_within(Unit::leg, scope) ? ", or use it within count(legs where ...)" : "");
    }
    std::vector<std::string> owners;
    for (std::size_t i = 0; i < unit_names().size(); ++i) {
        const auto words = words_in(static_cast<Unit>(i));
        if (std::count(words.begin(), words.end(), word) > 0) owners.push_back(unit_names()[i]);
    }
    if (owners.empty()) return "";
    return fmt::format("; it belongs to a {}, and a {} has {}", fmt::join(owners, " or a "), name_of(scope),
                       fmt::join(words_in(scope), ", "));
}

std::string advice_on_airport_column(const std::string& word, Unit scope, const Columns& columns) {
    const auto headers = columns.headers(true);
    if (std::none_of(headers.begin(), headers.end(), [&](const auto& one) { return simplify(one) == simplify(word); }))
        return "";
    const bool is_gap = find_attribute(scope, "airport") != nullptr;
    return fmt::format("; it is a column of the airports, so write {}.{} or the like",
                       scope == Unit::leg ? "destination" : (is_gap ? "airport" : "base"), shorten(word));
}

Fault unknown_part(const Syntax& part, Unit scope, const Columns& columns) {
    const std::string word = to_lower(part.text);
    std::vector<std::string> candidates = words_in(scope);
    std::string listing = fmt::format("; it has {}", fmt::join(candidates, ", "));
    if (scope == Unit::leg) {
        const auto headers = columns.headers(false);
        candidates.insert(candidates.end(), headers.begin(), headers.end());
        const SourceTable& flights = columns.source(false);
        listing += flights.table == nullptr ? fmt::format(", and {}", flights.absence)
                                            : fmt::format(" and the columns of {}", flights.table->file().string());
    }
    std::string advice = advice_on_scope(word, scope, columns);
    if (advice.empty()) advice = advice_on_airport_column(word, scope, columns);
    if (advice.empty()) advice = did_you_mean(word, candidates, listing);
    return {part.at, fmt::format("a {} has no '{}'{}", name_of(scope), shorten(part.text), advice)};
}

void move_to_last_leg(Expression& expression) {
    if (expression.is_fact()) expression.end = Expression::End::last;
    for (Expression& operand : expression.operands) move_to_last_leg(operand);
}

class PathResolver {
public:
    PathResolver(const Syntax& path, Unit scope, Columns& columns) : path_(path), scope_(scope), columns_(columns) {}

    [[nodiscard]] Value resolve() const {
        const Parts parts = path_.operands;
        const std::string head = word_in(parts[0]);
        const auto ends = ends_of(scope_);
        if (std::count(ends.begin(), ends.end(), head) > 0) return of_end(parts, head == ends[1]);
        if (scope_ == Unit::layover && head == duty_before_word) return of_duty_before(parts);
        if (auto value = of_unit(scope_, parts)) return std::move(*value);
        if (!path_.is_bare()) throw unknown_part(parts[0], scope_, columns_);
        return {Type::word, {}, &path_, scope_};
    }

private:
    static void require_end(Parts parts, std::size_t used) {
        if (parts.size() <= used) return;
        throw Fault(parts[used].at, fmt::format("'{}' has no parts, so '.{}' cannot follow it",
                                                shorten(parts[used - 1].text), shorten(parts[used].text)));
    }

    [[nodiscard]] Value of_end(Parts parts, bool is_last) const {
        if (parts.size() == 1)
            throw Fault(path_.at, fmt::format("'{0}' is a leg; name something of it, as in {0}.origin", parts[0].text));
        auto value = of_unit(Unit::leg, parts.subspan(1));
        if (!value) throw unknown_part(parts[1], Unit::leg, columns_);
        if (is_last) move_to_last_leg(value->expression);
        return std::move(*value);
    }

    [[nodiscard]] Value of_duty_before(Parts parts) const {
        const auto& known = duty_before_attributes;
        const std::string word = parts.size() > 1 ? word_in(parts[1]) : "";
        if (std::count(known.begin(), known.end(), word) == 0) {
            throw Fault(parts[parts.size() > 1 ? 1 : 0].at,
                        fmt::format("'{}' takes a dot and one of {}{}", duty_before_word, fmt::join(known, ", "),
                                    did_you_mean(word, known)));
        }
        require_end(parts, 2);
        const Attribute& attribute = *find_attribute(Unit::duty, word);
        return {attribute.type, Expression::of(Kind::of_duty_before, {attribute.expression}), &path_, scope_};
    }

    [[nodiscard]] std::optional<Value> of_unit(Unit unit, Parts parts) const {
        if (const Attribute* attribute = find_attribute(unit, word_in(parts[0]))) {
            if (attribute->expression.kind == Kind::airport_column && parts.size() > 1)
                return of_airport(attribute->expression, parts);
            require_end(parts, 1);
            Column* names = attribute->names == NameSource::none ? nullptr : &columns_.names_of(attribute->names);
            return Value{attribute->type, attribute->expression, &path_, scope_, names};
        }
        Column* column = unit == Unit::leg ? columns_.find(false, parts[0].text, parts[0].at) : nullptr;
        if (column == nullptr) return std::nullopt;
        require_end(parts, 1);
        return Value{column->type, Expression::of(Kind::leg_column), &path_, scope_, column};
    }

    [[nodiscard]] Value of_airport(const Expression& airport, Parts parts) const {
        const Syntax& header = parts[1];
        Column* column = columns_.find(true, header.text, header.at);
        if (column == nullptr) {
            const SourceTable& source = columns_.source(true);
            if (source.table == nullptr) {
                throw Fault(header.at, fmt::format("'{}' would be a column of the airports, but {}",
                                                   shorten(header.text), source.absence));
            }
            throw Fault(header.at,
                        fmt::format("{} has no column '{}'{}", source.table->file().string(), shorten(header.text),
                                    did_you_mean(header.text, columns_.headers(true))));
        }
        require_end(parts, 2);
        return {column->type, airport, &path_, scope_, column};
    }

    const Syntax& path_;
    Unit scope_;
    Columns& columns_;
};

}  // namespace

Value resolve_path(const Syntax& path, Unit scope, Columns& columns) {
    return PathResolver(path, scope, columns).resolve();
}

Fault unknown_word(const Syntax& path, Unit scope, const Columns& columns) {
    return unknown_part(path.operands[0], scope, columns);
}

bool resembles_attribute(const std::string& word, Unit scope, const Columns& columns) {
    // A code in capitals is a name, however near IAD is to id.
    if (std::none_of(word.begin(), word.end(), [](char c) { return c >= 'a' && c <= 'z'; })) return false;
    constexpr std::size_t code_length = 3;
    std::vector<std::string> candidates{"base"};
    if (word.size() > code_length) {
        candidates.insert(candidates.end(), {"origin", "destination", "airport", "fleet", "tail"});
        const auto headers = scope == Unit::leg ? columns.headers(false) : std::vector<std::string>();
        candidates.insert(candidates.end(), headers.begin(), headers.end());
    }
    return nearest_word(word, candidates) || is_leg_word(to_lower(word), columns);
}

}  // namespace crewpair::language
