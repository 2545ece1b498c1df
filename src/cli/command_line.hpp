#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace crewpair {

/// The options of one command, each declared once with its help and range. A target's value at that time is its
/// default. Boost.Program_options is behind it.
class CommandLine {
public:
    /// `synopsis` follows "usage: crewpair ".
    explicit CommandLine(std::string synopsis) : synopsis_(std::move(synopsis)) {}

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
    /// `assign` takes the value, and may throw InputError. Without a placeholder it is a flag.
    void custom(std::string name, std::string placeholder, std::string help,
                std::function<void(const std::string&)> assign);

    /// Fills the targets. False if it printed the help instead. Throws InputError.
    [[nodiscard]] bool parse(const std::vector<std::string>& arguments);
    /// After parse(); or during it, for an option that was declared earlier.
    [[nodiscard]] bool given(const std::string& name) const;
    /// After parse(): what was given, and the defaults of the other numbers and choices.
    [[nodiscard]] std::map<std::string, std::string> values() const;

private:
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
        /// The default until parse(), if there is one.
        std::string value = {};
    };

    void take(Option& option, const std::vector<std::string>& words) const;
    [[noreturn]] void refuse(const std::string& cause) const;

    std::string synopsis_;
    std::vector<Option> options_;
};

}  // namespace crewpair
