#pragma once

#include <array>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "model/instance.hpp"

namespace crewpair {

/// The fee for what a rule does not allow.
inline constexpr Cost forbidden = infinity;

/// The beginning of a pairing, up to and with the leg `last`.
struct Trip {
    BaseId base = 0;
    int duty_legs = 0;
    const Leg* first = nullptr;
    const Leg* duty_first = nullptr;
    const Leg* last = nullptr;
};

/// Facts that narrow the search before it starts. Each must hold for every legal pairing.
struct Outline {
    /// From a duty's first departure to its last arrival.
    Minutes longest_duty = std::numeric_limits<Minutes>::max();
    /// What the rules can charge together for one leg, at most.
    Cost largest_fee = 0;
    /// Whether a legal pairing stays legal when it rides any of the legs that it operates.
    bool riding_is_safe = true;
};

/// How a trip waits at an airport, and how closely it is compared with the others there.
struct Wait {
    bool resting = false;
    /// If false, the comparison may overlook what seldom matters.
    bool exact = true;
};

/// What two trips that wait at one airport are compared by.
class Marks {
public:
    static constexpr int capacity = 60;
    static constexpr int most = (1 << 20) - 1;
    using Kind = std::array<int, 8>;

    void clear() {
        count_ = kinds_ = 0;
        kind_ = {};
    }
    /// A number from 0 to `most`, of which less is better.
    void add(int mark) { values_.at(count_++) = mark; }
    /// For what is neither better nor worse, and only equals itself.
    void add_kind(int kind) { kind_.at(kinds_++) = kind; }

    [[nodiscard]] std::span<const int> values() const { return {values_.data(), count_}; }
    [[nodiscard]] const Kind& kind() const { return kind_; }

private:
    std::array<int, capacity> values_{};
    std::size_t count_ = 0;
    Kind kind_{};
    std::size_t kinds_ = 0;
};

/// A rule that is no plain limit of Rules, as pricing sees it; docs/adding-a-rule.md walks through one. A rule may
/// forbid or charge, and never reward. It overrides only what it needs.
class Rule {
public:
    virtual ~Rule() = default;

    /// The fee for taking `to` next after `from`, whatever came before. Heuristic pricing looks ahead with it.
    [[nodiscard]] virtual Cost gap_fee(const Leg& /*from*/, const Leg& /*to*/, bool /*rests*/) const { return 0; }
    /// Whether a duty may last from `first` to this arrival with so many legs. If so, any shorter one with fewer may.
    [[nodiscard]] virtual bool allows_duty(const Leg& /*first*/, Minutes /*arrival*/, int /*legs*/) const {
        return true;
    }
    /// How many numbers it keeps for each trip. They start at zero.
    [[nodiscard]] virtual int counter_count() const { return 0; }
    /// The fee for all else. `after` is `before` with one more leg.
    [[nodiscard]] virtual Cost take(const Trip& /*before*/, const Trip& /*after*/, bool /*operated*/,
                                    std::span<int> /*counters*/) const {
        return 0;
    }

    /// Adds what the rule's later verdicts on a waiting trip depend on: as many marks for every trip that waits in
    /// the same way. Dominance has these covered already: a later start of the duty, and fewer legs in it.
    virtual void mark(const Trip& /*trip*/, Wait /*wait*/, std::span<const int> /*counters*/, Marks& /*marks*/) const {}
    virtual void outline(Outline& /*outline*/) const {}
};

/// A key of a rules file. Its value is in ExtraRules::numbers, if the file has it.
struct RuleKey {
    std::string_view name;
    double least;
    double most;
    bool is_whole_number = true;
    /// A key that must be given with this one.
    std::string_view needs = {};
};

/// What the registry knows of a rule.
struct RuleType {
    std::vector<RuleKey> keys;
    /// Called if the rules have one of its keys, or its table.
    std::unique_ptr<Rule> (*make)(const Instance&, const Rules&);
    /// The name of a section whose rows are times of day with limits in minutes, which may not rise along a row.
    std::string_view table = {};
};

template <class Concrete>
std::unique_ptr<Rule> make_rule(const Instance& instance, const Rules& rules) {
    return std::make_unique<Concrete>(instance, rules);
}

/// Minutes since the day before the instance's first departure, which fit a mark.
[[nodiscard]] inline Minutes since_start(const Instance& instance, Minutes time) {
    return time - instance.legs.front().departure + minutes_per_day;
}

}  // namespace crewpair
