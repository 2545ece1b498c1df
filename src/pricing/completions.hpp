#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pricing/beginnings.hpp"
#include "pricing/completion_keys.hpp"
#include "pricing/passage_charges.hpp"
#include "pricing/task_view.hpp"
#include "pricing/timeline.hpp"

namespace crewpair {

/// The backward sweep: the best ways home from every step of a task.
///
/// With Effort::exact it is a relaxation: no legal way home is cheaper than the cheapest completion that fits in its
/// place. It knows the law only by its tables, and the house rules by their HouseBounds. And a completion that
/// displaces another takes over whatever was better in that one, so it may stand for several ways home of which none is
/// as good as it.
class Completions {
public:
    /// With `beginnings` it keeps only what takes one of them below zero. False if it was interrupted or ran out of
    /// room.
    [[nodiscard]] bool compute(const TaskView& view, const Beginnings* beginnings, Interrupt& interrupt);

    [[nodiscard]] std::span<const Completion> from(std::size_t slot) const {
        return {completions_.data() + ranges_[slot].begin, completions_.data() + ranges_[slot].end};
    }
    /// Each term at its least over those completions.
    [[nodiscard]] const PayTerms& least_from(std::size_t slot) const { return ranges_[slot].least; }
    [[nodiscard]] std::optional<Step> first_step(std::int32_t sequel) const {
        return sequel == Completion::at_home ? std::nullopt : std::optional(nodes_[sequel].step);
    }
    [[nodiscard]] std::size_t size() const { return completions_.size(); }
    void append_steps(std::int32_t sequel, std::vector<Step>& steps) const;

private:
    struct Range {
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        PayTerms least = PayTerms::alike(infinity);
    };

    /// One step of a way home. Ways home share their ends, as a tree.
    struct Node {
        Step step;
        std::int32_t sequel;
    };

    /// A completion on a lane's timeline. Its `sequel` includes its first step.
    struct Waiting {
        Completion completion;
        /// It is of no use to legs that arrive before this.
        Minutes useful_from;
        /// Its first step, and the departures of all that it stands for.
        Step step;
        Interval departure;
    };

    /// A step's best completion for some last day and usage, with its first duty closed.
    struct Closed {
        Completion completion;
        Cost rank;
        int range_of_end;
    };

    /// The kind is what prices and house rules put no order on; see admit().
    using Wait = Timeline<Waiting, std::uint64_t>;

    /// The timelines of one lane, with the departures that are not on them yet.
    struct Lane {
        const Network::Lane* way = nullptr;
        Wait connections;
        Wait layovers;
        std::span<const LegId> for_connections;
        std::span<const LegId> for_layovers;
        std::span<const LegId> for_longer_layovers;
    };

    /// Which duties are put onto a timeline of layovers.
    enum class Duties : std::uint8_t { all, with_fdp, without_fdp };

    void reset();
    void release(Lane& lane, Minutes arrival);
    void extend_over(Step step);
    /// By any way but its link.
    void go_on_freely(Step step);
    void end_at_base(Step step);
    /// Returns the cost of the best completion after a layover.
    Cost take_offers(Step step, Lane& lane, Cost cutoff);
    void thin_out(std::size_t first);
    void keep_useful(std::span<const Label> beginnings, std::size_t first);
    void follow(Step step, Step next);
    /// To crews that land at `arrival` or before.
    void offer_connections(Lane& lane, Step step, Minutes arrival);
    void offer_layovers(Lane& lane, Step step, Duties which);
    template <bool Ruled>
    void close_duties(Lane& lane, Step step, Duties which, Cost fees);
    /// What the offer's pairing has used once the duty that `first` begins is closed. Empty if no crew may fly it.
    [[nodiscard]] std::optional<Usage> close_duty(LegId first, Usage usage, Law::TableId table) const;
    /// Adds to `closed` what the house rules charge for the first duty of `offer`. False if they forbid it.
    [[nodiscard]] bool charge_duty(Step first, const Completion& offer, Completion& closed) const;
    [[nodiscard]] bool is_no_more(Tally one, Tally other) const;
    void offer_closed(Lane& lane, Step step, Completion offer, Cost fees);
    [[nodiscard]] PayTerms with_duty_paid(const Leg& first, const Completion& offer) const;
    [[nodiscard]] Cost layover_fees(const Network::Lane& lane, LegId first) const;
    void admit(Wait& timeline, bool resting, const DominanceKey& key, Waiting waiting, int further_credit);
    /// Makes `kept` a bound on both, behind any part of a duty with that much credit or more.
    void absorb(Waiting& kept, const Waiting& other, int further_credit) const;
    /// What the house rules charge for the wait between `step` and a completion on a timeline.
    [[nodiscard]] Charge charge_before(Step step, const Waiting& waiting, const Lane& lane, bool rests);
    void add(const Completion& sequel, Charge charge, Usage usage);
    [[nodiscard]] bool is_in_play(Step step) const;
    void add_ending_duty(Completion sequel, Charge charge, Usage usage);
    [[nodiscard]] int duties_left(const Leg& leg) const;
    std::int32_t store(Step step, std::int32_t sequel);

    const Network* network_ = nullptr;
    const TaskView* view_ = nullptr;
    const Beginnings* beginnings_ = nullptr;
    std::vector<Range> ranges_;
    std::vector<Completion> completions_;
    std::vector<Node> nodes_;
    std::vector<Lane> lanes_;
    CompletionKeys keys_;
    PassageCharges connection_charges_;
    PassageCharges layover_charges_;
    /// Per airport: the cost of the best completion that the latest arrival found there.
    std::vector<Cost> going_rate_;
    std::vector<Closed> closed_;
    Timeline<Completion, std::uint64_t> survivors_;
    /// Whether a crew of this base can ever leave its clock.
    bool may_change_clock_ = false;

    // Of the step that is being extended over.
    const Leg* leg_ = nullptr;
    PayTerms step_terms_;
    Usage step_usage_ = 0;
    Usage step_crew_ = 0;
    Usage step_fdp_edge_ = 0;
    Tally step_tally_ = 0;
    Usage room_ = 0;
    PayTerms least_;
};

}  // namespace crewpair
