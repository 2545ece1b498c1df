#pragma once

#include <deque>
#include <functional>

#include "methods/auto/tickets.hpp"

namespace crewpair {

/// One way to narrow the gap.
struct Remedy {
    /// How much of the cores a turn takes.
    enum class Reach : std::uint8_t {
        one_lane,
        free_lanes,
        /// It waits until no other turn is under way, and has ended when begin() returns.
        all_lanes
    };

    /// Issues the first tickets of a turn.
    std::function<void(Turn&)> begin;
    /// The part of the gap that it works on. It is left out while that is nothing.
    std::function<Cost()> potential;
    /// One that has no work in it goes first.
    TrackRecord& record;
    Reach reach = Reach::one_lane;
    /// Each turn takes so many times the work of the last.
    double growth = 1;
    /// No turn begins while this is false.
    std::function<bool()> is_ready = [] { return true; };
};

/// Shares the work among remedies by what each has gained for it. It counts work and never seconds, so that its course
/// depends neither on the machine nor on the gap that is asked for. The cores are cut into equal lanes, and whenever
/// one is free, the remedy that promises most takes a turn.
class Agenda {
public:
    Agenda(Search& search, Tickets& tickets, int lanes) : search_(search), tickets_(tickets), lanes_(lanes) {}

    void add(Remedy remedy) { items_.push_back({std::move(remedy)}); }
    /// A turn that was begun before keeps its share of the cores for as long as it has tickets out.
    void leave_room_for(const Turn& turn) { earlier_ = &turn; }
    /// Until the search is done, or no remedy has any potential.
    void run();

private:
    struct Item {
        Remedy remedy;
        /// Zero unless it has a turn.
        int lanes = 0;
        Turn turn = {};
        /// When the turn began.
        Cost potential = 0;
    };

    /// Of those that have no turn, and `also` this one. Null if none promises anything.
    [[nodiscard]] Item* best(const Item* also = nullptr);
    /// One that is worth a lane beside the best. Null if none is.
    [[nodiscard]] Item* companion();
    [[nodiscard]] int free_lanes() const;
    [[nodiscard]] bool has_earlier_turn() const { return earlier_ != nullptr && earlier_->tickets_out > 0; }
    /// False if none can begin now.
    bool begin_turn();
    void take_stock(Item& item);

    Search& search_;
    Tickets& tickets_;
    int lanes_;
    std::deque<Item> items_;
    const Turn* earlier_ = nullptr;
};

}  // namespace crewpair
