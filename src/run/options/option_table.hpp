#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/text/input_error.hpp"

namespace crewpair {

/// An option that is unknown, missing or out of its range.
class OptionError : public InputError {
public:
    using InputError::InputError;
};

/// By an option's name, without dashes. Most take one word, which for a flag is "true" or "false".
using OptionWords = std::map<std::string, std::vector<std::string>>;
using Warn = std::function<void(const std::string&)>;

/// The options of one task, each declared once with its help and range, for the command and the library alike. A
/// target's value at that time is its default.
class OptionTable {
public:
    struct Option {
        std::string name;
        /// Empty for a flag.
        std::string placeholder;
        std::string help;
        std::function<void(const std::string&)> assign;
        bool is_required = false;
        bool is_positional = false;
        bool is_given = false;
        bool takes_pairs = false;
        /// The default until assign(), if there is one.
        std::string value = {};
    };

    explicit OptionTable(Warn warn) : warn_(std::move(warn)) {}

    void positional(const std::string& name, std::filesystem::path& target);
    void required(std::string name, std::string placeholder, std::filesystem::path& target, std::string help);
    void optional(std::string name, std::string placeholder, std::optional<std::filesystem::path>& target,
                  std::string help);
    void flag(std::string name, bool& target, std::string help);
    /// Defined for int, std::uint64_t and double. With the placeholder SECONDS or PERCENT, the value may have a unit.
    template <class Number>
    void number(std::string name, std::string placeholder, Number& target, Number least, Number most, std::string help);
    void choice(std::string name, std::string& target, std::vector<std::string> choices, const std::string& help);
    /// A required option that takes two values, and may be repeated.
    void pairs(std::string name, std::string placeholder, std::vector<std::pair<std::string, std::string>>& target,
               std::string help);
    void text(std::string name, std::string placeholder, std::optional<std::string>& target, std::string help);
    /// `assign` takes the value, and may throw InputError.
    void custom(std::string name, std::string placeholder, std::string help,
                std::function<void(const std::string&)> assign);
    /// For an option that only some doors need.
    void require(const std::string& name);

    /// Fills the targets, in the order of their declarations. Throws InputError.
    void assign(const OptionWords& words);
    /// After assign(). A flag that is false is not given.
    [[nodiscard]] bool given(const std::string& name) const;
    /// After assign(): what was given, and the defaults of the other numbers and choices.
    [[nodiscard]] std::map<std::string, std::string> values() const;

    [[nodiscard]] const std::vector<Option>& options() const { return options_; }
    /// Such as "; did you mean '--gap'?", for a flag that it lacks.
    [[nodiscard]] std::string suggest_for(std::string_view flag) const;
    /// Where the task's warnings go.
    [[nodiscard]] const Warn& warn() const { return warn_; }

private:
    std::vector<Option> options_;
    Warn warn_;
};

}  // namespace crewpair
