#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "methods/auto/ticket_orders.hpp"
#include "methods/auto/width.hpp"
#include "run_state/search.hpp"
#include "teamwork/dispatcher.hpp"

namespace crewpair {

/// Some tickets that serve one purpose. It must outlive them.
struct Turn {
    /// Of the cores.
    double share = 1;
    /// See ColumnGeneration::work.
    double expected_work = 1;
    /// For a turn that could go on: ends it, and returns whether it is to begin again at once.
    std::function<bool()> renew = [] { return false; };

    /// Of the tickets that are committed: by how much they narrowed the gap, and their work.
    Cost gain = 0;
    double work = 0;
    int tickets_out = 0;
};

/// A subproblem for some team.
struct Ticket {
    JobKind kind = JobKind::neighbourhood;
    /// For every member, and for the leader alone.
    std::string terms;
    std::string columns = {};
    /// Of the cores.
    double share = 1;
    double expected_work = 1;
    /// What the team is to take for the best plan's costs, if not those.
    std::optional<PlanCosts> assumed = {};
    /// Takes the result.
    std::function<void(std::string)> commit;
    /// Called once the ticket's turn has been credited with it.
    std::function<void()> then = [] {};
    /// Takes a state to resume from, whenever one comes. The search's course must not depend on it.
    std::function<void(std::string)> keep_state = {};
};

/// The tickets that are out. They are committed in the order in which they would end if each took just its expected
/// work on its share of the cores. So the search's course depends neither on the cores nor on who was quick.
class Tickets {
public:
    Tickets(Search& search, Dispatcher& dispatcher, int width = usual_width)
        : search_(search), dispatcher_(dispatcher), width_(width) {}

    /// For how many cores the search is laid out.
    [[nodiscard]] int width() const { return width_; }

    /// Does nothing once the search is done.
    void issue(Turn& turn, Ticket ticket);
    /// Waits for the one that is due first. Some must be out. Once the search has reached its gap, they are dropped.
    /// What it gains is held back from the observer until the next wait, so that further tickets can go out first.
    void commit_next();
    /// Until none is out.
    void finish();

private:
    struct Entry {
        Turn* turn;
        Ticket ticket;
        /// The last that is not yet shown.
        std::string note = {};
        std::optional<std::string> result = {};
    };

    void await(Entry& entry);
    void show(std::string note);
    /// Returns the ticket's work.
    double take_outcome(std::string& result);

    Search& search_;
    Dispatcher& dispatcher_;
    int width_;
    /// Since the oldest news that the observer has not been told.
    Stopwatch since_news_;
    /// By when they are due.
    std::multimap<double, std::shared_ptr<Entry>> out_;
    /// When the last one was due.
    double now_ = 0;
};

}  // namespace crewpair
