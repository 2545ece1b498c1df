#pragma once

#include <string>

#include "solve/context.hpp"
#include "solve/progress.hpp"
#include "solve/solution.hpp"
#include "solve/window_record.hpp"

namespace crewpair {

class Observer {
public:
    virtual ~Observer() = default;
    /// The plan or the bound is better than at the last call.
    virtual void improved(const Solution& plan, const Progress& progress) = 0;
    /// Called after every step of a method.
    virtual void advanced(const Progress& progress) = 0;
    virtual void finished_window(const WindowRecord& record) = 0;
};

/// The best plan and bound of a run, and whether it is over. Every method reports through it.
class Search {
public:
    /// `limits.seconds` counts on `clock`.
    Search(const Instance& instance, Workforce& workforce, const Limits& limits, const Stopwatch& clock,
           Observer& observer);
    Search(const Search&) = delete;
    Search& operator=(const Search&) = delete;

    [[nodiscard]] Context& context() { return context_; }
    [[nodiscard]] const Limits& limits() const { return limits_; }
    [[nodiscard]] const Solution& plan() const { return plan_; }
    [[nodiscard]] Progress progress() const;
    [[nodiscard]] Observer& observer() { return observer_; }

    void enter(std::string phase);
    /// Reports progress, and says whether to stop.
    [[nodiscard]] bool done();
    /// Takes the parts of a whole plan that improve the best one.
    void offer(const Solution& plan);
    /// Replaces the best plan by one that costs no more.
    void replace(Solution plan);
    void offer_bound(Cost bound);

    /// Whether more than this share of the time limit is used. A method that acts on a yes has let the clock steer
    /// it, and its plan is then not reproducible.
    [[nodiscard]] bool is_late(double share);
    void note_hurry() { hurried_ = true; }
    [[nodiscard]] bool hurried() const { return hurried_; }

private:
    Limits limits_;
    const Stopwatch& clock_;
    Observer& observer_;
    Deadline deadline_;
    Context context_;
    Solution plan_;
    Progress progress_;
    bool hurried_ = false;
};

}  // namespace crewpair
