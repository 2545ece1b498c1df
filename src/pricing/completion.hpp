#pragma once

#include <cstdint>

#include "pricing/network.hpp"
#include "pricing/pay_terms.hpp"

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
    int last_day;

    /// What is left of a pairing that has arrived from its last leg.
    [[nodiscard]] static Completion at_base_after(const Network& network, LegId last) {
        const Minutes arrival = network.legs[last].arrival;
        const Network::Days& days = network.days[last];
        PayTerms terms = PayTerms::alike(network.per_diem * arrival);
        terms.by_trip_rig += network.trip_rig * arrival;
        terms.by_days += network.day_pay * days.of_release;
        return {terms, 0, at_home, days.earliest_start, days.of_release};
    }
};

}  // namespace crewpair
