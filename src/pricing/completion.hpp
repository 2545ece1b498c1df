#pragma once

#include <cstdint>

#include "pricing/pay_terms.hpp"
#include "pricing/task_view.hpp"

namespace crewpair {

/// A way home that begins with a given step.
struct Completion {
    /// The sequel of a pairing's last step.
    static constexpr std::int32_t at_home = -1;

    PayTerms terms;
    /// Credit, legs, edge and the law's fields are those of its first duty.
    Usage usage;
    /// What follows the step; see Completions::append_steps.
    std::int32_t sequel;
    /// No pairing that ends with it may depart before this.
    Minutes earliest_start;
    /// The house rules' counters; those of a duty are its first duty's.
    Tally tally;
    std::int16_t last_day;
    /// Its class among HouseBounds::endings().
    std::int16_t ending;

    /// What is left of a pairing that has arrived from its last leg, but for the house rules.
    [[nodiscard]] static Completion at_base_after(const TaskView& view, LegId last) {
        const Network& network = view.network;
        const Minutes arrival = network.legs[last].arrival;
        const Network::Days& days = view.days[last];
        PayTerms terms = PayTerms::alike(network.per_diem * arrival + view.fares_home[network.legs[last].destination]);
        terms.by_trip_rig += network.trip_rig * arrival;
        terms.by_days += network.day_pay * days.of_release;
        return {terms, 0, at_home, days.earliest_start, 0, days.of_release, 0};
    }
};

}  // namespace crewpair
