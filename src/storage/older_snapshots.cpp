#include "storage/older_snapshots.hpp"

#include <algorithm>

#include "checker/checker.hpp"
#include "io/text/text.hpp"
#include "model/keyed_rules.hpp"

namespace crewpair {
namespace {

constexpr int first_format_with_true_clocks = 3;
constexpr const char* clock_changes = "instance/clocks/change_at";

/// Takes the file's array for the expected one, if both have it. Returns whether they differed.
template <class T>
bool take_as_stored(const Hdf5File& file, const std::string& path, ArrayTree& expected) {
    if (!file.has(path) || !expected.has(path)) return false;
    const std::string before = expected.checksum();
    expected.put(path, file.get<T>(path));
    return expected.checksum() != before;
}

bool reads_clock_at_report_or_release(const Expression& node) {
    const bool is_such = node.event == Expression::Event::report || node.event == Expression::Event::release;
    return (is_such && node.clock == Expression::Clock::local) ||
           std::ranges::any_of(node.operands, reads_clock_at_report_or_release);
}

bool misread_changing_clocks(const Instance& instance, const Rules& rules) {
    const auto reads = [](const std::optional<Expression>& part) {
        return part && reads_clock_at_report_or_release(*part);
    };
    const auto rule_reads = [&](const HouseRule& rule) {
        return reads(rule.when) || reads(rule.requirement) || reads(rule.price);
    };
    // Without zones the clocks changed at a later minute, and only this rule went by that without storing it.
    const bool moves_days =
        rules.max_calendar_days != Rules::no_limit && instance.clocks == clocks_shown_by_legs(instance);
    return moves_days || rules.regulation == Regulation::easa ||
           std::ranges::any_of(house_rules_under(rules, instance.house), rule_reads) ||
           std::ranges::any_of(instance.house.plan_limits, reads, &PlanLimit::sum);
}

bool could_miss_a_pairing(int format, const Instance& instance, const Rules& rules) {
    const bool clocks_change =
        std::ranges::any_of(instance.clocks, [](const AirportClock& clock) { return !clock.changes.empty(); });
    const auto positions = [&](const GroundTransfer& road) { return Instance::positioning_on(rules, road) > 0; };
    if (clocks_change && misread_changing_clocks(instance, rules)) return true;
    // An earlier report may fall into a looser row of the law's tables.
    if (rules.regulation != Regulation::none && std::ranges::any_of(instance.transfers, positions)) return true;
    const auto has_minimum = [](const Base& base) { return base.credit_minimum > -infinity; };
    return format == 1 &&
           (rules.extra.numbers.contains("rest_per_duty") || std::ranges::any_of(instance.bases, has_minimum) ||
            (clocks_change && rules.max_calendar_days != Rules::no_limit));
}

bool has_illegal_pairing(const Instance& instance, std::initializer_list<const Plan*> plans) {
    const Checker checker(instance);
    Verdict verdict;
    for (const Plan* plan : plans) {
        for (const Pairing& pairing : *plan) checker.judge("", pairing, verdict);
    }
    return !verdict.violations.empty();
}

/// The last two columns of progress.csv are the bound and the gap.
std::string without_bounds(const std::string& progress) {
    std::string text;
    for (const std::string_view row : split(progress, '\n')) {
        if (row.empty()) continue;
        const bool is_header = text.empty();
        text += is_header ? row : row.substr(0, row.rfind(',', row.rfind(',') - 1));
        text += is_header ? "\n" : ",,\n";
    }
    return text;
}

}  // namespace

bool imitate_release(const Hdf5File& file, ArrayTree& expected) {
    if (file.version() >= first_format_with_true_clocks) return false;
    if (!file.has(clock_changes)) {
        for (const std::string& name : expected.list("instance/clocks")) expected.erase("instance/clocks/" + name);
    }
    bool differs = take_as_stored<Minutes>(file, clock_changes, expected);
    if (file.version() > 1 || !file.has("options/carry-in")) return differs;
    // It could take too much or too little off these limits for the pairings that were carried in.
    for (const char* path : {"instance/availability/crews", "instance/bases/credit_minimum"})
        differs = take_as_stored<double>(file, path, expected) || differs;
    return differs;
}

bool may_be_wrong(const Hdf5File& file, const Instance& instance, const Checkpoint& checkpoint) {
    if (file.version() >= first_format_with_true_clocks) return false;
    const auto misses = [&](const Rules& rules) { return could_miss_a_pairing(file.version(), instance, rules); };
    const Position& position = checkpoint.position;
    return misses(instance.rules) ||
           std::ranges::any_of(instance.family_rules, [&](const auto& family) { return misses(family.second); }) ||
           has_illegal_pairing(instance, {&checkpoint.plan, &position.of_auto.dive.fixed, &position.rolling.final,
                                          &position.rolling.pending});
}

void reopen(Snapshot& snapshot, const Instance& instance) {
    snapshot.is_reopened = true;
    snapshot.progress = without_bounds(snapshot.progress);
    snapshot.checkpoint.bound.reset();
    snapshot.checkpoint.proof.reset();
    Position& position = snapshot.checkpoint.position;
    if (position.rolling.window > 0) {
        if (has_illegal_pairing(instance, {&position.rolling.final, &position.rolling.pending})) {
            position.rolling = {};
            position.master = {};
        }
        return;
    }
    // Legs that were closed as uncoverable may have a pairing.
    if (!position.master.empty()) position.master.legs = Scope::whole(instance).legs;
    const int dives = position.of_auto.dives;
    position.of_auto = {};
    position.of_auto.dives = dives;
}

}  // namespace crewpair
