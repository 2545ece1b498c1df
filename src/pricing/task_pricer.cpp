#include "pricing/task_pricer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "platform/random.hpp"
#include "platform/time_sheet.hpp"
#include "platform/tuning.hpp"

#include "pricing/dual_reduction.hpp"
#include "pricing/listing.hpp"

namespace crewpair {
namespace {

/// See PricingSettings::labels_per_leg.
struct ReliefTuning {
    /// A small task is quick even with many labels for each leg.
    int fewest_legs_counted = 5000;
    int most_turns = 16;
};
CREWPAIR_TUNING(ReliefTuning, relieving, fewest_legs_counted, most_turns);

Cost reduced_cost_as_seen(const TaskView& view, const Column& column) {
    const Cost unseen = view.network.costs.trip_rig > 0 ? 0 : trip_rig_pay(view.network.book, column.pairing);
    return view.duals.reduced_cost(column) - unseen;
}

}  // namespace

PricingResult TaskPricer::price(const PricingRequest& request, const PricingTask& task, Interrupt& interrupt) {
    const Booking booking(Activity::pricing);
    links_.build(request);
    labels_ = 0;
    const PricingLevel level = request.settings.level;
    const std::uint64_t seed = scramble(request.settings.seed) + scramble(task.first) + task.base;
    const auto deadheads = level == PricingLevel::exact ? std::span<const std::uint8_t>() : request.settings.deadheads;
    const Network& network = networks_.of(task.family, request.settings.costs);
    // No dominance holds under cuts, so every level lists pairings then, and that needs exact completions.
    const bool lists = request.settings.listing_limit || !request.scope.cuts.empty();
    // Completions leave out the cuts, and what bounding passes narrow down. That would be given up for no gain.
    const bool reduces_duals = request.settings.dual_reduction_limit > 0 && !lists && bounding_efforts(network).empty();
    const bool relieves = request.settings.labels_per_leg > 0 && level == PricingLevel::exact && !lists;
    const bool owns_duals = reduces_duals || relieves;
    if (owns_duals) own_duals_ = request.duals;
    most_labels_ = LabelSearch::max_labels;
    if (relieves) {
        const auto legs = static_cast<std::size_t>(std::max<int>(task.end - task.first, relieving.fewest_legs_counted));
        most_labels_ = std::min(most_labels_, legs * request.settings.labels_per_leg);
    }
    const TaskView view{network,
                        request.scope,
                        owns_duals ? own_duals_ : request.duals,
                        links_,
                        deadheads,
                        task,
                        effort_for(network, lists ? PricingLevel::exact : level, seed),
                        request.settings.listing_limit.value_or(0)};
    const auto attempt = [&]() -> PricingResult {
        const Beginnings* beginnings = nullptr;
        if (view.effort.exact && !narrow_down(view, beginnings, interrupt)) return {};
        if (!completions_.compute(view, beginnings, interrupt)) return {};
        if (reduces_duals && !reduce_duals(view, request.settings.dual_reduction_limit, interrupt)) return {};
        labels_ += completions_.size();
        return request.settings.listing_limit ? list_pairings(view, completions_, interrupt)
               : lists ? price_under_cuts(view, completions_, level == PricingLevel::exact, interrupt)
                       : search(view, request.settings.sampling, seed, interrupt);
    };
    PricingResult result = attempt();
    for (int turn = 0; relieves && turn < relieving.most_turns && !result.shortfalls && !interrupt.requested();
         ++turn) {
        for (LegId leg = task.first; leg < task.end; ++leg)
            own_duals_.legs[leg] -= has_row(request.scope.legs[leg]) ? std::ldexp(request.settings.relief, turn) : 0;
        const std::vector<Column> found = std::move(result.columns);
        result = attempt();
        result.columns.insert(result.columns.end(), found.begin(), found.end());
    }
    if (!request.settings.cluster_next.empty() || !request.duals.attraction.empty()) result.shortfalls.reset();
    result.labels = labels_;
    add_published(view, result);
    for (LegId leg = task.first; owns_duals && leg < task.end; ++leg) {
        const Cost amount = request.duals.legs[leg] - own_duals_.legs[leg];
        if (amount > 0) result.dual_reductions.push_back({leg, amount});
    }
    return result;
}

PricingResult TaskPricer::search(const TaskView& view, const std::optional<Sampling>& sampling, std::uint64_t seed,
                                 Interrupt& interrupt) {
    const PricingTask& task = view.task;
    PricingResult result;
    if (!view.effort.exact) {
        disjoint_columns_.pack(view, completions_, sampling ? sampling->allowance : 0, result.columns, interrupt);
        if (sampling && !sampling->searches_forward) return result;
    }
    if (view.network.ignores_costs) {
        // Without costs nothing thins the labels out, so a beam tries first.
        TaskView beam = view;
        beam.effort = effort_for(view.network, PricingLevel::careful, seed);
        if (search_.run(beam, completions_, interrupt)) result.columns = choose_columns(beam, seed);
        if (!result.columns.empty()) return result;
    }
    const bool finished = search_.run(view, completions_, interrupt, most_labels_);
    labels_ += search_.size();
    for (Column& column : choose_columns(view, seed)) result.columns.push_back(std::move(column));
    if (!finished || !view.effort.exact) return result;
    auto& shortfalls = result.shortfalls.emplace();
    for (LegId leg = task.first; leg < task.end; ++leg) {
        const Cost least = search_.finished()[leg - task.first].estimate;
        if (least < 0) shortfalls.push_back({leg, -least});
    }
    return result;
}

/// Each sweep keeps only what the one before it, in the other direction, can take below zero. So the finer ones, which
/// would be far too slow on the whole network, see little of it.
bool TaskPricer::narrow_down(TaskView view, const Beginnings*& beginnings, Interrupt& interrupt) {
    for (const Effort& effort : bounding_efforts(view.network)) {
        view.effort = effort;
        if (!completions_.compute(view, beginnings, interrupt)) return false;
        if (!search_.run(view, completions_, interrupt)) return false;
        beginnings = &search_.beginnings();
        labels_ += completions_.size() + search_.size();
    }
    return true;
}

bool TaskPricer::reduce_duals(const TaskView& view, Cost limit, Interrupt& interrupt) {
    constexpr int most_rounds = 4;
    const auto sum_of = [](const std::vector<Cost>& duals) { return std::reduce(duals.begin(), duals.end()); };
    const Cost least_sum = sum_of(own_duals_.legs) - limit;
    for (int round = 0; round < most_rounds; ++round) {
        auto lowered = reduced_duals(view, completions_);
        if (!lowered || sum_of(*lowered) < least_sum) break;
        own_duals_.legs = std::move(*lowered);
        if (!completions_.compute(view, nullptr, interrupt)) return false;
    }
    return true;
}

/// The sweeps charge every pairing the price of a change, so those that are free of it are priced one by one.
void TaskPricer::add_published(const TaskView& view, PricingResult& result) const {
    if (instance().commitments.published.empty()) return;
    CutCounter cuts(view.scope.cuts, instance().leg_count());
    for (const Pairing& pairing : instance().commitments.published) {
        const auto& steps = pairing.steps;
        const LegId first = steps.front().leg();
        if (pairing.base != view.task.base || first < view.task.first || first >= view.task.starts_end ||
            !std::all_of(steps.begin(), steps.end(),
                         [&](Step step) { return !step.operated() || view.allows(step); })) {
            continue;
        }
        auto column = networks_.appraiser().appraise(view.scope, pairing);
        if (!column) continue;
        Cost reduced_cost = view.duals.reduced_cost(*column) - view.allowance;
        cuts.count_in(steps, [&](int cut) { reduced_cost += view.duals.quotas[instance().quota_count() + cut]; });
        const LegId last = std::find_if(steps.rbegin(), steps.rend(), [](Step step) { return step.operated(); })->leg();
        if (result.shortfalls && reduced_cost < -reduced_cost_noise)
            result.shortfalls->push_back({last, -reduced_cost});
        if (reduced_cost < worth_returning) result.columns.push_back(std::move(*column));
    }
}

/// The best pairings all run through the few legs whose duals are too high. So a candidate column is taken only if its
/// own leg is in no column yet, and at first only if it shares little with the columns taken.
std::vector<Column> TaskPricer::choose_columns(const TaskView& view, std::uint64_t seed) {
    struct Candidate {
        CandidateColumn column;
        LegId leg;
    };
    std::vector<Candidate> candidates;
    for (const auto* by_leg : {&search_.finished(), &search_.through()}) {
        for (LegId leg = view.task.first; leg < view.task.end; ++leg) {
            const CandidateColumn& candidate = (*by_leg)[leg - view.task.first];
            if (candidate.estimate < worth_returning) candidates.push_back({candidate, leg});
        }
    }
    const auto is_better = [](const Candidate& a, const Candidate& b) { return a.column.estimate < b.column.estimate; };
    // The estimates of exact pricing are lower bounds, which must not displace the true best.
    const auto finished = std::count_if(search_.finished().begin(), search_.finished().end(),
                                        [](const CandidateColumn& p) { return p.estimate < worth_returning; });
    const auto best = std::min_element(candidates.begin(), candidates.begin() + finished, is_better);
    const auto rest = finished > 0 ? candidates.begin() + 1 : candidates.begin();
    if (finished > 0) std::rotate(candidates.begin(), best, best + 1);
    std::stable_sort(rest, candidates.end(), is_better);

    uses_.assign(instance().legs.size(), 0);
    std::vector<Column> columns;
    Random random(seed);
    for (const int crowd : {2, std::numeric_limits<int>::max()}) {
        for (Candidate& candidate : candidates) {
            if (static_cast<int>(columns.size()) >= view.task.max_columns) return columns;
            if (candidate.leg == no_leg || uses_[candidate.leg] > 0) continue;
            Pairing pairing = search_.pairing_of(candidate.column);
            const auto crowded = [&](Step step) { return step.operated() && uses_[step.leg()] >= crowd; };
            if (std::any_of(pairing.steps.begin(), pairing.steps.end(), crowded)) continue;
            candidate.leg = no_leg;
            auto column = appraise(view.network.book, view.scope, std::move(pairing));
            if (!column || reduced_cost_as_seen(view, *column) >= worth_returning) continue;
            for (const Step step : column->pairing.steps) uses_[step.leg()] += step.operated() ? 1 : 0;
            columns.push_back(std::move(*column));
        }
        // Every base finds the same legs best, so the rest of the quota goes to legs at random.
        random.shuffle(candidates);
    }
    return columns;
}

}  // namespace crewpair
