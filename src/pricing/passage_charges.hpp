#pragma once

#include <vector>

#include "pricing/task_view.hpp"

namespace crewpair {

/// HouseBounds::of_passage for the connections or the layovers of one task. A sweep asks for the same few classes and
/// gaps millions of times, so it remembers the answers.
class PassageCharges {
public:
    /// The view must outlive its use.
    void reset(const TaskView& view, bool rests) {
        constexpr std::size_t most_cells = 40'000;
        const Network& network = view.network;
        view_ = &view;
        before_ = &view.bounds.before(rests);
        after_ = &view.bounds.after(rests);
        shortest_ = rests ? network.min_layover : Minutes(0);
        gaps_ = std::max<Minutes>(0, (rests ? network.max_layover : network.max_connection) + 1 - shortest_);
        change_cases_ = rests ? 1 : 3;
        const std::size_t cells = std::size_t{gaps_} * change_cases_ * before_->count() * after_->count();
        cells_.assign(view.bounds.charges(rests) && cells <= most_cells ? cells : 0, {unknown});
    }

    [[nodiscard]] Charge of(const Passage& passage) {
        const BaseId base = view_->task.base;
        const auto gap = static_cast<unsigned>(passage.gap.low - shortest_);
        if (cells_.empty() || passage.transfer != nullptr || passage.gap.low != passage.gap.high || gap >= gaps_)
            return view_->bounds.of_passage(base, passage, view_->ledger);
        const std::size_t classes =
            before_->of(base, passage.before) * after_->count() + after_->of(base, passage.after);
        const int change = passage.rests ? 0 : passage.aircraft_change.low + passage.aircraft_change.high;
        Charge& cell = cells_[(classes * change_cases_ + change) * gaps_ + gap];
        if (cell.fee == unknown) cell = view_->bounds.of_passage(base, passage, view_->ledger);
        return cell;
    }

private:
    /// No fee is negative.
    static constexpr Cost unknown = -1;

    const TaskView* view_ = nullptr;
    const StepClasses* before_ = nullptr;
    const StepClasses* after_ = nullptr;
    Minutes shortest_ = 0;
    unsigned gaps_ = 0;
    /// A connection certainly keeps its aircraft, may change it, or certainly does.
    unsigned change_cases_ = 1;
    std::vector<Charge> cells_;
};

}  // namespace crewpair
