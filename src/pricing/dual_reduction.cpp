#include "pricing/dual_reduction.hpp"

#include "decomposition/dual_lowering.hpp"
#include "platform/tuning.hpp"
#include "pricing/label.hpp"

namespace crewpair {
namespace {

/// How a task of exact pricing reduces duals at which it would be flooded.
struct DualReductionTuning {
    /// The search copes with so many paths below zero.
    std::size_t harmless_paths = 2000;
    /// Each path hides others that are nearly as cheap, so it is raised by so many times what it lacks.
    double overshoot = 2;
};
CREWPAIR_TUNING(DualReductionTuning, reducing, harmless_paths, overshoot);

/// The steps of a completion. It may stand for cheaper ways, so they need not be legal or cost what it says.
struct Path {
    std::vector<Step> steps;
    Cost estimate = 0;
};

std::vector<Path> paths_below_zero(const TaskView& view, const Completions& completions) {
    std::vector<Path> paths;
    for (LegId leg = view.task.first; leg < view.task.starts_end; ++leg) {
        if (view.fares_out[view.network.legs[leg].origin] == forbidden) continue;
        for (const Step step : {Step::operate(leg), Step::deadhead(leg)}) {
            const Label start = Label::before(view, step);
            const Label::Join join(view, start);
            for (const Completion& way : completions.from(view.slot(step))) {
                const Cost estimate = join.cost_below(way, 0);
                if (estimate < 0)
                    completions.append_steps(way.sequel, paths.emplace_back(Path{{step}, estimate}).steps);
            }
        }
    }
    return paths;
}

}  // namespace

std::optional<std::vector<Cost>> reduced_duals(const TaskView& view, const Completions& completions) {
    const std::vector<Path> paths = paths_below_zero(view, completions);
    const std::vector<Cost>& before = view.duals.legs;
    if (paths.size() < reducing.harmless_paths) return std::nullopt;
    std::vector<Cost> duals = before;
    const auto reduced_cost_of = [&](int path) {
        Cost cost = reducing.overshoot * paths[path].estimate;
        for (const Step step : paths[path].steps) cost += step.operated() ? before[step.leg()] - duals[step.leg()] : 0;
        return cost;
    };
    lower_duals(
        view.scope, static_cast<int>(paths.size()), [&](int path) { return std::span(paths[path].steps); },
        reduced_cost_of, duals);
    return duals;
}

}  // namespace crewpair
