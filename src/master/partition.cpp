#include "master/partition.hpp"

#include <algorithm>
#include <tuple>

namespace crewpair {

Partition::Partition(const Scope& scope, const std::vector<LegId>& links)
    : next_(scope.legs.size(), no_leg), previous_(next_) {
    for (LegId from = 0; from < static_cast<LegId>(links.size()); ++from) {
        const LegId to = links[from];
        if (to <= from || !has_row(scope.legs[from]) || scope.legs[to] != LegState::open || previous_[to] != no_leg)
            continue;
        next_[from] = to;
        previous_[to] = from;
    }
}

int Partition::cluster_count(const MasterProblem& master) const {
    return static_cast<int>(
        std::count_if(master.rows().begin(), master.rows().end(), [this](LegId leg) { return begins_cluster(leg); }));
}

bool Partition::is_compatible(std::span<const Step> steps) const {
    LegId expected = no_leg;
    for (const Step step : steps) {
        if (!step.operated()) continue;
        if (expected == no_leg ? !begins_cluster(step.leg()) : step.leg() != expected) return false;
        expected = next_[step.leg()];
    }
    return expected == no_leg;
}

void Partition::transform(std::span<const LegId> legs, std::vector<Term>& terms) const {
    const auto covers = [legs](LegId leg) { return std::binary_search(legs.begin(), legs.end(), leg); };
    terms.clear();
    for (const LegId leg : legs) {
        if (begins_cluster(leg) || !covers(previous_[leg])) terms.push_back({leg, 1});
        if (next_[leg] != no_leg && !covers(next_[leg])) terms.push_back({next_[leg], -1});
    }
}

void Partition::split_for(std::span<const Step> steps) {
    LegId last = no_leg;
    for (const Step step : steps) {
        if (!step.operated()) continue;
        if (last == no_leg || next_[last] != step.leg()) {
            cut_after(last);
            cut_after(previous_[step.leg()]);
        }
        last = step.leg();
    }
    cut_after(last);
}

void Partition::isolate(LegId leg) {
    cut_after(previous_[leg]);
    cut_after(leg);
}

void Partition::cut_after(LegId leg) {
    if (leg == no_leg || next_[leg] == no_leg) return;
    previous_[next_[leg]] = no_leg;
    next_[leg] = no_leg;
}

std::vector<ArcFlow> arc_flows(const MasterProblem& master) {
    std::vector<ArcFlow> uses;
    for (int column = 0; column < master.pool.size(); ++column) {
        if (master.pool.value(column) <= 0) continue;
        const auto steps = master.pool.steps(column);
        for (std::size_t i = 1; i < steps.size(); ++i) {
            if (master.row_of(steps[i - 1]) < 0 || master.row_of(steps[i]) < 0) continue;
            uses.push_back({steps[i - 1].leg(), steps[i].leg(), master.pool.value(column)});
        }
    }
    std::stable_sort(uses.begin(), uses.end(), [](const ArcFlow& a, const ArcFlow& b) {
        return std::tie(a.from, a.to) < std::tie(b.from, b.to);
    });
    std::vector<ArcFlow> flows;
    for (const ArcFlow& use : uses) {
        if (!flows.empty() && flows.back().from == use.from && flows.back().to == use.to) {
            flows.back().flow += use.flow;
        } else {
            flows.push_back(use);
        }
    }
    return flows;
}

std::vector<LegId> links_with_flow(const MasterProblem& master, double least_flow) {
    std::vector<LegId> links(master.scope.legs.size(), no_leg);
    for (const auto& [from, to, flow] : arc_flows(master)) {
        if (flow >= least_flow) links[from] = to;
    }
    return links;
}

void link_along(const Pairing& pairing, std::vector<LegId>& links) {
    const auto& steps = pairing.steps;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (!steps[i].operated()) continue;
        links[steps[i].leg()] = i + 1 < steps.size() && steps[i + 1].operated() ? steps[i + 1].leg() : no_leg;
    }
}

}  // namespace crewpair
