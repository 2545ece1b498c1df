#pragma once

#include <functional>
#include <map>
#include <string>

namespace crewpair {

/// Passes on the first few warnings of each kind, and at its end how many more there were. Warnings are of one kind if
/// they differ only in numbers, in quoted names and in a suggestion.
class WarningLimit {
public:
    explicit WarningLimit(std::function<void(const std::string&)> show) : show_(std::move(show)) {}
    ~WarningLimit();
    WarningLimit(const WarningLimit&) = delete;
    WarningLimit& operator=(const WarningLimit&) = delete;

    void warn(const std::string& text);

private:
    struct Kind {
        std::size_t count = 0;
        std::string last;
    };

    std::function<void(const std::string&)> show_;
    std::map<std::string, Kind> kinds_;
};

/// A function that passes warnings through a limit of its own, which ends with the last copy.
[[nodiscard]] std::function<void(const std::string&)> limited(std::function<void(const std::string&)> show);

/// On standard error.
void print_warning(const std::string& text);

}  // namespace crewpair
