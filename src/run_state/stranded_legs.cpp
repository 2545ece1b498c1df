#include "run_state/stranded_legs.hpp"

#include <algorithm>
#include <utility>

#include "method_parts/coverage.hpp"
#include "teamwork/wire.hpp"

namespace crewpair {

/// A crew can reach a leg if it could operate a twin of it that lands at its own base.
StrandedReasons explain_stranded(const Instance& instance, const Team& team, const std::vector<LegId>& legs,
                                 const Deadline& deadline, std::vector<SharedWork>& log) {
    Instance twinned = instance;
    twinned.commitments = {};
    twinned.legs.clear();
    std::vector<LegId> twins;
    std::vector<LegId> original_of;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        twinned.legs.push_back(instance.legs[leg]);
        original_of.push_back(leg);
        if (!std::binary_search(legs.begin(), legs.end(), leg)) continue;
        for (BaseId base = 0; base < instance.base_count(); ++base) {
            if (!instance.flies(base, instance.family_of(leg))) continue;
            twins.push_back(twinned.leg_count());
            twinned.legs.emplace_back(instance.legs[leg]).destination = instance.bases[base].airport;
            original_of.push_back(leg);
        }
    }
    for (std::vector<double>& column : twinned.house.leg_columns) {
        const std::vector<double> by_original = std::exchange(column, {});
        for (const LegId leg : original_of) column.push_back(by_original[leg]);
    }
    std::vector<bool> reached(instance.legs.size());
    const auto note = [&](const std::vector<Column>& columns) {
        for (const Column& column : columns) {
            for (const Step step : column.pairing.steps)
                reached[original_of[step.leg()]] = reached[original_of[step.leg()]] || step.operated();
        }
    };
    Workforce workforce(std::make_shared<Equipment>(twinned), team);
    const bool is_proven =
        find_uncoverable_legs({twinned, workforce, deadline}, Scope::whole(twinned), twins, note).has_value();
    log = std::move(workforce.log);
    StrandedReasons reasons;
    for (const LegId leg : legs) {
        if (reached[leg] || is_proven)
            reasons[leg] = reached[leg] ? UncoveredReason::no_way_home : UncoveredReason::unreachable;
    }
    return reasons;
}

std::string work_on_inquiry(Job& job, const Instance& instance) {
    std::vector<LegId> legs;
    double seconds = 0;
    decode_into(job.team.broadcast(std::move(job.order)), legs, seconds);
    std::vector<SharedWork> log;
    const StrandedReasons reasons = explain_stranded(instance, job.team, legs, Deadline(seconds), log);
    return encode(reasons, log);
}

Dispatcher::Listener StrandedInquiry::listener() {
    is_out_ = true;
    return [this](std::string result, bool /*is_last*/) {
        is_out_ = false;
        if (result.empty()) return;
        StrandedReasons reasons;
        std::vector<SharedWork> log;
        decode_into(std::move(result), reasons, log);
        known_.merge(reasons);
        std::ranges::move(log, std::back_inserter(log_));
    };
}

void StrandedInquiry::begin(const std::vector<LegId>& legs, const Deadline& deadline) {
    constexpr int fewest_cores = 16;
    constexpr double share_of_cores = 0.125;
    if (legs.empty() || is_out_ || dispatcher_.cores() < fewest_cores) return;
    dispatcher_.post_aside(JobKind::uncovered_reasons, encode(legs, deadline.seconds_left()), share_of_cores,
                           listener());
}

void StrandedInquiry::finish(std::vector<LegId> legs, const Deadline& deadline) {
    while (is_out_) dispatcher_.await_report();
    std::erase_if(legs, [this](LegId leg) { return known_.contains(leg); });
    if (legs.empty() || deadline.passed()) return;
    dispatcher_.post(JobKind::uncovered_reasons, encode(legs, deadline.seconds_left()), 1, listener());
    while (is_out_) dispatcher_.await_report();
}

}  // namespace crewpair
