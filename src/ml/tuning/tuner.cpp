#include "ml/tuning/tuner.hpp"

#include <algorithm>
#include <cmath>

#include "ml/tuning/gaussian_process.hpp"
#include "platform/random.hpp"

namespace crewpair {
namespace {

/// A number by its place among the values that are tried; the optimiser by one coordinate for each kind.
Point to_point(const Hyperparameters& hyperparameters) {
    Point point;
    for (const Hyperparameter& axis : hyperparameter_table()) {
        const auto place = std::lower_bound(axis.tried.begin(), axis.tried.end(), axis.get(hyperparameters));
        if (axis.is_choice()) {
            for (auto kind = axis.tried.begin(); kind != axis.tried.end(); ++kind)
                point.push_back(kind == place ? 0.5 : 0);
        } else {
            point.push_back(static_cast<double>(place - axis.tried.begin()) /
                            static_cast<double>(axis.tried.size() - 1));
        }
    }
    return point;
}

/// Draws each hyperparameter anew with this probability.
Hyperparameters redraw(Hyperparameters hyperparameters, double probability, Random& random) {
    for (const Hyperparameter& axis : hyperparameter_table()) {
        if (!random.chance(probability)) continue;
        axis.set(hyperparameters, axis.tried[random.between(0, static_cast<int>(axis.tried.size()) - 1)]);
    }
    return hyperparameters;
}

/// A few trials fail badly, and would hide the differences among the good ones. A logarithm evens that out.
void even_out(std::vector<double>& scores) {
    std::vector<double> sorted = scores;
    std::sort(sorted.begin(), sorted.end());
    const double ceiling = sorted.back() + (sorted.back() - sorted[sorted.size() / 2]) / 2 + 1e-9;
    for (double& score : scores) score = -std::log(ceiling - score);
}

}  // namespace

Hyperparameters propose(std::span<const Trial> finished, std::span<const Hyperparameters> running, int random_trials,
                        std::uint64_t seed) {
    const auto started = static_cast<int>(finished.size() + running.size());
    Random random(scramble(seed) + started);
    std::vector<Point> points;
    std::vector<double> scores;
    for (const Trial& trial : finished) {
        points.push_back(to_point(trial.hyperparameters));
        scores.push_back(trial.score);
    }
    // Taking a running trial for a poor one keeps the ranks from all trying the same spot.
    const double poor = scores.empty() ? 0 : *std::min_element(scores.begin(), scores.end());
    for (const Hyperparameters& hyperparameters : running) {
        points.push_back(to_point(hyperparameters));
        scores.push_back(poor);
    }
    const auto is_new = [&](const Point& point) {
        return std::find(points.begin(), points.end(), point) == points.end();
    };
    Hyperparameters chosen = redraw({}, 1, random);
    while (!is_new(to_point(chosen))) chosen = redraw({}, 1, random);
    if (started < random_trials || finished.size() < 2) return chosen;

    even_out(scores);
    const GaussianProcess process(points, scores);
    const auto best = std::max_element(scores.begin(), scores.end());
    double greatest = 0;
    constexpr int looks = 1500;
    for (int look = 0; look < looks; ++look) {
        // Anywhere, near the best trial, and near the best proposal so far.
        const Hyperparameters& centre = look % 3 == 1 ? finished[best - scores.begin()].hyperparameters : chosen;
        const Hyperparameters candidate = redraw(centre, look % 3 == 0 ? 1 : 0.2, random);
        const Point point = to_point(candidate);
        const double improvement = process.expected_improvement(point, *best);
        if (improvement <= greatest || !is_new(point)) continue;
        greatest = improvement;
        chosen = candidate;
    }
    return chosen;
}

}  // namespace crewpair
