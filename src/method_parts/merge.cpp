#include "method_parts/merge.hpp"

#include <algorithm>
#include <numeric>

#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// The search among a plan's exchanges.
struct MergeTuning {
    std::size_t trials_per_sweep = 20'000;
    int most_sweeps = 10;
};
CREWPAIR_TUNING(MergeTuning, merging, trials_per_sweep, most_sweeps);

constexpr Cost negligible = 1e-6;

/// Old and new pairings that hang together by shared legs.
struct Exchange {
    std::vector<int> leaving;
    std::vector<const Column*> entering;
    /// In pairing costs and penalties.
    Cost change = 0;
    Load load_change;
    bool possible = true;
};

class DisjointSets {
public:
    explicit DisjointSets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

    std::size_t root(std::size_t item) {
        while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
        return item;
    }
    void unite(std::size_t a, std::size_t b) { parents_[root(a)] = root(b); }

private:
    std::vector<std::size_t> parents_;
};

LegId first_operated(const Column& column) {
    const auto& steps = column.pairing.steps;
    return std::find_if(steps.begin(), steps.end(), [](Step step) { return step.operated(); })->leg();
}

std::vector<Exchange> find_exchanges(const Instance& instance, const Solution& plan, const Solution& replaced,
                                     const Solution& alternative) {
    const std::vector<int> in_plan = operators(instance, plan);
    const std::vector<int> in_replaced = operators(instance, replaced);
    DisjointSets sets(replaced.size() + alternative.size());
    std::vector<bool> taken_since(alternative.size());
    for (std::size_t index = 0; index < alternative.size(); ++index) {
        for (const Step step : alternative[index].pairing.steps) {
            if (!step.operated()) continue;
            if (in_replaced[step.leg()] >= 0) {
                sets.unite(replaced.size() + index, in_replaced[step.leg()]);
            } else if (in_plan[step.leg()] >= 0) {
                taken_since[index] = true;
            }
        }
    }
    std::vector<Exchange> exchanges(replaced.size() + alternative.size());
    const auto account = [&](std::size_t item, const Column& column, double sign) -> Exchange& {
        Exchange& exchange = exchanges[sets.root(item)];
        exchange.change += sign * (column.cost - penalty_saved(instance, column));
        if (exchange.load_change.empty()) exchange.load_change = load_of(instance, {});
        add_load(instance, column, sign, exchange.load_change);
        return exchange;
    };
    for (std::size_t index = 0; index < replaced.size(); ++index) {
        Exchange& exchange = account(index, replaced[index], -1);
        const int position = in_plan[first_operated(replaced[index])];
        exchange.leaving.push_back(position);
        if (position < 0 || plan[position].pairing != replaced[index].pairing) exchange.possible = false;
    }
    for (std::size_t index = 0; index < alternative.size(); ++index) {
        Exchange& exchange = account(replaced.size() + index, alternative[index], 1);
        exchange.entering.push_back(&alternative[index]);
        if (taken_since[index]) exchange.possible = false;
    }
    std::erase_if(exchanges, [&](const Exchange& exchange) {
        const bool same = exchange.possible && exchange.leaving.size() == 1 && exchange.entering.size() == 1 &&
                          plan[exchange.leaving[0]].pairing == exchange.entering[0]->pairing;
        return exchange.load_change.empty() || !exchange.possible || same;
    });
    return exchanges;
}

/// A set of exchanges, improved by flipping one or two at a time: only the base limits tie them together.
class Selection {
public:
    Selection(const Instance& instance, const std::vector<Exchange>& exchanges, Load load)
        : instance_(&instance), exchanges_(&exchanges), load_(std::move(load)), taken_(exchanges.size()) {}

    [[nodiscard]] Cost cost() const { return change_ + load_cost(*instance_, load_); }
    [[nodiscard]] bool takes(std::size_t index) const { return taken_[index]; }

    void flip(std::size_t index) {
        const Exchange& exchange = (*exchanges_)[index];
        const double sign = taken_[index] ? -1 : 1;
        taken_[index] = !taken_[index];
        change_ += sign * exchange.change;
        for (std::size_t row = 0; row < load_.size(); ++row) load_[row] += sign * exchange.load_change[row];
    }

    void descend() {
        const std::size_t partners = 1 + merging.trials_per_sweep / (1 + taken_.size());
        Cost best = cost();
        Cost before = infinity;
        for (int sweep = 0; sweep < merging.most_sweeps && best < before; ++sweep) {
            before = best;
            for (std::size_t first = 0; first < taken_.size(); ++first) {
                for (std::size_t second = first; second < std::min(taken_.size(), first + partners); ++second) {
                    const Cost change = change_;
                    flip_both(first, second);
                    if (cost() < best - negligible) {
                        best = cost();
                    } else {
                        flip_both(first, second);
                        // Adding and subtracting again would let rounding errors pile up.
                        change_ = change;
                    }
                }
            }
        }
    }

private:
    void flip_both(std::size_t first, std::size_t second) {
        flip(first);
        if (second != first) flip(second);
    }

    const Instance* instance_;
    const std::vector<Exchange>* exchanges_;
    Load load_;
    std::vector<bool> taken_;
    Cost change_ = 0;
};

}  // namespace

Cost merge_into(const Instance& instance, Solution& plan, const Solution& replaced, const Solution& alternative) {
    const std::vector<Exchange> exchanges = find_exchanges(instance, plan, replaced, alternative);
    Selection from_none(instance, exchanges, load_of(instance, plan));
    const Cost before = from_none.cost();
    Selection from_all = from_none;
    for (std::size_t index = 0; index < exchanges.size(); ++index) from_all.flip(index);
    from_none.descend();
    from_all.descend();
    // On a tie the new pairings win, so that the search drifts along plateaus.
    const Selection& best = from_all.cost() <= from_none.cost() ? from_all : from_none;

    for (std::size_t index = 0; index < exchanges.size(); ++index) {
        if (!best.takes(index)) continue;
        for (const int position : exchanges[index].leaving) plan[position].pairing.steps.clear();
        for (const Column* column : exchanges[index].entering) plan.push_back(*column);
    }
    std::erase_if(plan, [](const Column& column) { return column.pairing.steps.empty(); });
    return before - best.cost();
}

}  // namespace crewpair
