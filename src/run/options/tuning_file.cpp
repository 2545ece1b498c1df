#include "run/options/tuning_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "io/text/input_error.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"

namespace crewpair {
namespace {

/// A value lies within this factor of the usual one. That all but turns a device off, and never divides by zero.
constexpr double widest_tuning_factor = 1000;

class TuningReader {
public:
    explicit TuningReader(std::filesystem::path file) : file_(std::move(file)) {}

    Tuning read() {
        const std::string text = read_text(file_);
        for (const std::string_view whole_line : split(text, '\n')) {
            ++line_;
            const std::string_view line = trim(whole_line.substr(0, whole_line.find_first_of("#;\r")));
            if (line.starts_with('[') && line.ends_with(']')) {
                enter_group(trim(line.substr(1, line.size() - 2)));
            } else if (!line.empty()) {
                take_value(line);
            }
        }
        return tuning_;
    }

private:
    void enter_group(std::string_view group) {
        std::vector<std::string> groups;
        for (const TuningConstant& constant : tuning_constants()) groups.push_back(constant.group);
        if (std::ranges::count(groups, group) == 0)
            refuse(fmt::format("there is no group [{}]{}", group, did_you_mean(group, groups)));
        group_ = group;
    }

    void take_value(std::string_view line) {
        const auto sides = split(line, '=');
        if (sides.size() != 2 || group_.empty()) refuse("expected a [Group], and under it lines of name = value");
        const TuningConstant& constant = find(trim(sides[0]));
        if (!seen_.insert(constant.key()).second) refuse(constant.name + " is given twice");
        const double near = constant.usual / widest_tuning_factor;
        const double far = constant.usual * widest_tuning_factor;
        const double least = constant.is_whole ? std::ceil(std::min(near, far)) : std::min(near, far);
        const double most = std::max(near, far);
        const auto value = parse_number(trim(sides[1]));
        if (!value || !(*value >= least && *value <= most) || (constant.is_whole && *value != std::floor(*value))) {
            refuse(fmt::format("{} must be a {}number from {:g} to {:g}, not '{}'", constant.name,
                               constant.is_whole ? "whole " : "", least, most, trim(sides[1])));
        }
        if (*value != constant.usual) tuning_[constant.key()] = *value;
    }

    [[nodiscard]] const TuningConstant& find(std::string_view name) const {
        std::vector<std::string> names;
        for (const TuningConstant& constant : tuning_constants()) {
            if (constant.group != group_) continue;
            if (constant.name == name) return constant;
            names.push_back(constant.name);
        }
        refuse(fmt::format("[{}] has no '{}'{}", group_, name, did_you_mean(name, names)));
    }

    [[noreturn]] void refuse(const std::string& cause) const { throw InputError(file_, line_, cause); }

    std::filesystem::path file_;
    int line_ = 0;
    std::string group_;
    std::set<std::string> seen_;
    Tuning tuning_;
};

}  // namespace

Tuning read_tuning(const std::filesystem::path& file) {
    return TuningReader(file).read();
}

std::string format_usual_tuning() {
    std::string text =
        "# For solve --tuning. Any release may rename or drop these; the structs in the source explain them.\n";
    std::string group;
    for (const TuningConstant& constant : tuning_constants()) {
        if (std::exchange(group, constant.group) != constant.group) text += fmt::format("\n[{}]\n", group);
        text += fmt::format("{} = {}\n", constant.name, constant.usual);
    }
    return text;
}

}  // namespace crewpair
