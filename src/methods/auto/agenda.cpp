#include "methods/auto/agenda.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct AgendaTuning {
    /// The weight of a remedy's last turn in its yield.
    double weight_of_last = 0.6;
    /// However little it has gained, it is trusted with this one.
    double least_yield = 0.003;
    /// Its promise has doubled once the others have done so many times its own work, as they change what it finds.
    double waits_to_double = 4;
    /// One that needs a single lane runs beside the best if it has this share of its promise, as the best gains little
    /// from its last lane.
    double promise_beside = 0.2;
};
CREWPAIR_TUNING(AgendaTuning, planning, weight_of_last, least_yield, waits_to_double, promise_beside);

double promise_of(const Remedy& remedy) {
    const auto [yield, work, waited] = remedy.record;
    if (remedy.potential() <= 0) return 0;
    if (work == 0) return infinity;
    return std::max(yield, planning.least_yield) * remedy.potential() / work *
           (1 + waited / (planning.waits_to_double * work));
}

}  // namespace

Agenda::Item* Agenda::best(const Item* also) {
    Item* best = nullptr;
    double most = 0;
    for (Item& item : items_) {
        const double promise = item.lanes == 0 || &item == also ? promise_of(item.remedy) : 0;
        if (promise <= most) continue;
        best = &item;
        most = promise;
    }
    return best;
}

Agenda::Item* Agenda::companion() {
    double most = 0;
    Item* chosen = nullptr;
    for (Item& item : items_) {
        const double promise = promise_of(item.remedy);
        if (promise == infinity) continue;
        most = std::max(most, promise);
        const bool is_fit = item.lanes == 0 && item.remedy.reach == Remedy::Reach::one_lane && promise > 0;
        if (is_fit && (chosen == nullptr || promise > promise_of(chosen->remedy))) chosen = &item;
    }
    return chosen != nullptr && promise_of(chosen->remedy) >= planning.promise_beside * most ? chosen : nullptr;
}

int Agenda::free_lanes() const {
    int free = has_earlier_turn() ? lanes_ - 1 : lanes_;
    for (const Item& item : items_) free -= item.lanes;
    return free;
}

bool Agenda::begin_turn() {
    const int free = free_lanes();
    Item* item = free > 1 ? companion() : nullptr;
    if (item == nullptr && free > 0) item = best();
    if (item == nullptr || !item->remedy.is_ready() ||
        (item->remedy.reach == Remedy::Reach::all_lanes && free < lanes_))
        return false;
    item->lanes = item->remedy.reach == Remedy::Reach::one_lane ? 1 : free;
    item->potential = item->remedy.potential();
    const auto renew = [this, item] {
        take_stock(*item);
        item->potential = item->remedy.potential();
        if (best(item) == item) return true;
        // The tickets that are still out are too few to say anything.
        item->potential = 0;
        return false;
    };
    const double lane = has_earlier_turn() ? (1 - earlier_->share) / (lanes_ - 1) : 1.0 / lanes_;
    item->turn = {item->lanes * lane, std::max(1.0, item->remedy.record.work), renew};
    const Cost before = search_.gap();
    item->remedy.begin(item->turn);
    item->turn.gain += before - search_.gap();
    return true;
}

void Agenda::take_stock(Item& item) {
    const double work = std::max(1.0, std::exchange(item.turn.work, 0));
    const Cost gain = std::exchange(item.turn.gain, 0);
    // A turn that was cut short says nothing.
    if (search_.context().must_stop() || item.potential <= 0) return;
    const double yield = std::min(1.0, gain / item.potential);
    for (const Item& other : items_) other.remedy.record.waited += work;
    TrackRecord& record = item.remedy.record;
    record = {record.work == 0 ? yield : std::lerp(record.yield, yield, planning.weight_of_last),
              item.remedy.growth * work};
}

void Agenda::run() {
    while (!search_.done()) {
        if (!begin_turn()) {
            if (free_lanes() == lanes_) return;
            tickets_.commit_next();
        }
        for (Item& item : items_) {
            if (item.lanes == 0 || item.turn.tickets_out > 0) continue;
            take_stock(item);
            item.lanes = 0;
        }
    }
    tickets_.finish();
}

}  // namespace crewpair
