#include "ml/tuning/tuner.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "ml/tuning/gaussian_process.hpp"

namespace crewpair {
namespace {

TEST(GaussianProcess, InterpolatesAndIsUnsureFarFromItsData) {
    std::vector<Point> points;
    std::vector<double> values;
    for (int i = 0; i <= 8; ++i) {
        points.push_back({i / 16.0});
        values.push_back(std::sin(6 * points.back()[0]));
    }
    const GaussianProcess process(points, values);
    EXPECT_NEAR(process.at({0.22}).mean, std::sin(6 * 0.22), 0.01);
    EXPECT_GT(process.at({1}).deviation, 10 * process.at({0.22}).deviation);
    EXPECT_GT(process.expected_improvement({0.26}, 0.9), 0.09);
    EXPECT_LT(process.expected_improvement({0.05}, 0.9), 1e-6);
}

/// Minus the Branin function over two of the axes, whose greatest value is -0.398, less a bowl over five others.
double branin(const Hyperparameters& point) {
    const double x = -5 + 15 * (point.learning_rate - 0.001) / 0.009;
    const double y = 15 * (point.neurons - 100) / 900.0;
    const double value = std::pow(y - 5.1 * x * x / (4 * M_PI * M_PI) + 5 * x / M_PI - 6, 2) +
                         10 * (1 - 1 / (8 * M_PI)) * std::cos(x) + 10;
    return -value - 200 * std::pow(point.dropout - 0.3, 2) - 3 * std::pow(point.dense_layers - 4, 2) -
           std::pow(point.embedding - 15, 2) / 20 - 4 * std::pow(point.convolutions - 1, 2) -
           5 * std::abs(std::log2(point.filters / 250.0));
}

double best_after(int trials, int random_trials, std::uint64_t seed) {
    std::vector<Trial> finished;
    double best = -1e9;
    while (static_cast<int>(finished.size()) < trials) {
        const Hyperparameters point = propose(finished, {}, random_trials, seed);
        finished.push_back({point, branin(point)});
        best = std::max(best, finished.back().score);
    }
    return best;
}

TEST(Tuner, BeatsRandomSearchOnTheBraninFunction) {
    int wins = 0;
    double guided = 0;
    double at_random = 0;
    for (int seed = 0; seed < 8; ++seed) {
        const double one = best_after(50, 10, seed);
        const double other = best_after(50, 50, seed);
        wins += one > other ? 1 : 0;
        guided += one;
        at_random += other;
    }
    EXPECT_GE(wins, 6);
    EXPECT_GT(guided, 0.6 * at_random);
}

TEST(Tuner, ProposesNothingThatIsFinishedOrRunning) {
    std::vector<Trial> finished;
    std::vector<Hyperparameters> running;
    for (int i = 0; i < 24; ++i) {
        const Hyperparameters point = propose(finished, running, 4, 1);
        EXPECT_EQ(std::count(running.begin(), running.end(), point), 0);
        for (const Trial& trial : finished) EXPECT_NE(trial.hyperparameters, point);
        running.push_back(point);
        if (running.size() < 4) continue;
        finished.push_back({running.front(), branin(running.front())});
        running.erase(running.begin());
    }
}

}  // namespace
}  // namespace crewpair
