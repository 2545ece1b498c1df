#pragma once

#include "methods/auto/root.hpp"

namespace crewpair {

/// The dives from the root, at the desk. Each is the first ticket of a turn, and offers the search its plan.
class Dives {
public:
    /// Is given the plan of a dive that has ended.
    using Sequel = std::function<void(Solution)>;

    /// It keeps its part of the position up to date.
    Dives(Search& search, Tickets& tickets, const Root& root, std::uint64_t seed, AutoPosition& position)
        : search_(search), tickets_(tickets), root_(root), random_(seed), position_(position) {}

    /// Whether one has been begun and not ended, in this run or an earlier one.
    [[nodiscard]] bool is_under_way() const { return !position_.dive.master.empty(); }
    /// So many times the work of an annealed dive is that of the next.
    [[nodiscard]] static double slowing();

    /// Goes on with the one that is under way, or begins one. Each that anneals does so more slowly than the last.
    void begin(
        Turn& turn, bool anneals, Sequel sequel = [](const Solution& /*plan*/) {});
    /// A quick one on the legs that a plan leaves open, if they are few. It keeps all of the plan's pairings.
    void complete(Turn& turn, const Solution& plan);

private:
    void issue(Turn& turn, const MasterProblem& master, const Solution& fixed, DiveOrder order, Sequel sequel);
    [[nodiscard]] MasterProblem root_without(const Solution& fixed) const;
    void record(const DiveResult& result, double started);

    Search& search_;
    Tickets& tickets_;
    const Root& root_;
    Random random_;
    AutoPosition& position_;
    double last_end_ = 0;
};

}  // namespace crewpair
