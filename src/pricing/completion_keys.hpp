#pragma once

#include "pricing/completion.hpp"
#include "pricing/dominance.hpp"
namespace crewpair {

/// What the backward sweep of one task compares completions by. In exact pricing a key may leave something out or
/// forgive it, as it does the trip rig. That weakens the bounds but cannot make them false.
class CompletionKeys {
public:
    CompletionKeys() = default;
    explicit CompletionKeys(const TaskView& view);

    [[nodiscard]] const KeyShape& shape(bool resting) const { return resting ? of_layovers_ : of_connections_; }

    /// For a completion that departs at `now`. Its first duty's top-up must be in `terms`, as far as it is certain.
    [[nodiscard]] DominanceKey key(const PayTerms& terms, Usage usage, const Completion& offer, Minutes now,
                                   bool resting) const {
        const Network& network = view_->network;
        DominanceKey key;
        key.words[0] = low_word(network.comparable(usage));
        key.words[1] = high_word(usage);
        key.words[tally_word_] = offer.tally;
        if (!view_->effort.exact) {
            const Cost by_duty_rig = terms.by_duty_rig - network.duty_rig * (now - network.rules.briefings());
            const Cost by_duties =
                resting ? terms.by_credit : std::max(terms.by_credit, by_duty_rig - view_->effort.duty_surplus);
            const Cost fee = guessed_end_fees_[offer.ending];
            view_->effort.rank(by_duties + fee, by_guarantee(terms, now) + fee, key);
            return key;
        }
        std::size_t count = 0;
        key.costs[count++] = terms.by_credit;
        if (!network.counts_days) key.costs[count++] = range_of_end(offer);
        if (network.day_pay > 0) key.costs[count++] = terms.by_days;
        if (network.duty_rig > 0 && !resting) key.costs[count++] = terms.by_duty_rig;
        return key;
    }

    /// Exact pricing keeps pairings apart that end at very different times, unless their last days do that already.
    [[nodiscard]] int range_of_end(const Completion& way) const {
        const Network& network = view_->network;
        return view_->effort.exact && !network.counts_days
                   ? (way.earliest_start + network.max_pairing_span) / start_grain_
                   : 0;
    }

    /// Whether exact pricing would merge two closed duties of one step, usage and range, of which the first is cheaper.
    [[nodiscard]] bool may_stand_for(const Completion& cheaper, const Completion& other) const {
        return view_->effort.exact && !view_->network.ignores_costs &&
               (view_->network.day_pay == 0 ||
                cheaper.terms.by_days <= other.terms.by_days + view_->effort.guarantee_tolerance);
    }

    /// What an ending costs depends on how the pairing began. A single ranking guesses that, and the others keep
    /// endings apart.
    [[nodiscard]] int kind_of_ending(const Completion& way) const { return has_only_rank() ? 0 : way.ending; }

    /// Whether keys have a single cost, and that cost for a closed duty. Otherwise it only says which is likely best.
    [[nodiscard]] bool has_only_rank() const { return !view_->effort.exact && !view_->effort.ranks_twice(); }
    [[nodiscard]] Cost only_rank(const PayTerms& terms, Minutes now) const {
        return has_only_rank() ? std::max(terms.by_credit, by_guarantee(terms, now) - view_->effort.high_surplus)
                               : terms.by_credit;
    }
    /// To be added to that.
    [[nodiscard]] Cost guessed_end_fee(const Completion& way) const {
        return has_only_rank() ? guessed_end_fees_[way.ending] : 0;
    }
    [[nodiscard]] bool is_no_worse(const PayTerms& one, Cost its_rank, const PayTerms& other, Cost other_rank) const {
        return its_rank <= other_rank &&
               (has_only_rank() || (one.by_trip_rig <= other.by_trip_rig && one.by_days <= other.by_days));
    }

private:
    [[nodiscard]] Cost by_guarantee(const PayTerms& terms, Minutes now) const {
        return std::max(terms.by_trip_rig - view_->network.trip_rig * now, terms.by_days - view_->day_pay_until(now));
    }
    [[nodiscard]] KeyShape shape_for(bool resting) const;

    const TaskView* view_ = nullptr;
    /// By ending.
    const Cost* guessed_end_fees_ = nullptr;
    Minutes start_grain_ = 1;
    /// The one after those of the usage that are in use.
    std::size_t tally_word_ = 1;
    KeyShape of_connections_;
    KeyShape of_layovers_;
};

}  // namespace crewpair
