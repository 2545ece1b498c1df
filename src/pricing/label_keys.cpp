#include "pricing/label_keys.hpp"

#include <algorithm>

namespace crewpair {
namespace {

constexpr Field start_field{0, 21};
constexpr Field expiry_field = start_field.followed_by(21);
// The last operated leg is stored twice, once counted down, so that it only equals itself.
constexpr Field last_operated_up{0, 22};
constexpr Field last_operated_down = last_operated_up.followed_by(22);
static_assert(4 + ResourceKey::most_words <= DominanceKey::most_words);

/// All but the search of exact pricing let a resting label displace one that began up to this much later.
constexpr Minutes start_tolerance = minutes_per_day / 2;
/// And one that can wait longer, by up to this share of the range of layovers.
constexpr double expiry_tolerance = 0.2;

Usage last_operated_word(LegId last_operated) {
    if (last_operated == no_leg) return last_operated_up.mask() | last_operated_down.mask();
    return last_operated_up.of(last_operated) | last_operated_down.of(last_operated_down.most() - last_operated);
}

}  // namespace

inline std::size_t LabelKeys::write_costs(const Subject& subject, bool resting, DominanceKey& key) const {
    const Network& network = view_->network;
    const Effort& effort = view_->effort;
    const PayTerms terms = subject.label.terms + subject.fee;
    const Cost by_credit = terms.by_credit + subject.top_up;
    if (!effort.exact) {
        const Cost by_duty_rig = terms.by_duty_rig + network.duty_rig * subject.arrival - effort.duty_surplus;
        const Cost by_guarantee = std::max(terms.by_trip_rig + network.trip_rig * subject.arrival,
                                           terms.by_days + view_->day_pay_until(subject.arrival));
        effort.rank(resting ? by_credit : std::max(by_credit, by_duty_rig), by_guarantee, key);
        return effort.ranks_twice() ? 2 : 1;
    }
    std::size_t count = 0;
    key.costs[count++] = by_credit;
    if (network.trip_rig > 0) key.costs[count++] = terms.by_trip_rig;
    if (network.day_pay > 0) key.costs[count++] = terms.by_days;
    if (network.duty_rig > 0 && !resting) {
        // Below this, the rig would not be paid even for the longest duty without further credit.
        const Minutes latest_end = subject.label.duty_start(network) + network.max_duty_span;
        key.costs[count++] = std::max(terms.by_duty_rig, terms.by_credit - network.duty_rig * latest_end);
    }
    return count;
}

const KeyShape& LabelKeys::write(const Subject& subject, bool resting, DominanceKey& key) {
    const Network& network = view_->network;
    const Effort& effort = view_->effort;
    const Label& label = subject.label;
    KeyShape& shape = resting ? of_layovers_ : of_connections_;
    const bool is_first = shape.rows() == 0;
    std::size_t words = 0;
    const auto append = [&](Word word, Word guards, Word tolerance) {
        if (is_first) {
            shape.guards[words] = guards;
            shape.tolerance.words[words] = tolerance;
        }
        key.words[words++] = word;
    };
    const Usage forgiven = resting ? 0 : effort.tolerance;
    append(low_word(network.comparable(label.usage)), low_word(resource::guards), low_word(forgiven));
    if (view_->uses_high_word()) append(high_word(label.usage), high_word(resource::guards), high_word(forgiven));
    const bool is_strict = effort.exact && !effort.only_bounds;
    if (is_strict || resting) {
        const bool expires = is_strict || network.limits_layovers();
        const Minutes range = std::max<Minutes>(0, expires ? network.max_layover - network.min_layover : Minutes(0));
        const Usage slack =
            is_strict ? 0
                      : start_field.of(start_tolerance) | expiry_field.of(static_cast<int>(expiry_tolerance * range));
        const Usage times = start_field.of(network.countdown(label.start)) |
                            expiry_field.of(expires ? expiry_field.most() / 2 - subject.useful_until : Minutes(0));
        append(low_word(times), low_word(start_field.guard() | expiry_field.guard()), low_word(slack));
    }
    if (is_strict)
        append(low_word(last_operated_word(subject.last_operated)),
               low_word(last_operated_up.guard() | last_operated_down.guard()), 0);
    // Any other search has the counters among its resources.
    if (effort.only_bounds && view_->bounds.guards() != 0)
        append(label.tally, view_->bounds.guards(), effort.tally_tolerance);
    for (std::size_t i = 0; i < subject.resources.words().size(); ++i)
        append(subject.resources.words()[i], subject.resources.guards()[i], 0);
    const std::size_t costs = write_costs(subject, resting, key);
    if (is_first) {
        const DominanceKey tolerance = shape.tolerance;
        shape = KeyShape(costs, words, shape.guards);
        shape.tolerance = tolerance;
        if (effort.only_bounds)
            std::fill(shape.tolerance.costs.begin() + 1, shape.tolerance.costs.end(), effort.guarantee_tolerance);
    }
    return shape;
}

}  // namespace crewpair
