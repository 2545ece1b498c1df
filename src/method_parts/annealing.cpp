#include "method_parts/annealing.hpp"

#include <algorithm>
#include <cmath>

#include "platform/time_sheet.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// What an arc earns for each unit of its flow.
struct AnnealingTuning {
    /// In overhead_scale. A stronger pull than the last buys needless deadheads.
    double first_pull = 0.015;
    double last_pull = 0.35;
    /// The pull on a leg that is decided falls by this power of what the others gain, so that it can still give way.
    double relenting = 0.3;
    double least_pull = 0.01;
    /// Only the flow above this earns.
    double idle_flow = 0.2;
    /// A flow is undecided if it is further than this from zero and from one.
    double decided = 0.1;
};
CREWPAIR_TUNING(AnnealingTuning, annealing, first_pull, last_pull, relenting, least_pull, idle_flow, decided);

/// Of this member's columns.
std::vector<Arc> own_flows(const MasterProblem& master) {
    const Booking booking(Activity::pool);
    constexpr double in_use = 1e-3;
    // Sums of its multiples are exact, in whatever order.
    constexpr double grain = 0x1p-14;
    std::vector<Arc> uses;
    for (int column = 0; column < master.pool.size(); ++column) {
        if (master.pool.value(column) < in_use) continue;
        const auto value = static_cast<float>(grain * std::round(master.pool.value(column) / grain));
        const auto steps = master.pool.steps(column);
        for (std::size_t i = 1; i < steps.size(); ++i) {
            const bool is_forced = steps[i].operated() && master.scope.legs[steps[i].leg()] == LegState::chained;
            if (!is_forced && (steps[i - 1].operated() || steps[i].operated()))
                uses.push_back({steps[i - 1], steps[i], value});
        }
    }
    return ArcTable::merged(uses);
}

}  // namespace

std::vector<Arc> flows_of(const MasterProblem& master) {
    std::vector<Arc> own = own_flows(master);
    return master.team().size() == 1 ? own : ArcTable::merged(master.team().concatenate(std::move(own)));
}

Annealing::Annealing(MasterProblem& master, std::vector<Arc> loyalty)
    : master_(master),
      loyalty_(std::move(loyalty)),
      pulls_(master.scope.legs.size(), annealing.first_pull * overhead_scale(master.instance())) {}

int Annealing::reinforce(int rounds) {
    const std::vector<Arc> flows = flows_of(master_);
    std::vector<bool> is_undecided(pulls_.size());
    std::vector<Arc> rewards = loyalty_;
    int undecided = 0;
    for (const auto& [from, to, flow] : flows) {
        const bool is_open = flow > annealing.decided && flow < 1 - annealing.decided;
        undecided += is_open ? 1 : 0;
        Cost pull = 0;
        for (const Step end : {from, to}) {
            if (!end.operated()) continue;
            pull = std::max(pull, pulls_[end.leg()]);
            if (is_open) is_undecided[end.leg()] = true;
        }
        if (flow > annealing.idle_flow)
            rewards.push_back({from, to, static_cast<float>(pull * (std::min(flow, 1.0F) - annealing.idle_flow))});
    }
    attract({master_.instance().leg_count(), rewards}, flows);
    const Cost scale = overhead_scale(master_.instance());
    const double growth = std::pow(annealing.last_pull / annealing.first_pull, 1.0 / std::max(1, rounds));
    const double decay = std::pow(growth, -annealing.relenting);
    for (std::size_t leg = 0; leg < pulls_.size(); ++leg) {
        pulls_[leg] = std::clamp(pulls_[leg] * (is_undecided[leg] ? growth : decay), annealing.least_pull * scale,
                                 annealing.last_pull * scale);
    }
    return undecided;
}

/// What the solution earns more is taken off its rows' duals, so that the next solve begins near its end.
void Annealing::attract(ArcTable attraction, std::span<const Arc> flows) {
    Duals& duals = master_.duals;
    std::vector<Cost> gains(pulls_.size());
    for (const auto& [from, to, flow] : flows) {
        const Cost gain = std::min(flow, 1.0F) * (attraction.between(from, to) - duals.attraction.between(from, to));
        const double share = from.operated() && to.operated() ? 0.5 : 1;
        for (const Step end : {from, to}) gains[end.leg()] += end.operated() ? share * gain : 0;
    }
    for (const LegId row : master_.rows()) {
        master_.scope.for_each_in_chain(row, [&](LegId leg) { duals.legs[row] -= gains[leg]; });
        duals.legs[row] = std::clamp(duals.legs[row], master_.least_dual(row), master_.greatest_dual(row));
    }
    duals.attraction = std::move(attraction);
}

}  // namespace crewpair
