#pragma once

#include <vector>

#include "pricing/completions.hpp"
#include "pricing/label.hpp"
#include "pricing/label_keys.hpp"
#include "pricing/task_view.hpp"
#include "pricing/timeline.hpp"

namespace crewpair {

/// A pairing that may price below zero: a label of the search, and perhaps the sequel of a completion.
struct CandidateColumn {
    Cost estimate = 0;
    std::int32_t node = -1;
    std::int32_t sequel = Completion::at_home;
};

/// The forward sweep: grows pairings from the base under every rule, and drops each label that no completion takes
/// below zero.
class LabelSearch {
public:
    static constexpr std::size_t max_labels = 8'000'000;

    /// False if it was interrupted or ran out of room.
    [[nodiscard]] bool run(const TaskView& view, const Completions& completions, Interrupt& interrupt,
                           std::size_t most_labels = max_labels);

    /// All that a run with Effort::only_bounds gives.
    [[nodiscard]] const Beginnings& beginnings() const { return beginnings_; }
    /// Per leg of the task: the best legal pairing that has it as its last operated leg, with its true reduced cost.
    [[nodiscard]] const std::vector<CandidateColumn>& finished() const { return finished_; }
    /// Per leg of the task: the best label on it, with its best completion. The whole may be illegal or dearer.
    [[nodiscard]] const std::vector<CandidateColumn>& through() const { return through_; }
    [[nodiscard]] std::size_t size() const { return nodes_.size(); }
    [[nodiscard]] Pairing pairing_of(const CandidateColumn& candidate) const;

private:
    /// A label that has arrived from `step`. Its origin is the node before it, so that nodes form a tree.
    struct Node {
        Label label;
        Step step;
        /// The last operated leg, while deadheads alone might still end the pairing below zero; else no_leg. Labels
        /// with different last operated legs do not dominate each other, which keeps every leg's shortfall valid.
        LegId last_operated;
    };

    struct Waiting {
        Label label;
        /// It is of no use to legs that depart after this.
        Minutes useful_until;
        /// Of all that it stands for.
        Interval arrival;
    };
    using Wait = Timeline<Waiting, ResourceKey::Kind>;

    /// The timelines of one lane, with the arrivals that are not on them yet.
    struct Lane {
        const Network::Lane* way = nullptr;
        Wait connections;
        Wait layovers;
        std::span<const LegId> for_connections;
        std::span<const LegId> for_layovers;
    };

    /// A label that can board the current leg.
    struct WaitingLabel {
        Label label;
        Cost estimate;
        std::int32_t sequel;
    };

    struct Range {
        std::int32_t begin = 0;
        std::int32_t end = 0;
    };

    void reset();
    void bound_deadhead_ends();
    void resume(const Pairing& under_way);
    void board(Step step);
    /// By any way but its link.
    void board_freely();
    void board_from(Lane& lane);
    void follow(Step previous);
    void consider(const Label& label);
    void sort_ways_home();
    void load_state(const Label& label);
    /// Makes `state_` that of the label with `step` taken, and returns the fee for it.
    Cost take(const Label& label, Step step);
    void consider_bound(Label label);
    void rank_waiting(const Label& label);
    void release(Lane& lane, Minutes departure);
    void add_node(const Label& label, Step step, LegId last_operated);
    void admit(Wait& timeline, Waiting waiting, int further_credit, bool resting);
    void absorb(Waiting& kept, const Waiting& other, int further_credit) const;
    void settle(const Label& label, Step step);
    void wait_on(Lane& lane, Step step, bool resting);
    [[nodiscard]] Label leaving_node(std::int32_t node) const;

    const Network* network_ = nullptr;
    const TaskView* view_ = nullptr;
    const Completions* completions_ = nullptr;
    /// Whether this run asks the RuleBook.
    bool uses_book_ = false;
    Beginnings beginnings_;
    std::vector<Node> nodes_;
    /// By node. Empty unless it does.
    std::vector<Trip> trips_;
    std::vector<int> counters_;
    TripState state_;
    ResourceKey resources_;
    LabelKeys keys_;
    std::vector<Range> ranges_;
    std::vector<Lane> lanes_;
    /// Per leg of the task: a lower bound on getting home from its arrival by one deadhead or more.
    std::vector<Cost> deadhead_end_;
    std::vector<Cost> airport_deadhead_end_;
    std::vector<CandidateColumn> finished_;
    std::vector<CandidateColumn> through_;

    // Of the step that is being boarded.
    Step step_;
    Law::TableId home_table_ = Law::loosest;
    std::vector<WaitingLabel> waiting_;
    std::span<const Completion> ways_home_;
    /// A copy of the ways home, the cheapest first. It is made once enough labels have asked.
    std::vector<Completion> sorted_ways_;
    int labels_considered_ = 0;
    PayTerms least_way_home_;
    Cost cutoff_ = 0;
};

}  // namespace crewpair
