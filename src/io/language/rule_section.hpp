#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/language/syntax.hpp"
#include "model/expression.hpp"

namespace crewpair::language {

/// A section [rule NAME] whose syntax is sound. What its words mean is settled once the schedule is read.
struct WrittenRule {
    std::string name;
    Position at;
    Unit unit = Unit::leg;
    std::optional<Syntax> when = {};
    /// That of `require`, or the negation of that of `forbid`.
    std::optional<Syntax> requirement = {};
    std::optional<Syntax> price = {};
};

/// Takes the lines of one section in turn. Its functions throw Fault.
class RuleSection {
public:
    RuleSection(std::string_view name, Position at) : rule_{std::string(name), at} {}

    /// The name must be well formed, and be neither built in nor that of an `earlier` rule.
    void check_name(std::span<const WrittenRule> earlier) const;
    /// The line is whole, with its indentation and any comment, and is not blank.
    void read(std::string_view line, int number);
    /// After a faulty line the rule has only its name, so that one slip gives one message.
    [[nodiscard]] WrittenRule finish() &&;

private:
    struct Entry {
        Position at;
        std::vector<Token> tokens = {};
    };

    void read_line(std::string_view line, int number);
    [[nodiscard]] std::optional<Syntax> value_under(const std::string& key);

    WrittenRule rule_;
    std::map<std::string, Entry> entries_;
    /// The key that a line goes on with if it is indented further. Empty if that key was refused.
    std::string open_key_;
    std::size_t open_indent_ = std::string_view::npos;
    bool is_faulty_ = false;
};

}  // namespace crewpair::language
