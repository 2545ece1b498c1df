#pragma once

#include <functional>
#include <vector>

#include "pricing/completions.hpp"
#include "pricing/label.hpp"

namespace crewpair {

/// Lists every pairing of a task that prices below zero, depth first. It compares no two of them, so it can charge the
/// prices of cuts, and can go on to the second best. Only the completions keep it short, so they must be exact ones.
/// It continues no pairing under way.
class Enumeration {
public:
    /// Takes a pairing with its reduced cost, and says whether to go on.
    using Sink = std::function<bool(const Pairing&, Cost)>;

    Enumeration(const TaskView& view, const Completions& completions, Sink sink, Interrupt& interrupt);

    /// It gives a first leg up after so many labels. Returns whether the list is complete.
    [[nodiscard]] bool run(int labels_per_start);

private:
    void board(Label label, Step step);
    void go_on(const Label& label, Step last, const Network::Lane& lane);
    void finish(const Label& label, Step last);

    const TaskView& view_;
    const Completions& completions_;
    Sink sink_;
    Interrupt& interrupt_;
    CutCounter cuts_;
    /// The steps so far, and the RuleBook's state before each of them and after the last.
    Pairing pairing_;
    std::vector<TripState> states_;
    int labels_left_ = 0;
    bool is_stopped_ = false;
};

}  // namespace crewpair
