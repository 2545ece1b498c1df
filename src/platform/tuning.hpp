#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

// The constants that steer the search, and that can be set without a rebuild. None may decide what is legal or proven.
namespace crewpair {

struct TuningConstant {
    /// The name of its struct.
    std::string group;
    std::string name;
    bool is_whole = false;
    /// As in the source.
    double usual = 0;
    double value = 0;
    std::function<void(double)> store;

    [[nodiscard]] std::string key() const { return group + "." + name; }
};

/// By TuningConstant::key: the values that differ from the usual ones.
using Tuning = std::map<std::string, double>;

/// By group, and then as in the source.
[[nodiscard]] const std::vector<TuningConstant>& tuning_constants();
[[nodiscard]] Tuning current_tuning();

/// While it lives, the whole process has this tuning. No search may be under way when it begins or ends.
class TuningScope {
public:
    explicit TuningScope(const Tuning& tuning);
    ~TuningScope();
    TuningScope(const TuningScope&) = delete;
    TuningScope& operator=(const TuningScope&) = delete;

private:
    std::vector<double> before_;
};

namespace tuning_detail {

/// It gives them the `names`, which have commas between them.
void add_group(std::string_view group, std::string_view names, std::vector<TuningConstant> constants);

template <class Member>
struct AnyValue {
    template <class Value>
    operator Value() const;  // NOLINT(google-explicit-constructor)
};

template <class Group, class... Members>
void enrol(std::string_view group, std::string_view names, Members&... members) {
    static_assert(
        !requires {
            Group{AnyValue<Members>()..., AnyValue<void>()};
        },
        "a member is not listed");
    add_group(group, names,
              {{"", "", !std::is_floating_point_v<Members>, static_cast<double>(members), static_cast<double>(members),
                [&members](double value) { members = static_cast<Members>(value); }}...});
}

}  // namespace tuning_detail
}  // namespace crewpair

/// Defines `object`, a `Group` of numbers that a TuningScope can set. The further arguments name all of its members.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define CREWPAIR_TUNING(Group, object, ...)                                                               \
    struct Enrolled##Group : Group {                                                                      \
        Enrolled##Group() { ::crewpair::tuning_detail::enrol<Group>(#Group, #__VA_ARGS__, __VA_ARGS__); } \
    } enrolled_##object;                                                                                  \
    const Group& object = enrolled_##object
// NOLINTEND(bugprone-macro-parentheses)
