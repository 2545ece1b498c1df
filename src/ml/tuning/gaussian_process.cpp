#include "ml/tuning/gaussian_process.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace crewpair {
namespace {

double matern(const Point& a, const Point& b, const Point& lengths) {
    double squared = 0;
    for (std::size_t i = 0; i < a.size(); ++i) squared += (a[i] - b[i]) * (a[i] - b[i]) / (lengths[i] * lengths[i]);
    const double r = std::sqrt(5 * squared);
    return (1 + r + r * r / 3) * std::exp(-r);
}

}  // namespace

struct GaussianProcess::Fit {
    Fit(std::vector<Point> observed, const Eigen::VectorXd& values, Point length_scales, double noise_share)
        : points(std::move(observed)), lengths(std::move(length_scales)), noise(noise_share), offset(values.mean()) {
        const Eigen::Index count = values.size();
        const Eigen::VectorXd centred = values.array() - offset;
        Eigen::MatrixXd covariance(count, count);
        for (Eigen::Index i = 0; i < count; ++i) covariance.col(i) = similarities(points[i]);
        covariance.diagonal().array() += noise;
        factor.compute(covariance);
        weights = factor.solve(centred);
        // The signal's variance has a closed form, given the other two.
        variance = std::max(centred.dot(weights) / static_cast<double>(count), 1e-12);
        likelihood =
            -0.5 * static_cast<double>(count) * std::log(variance) - factor.matrixLLT().diagonal().array().log().sum();
    }

    [[nodiscard]] Eigen::VectorXd similarities(const Point& point) const {
        Eigen::VectorXd column(points.size());
        for (Eigen::Index i = 0; i < column.size(); ++i) column[i] = matern(points[i], point, lengths);
        return column;
    }

    std::vector<Point> points;
    Point lengths;
    double noise;
    double offset;
    double variance = 0;
    double likelihood = 0;
    Eigen::LLT<Eigen::MatrixXd> factor;
    Eigen::VectorXd weights;
};

GaussianProcess::GaussianProcess(const std::vector<Point>& points, const std::vector<double>& values) {
    const Eigen::VectorXd observed = Eigen::VectorXd::Map(values.data(), static_cast<Eigen::Index>(values.size()));
    const auto consider = [&](Point lengths, double noise) {
        auto fit = std::make_unique<Fit>(points, observed, std::move(lengths), noise);
        if (!fit_ || fit->likelihood > fit_->likelihood) fit_ = std::move(fit);
    };
    const std::size_t dimensions = points.front().size();
    for (const double length : {0.5, 1.0, 2.0}) consider(Point(dimensions, length), 1e-2);
    for (int sweep = 0; sweep < 3; ++sweep) {
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            Point lengths = fit_->lengths;
            const double length = lengths[axis];
            for (const double factor : {0.5, 2.5}) {
                lengths[axis] = std::clamp(length * factor, 0.15, 10.0);
                consider(lengths, fit_->noise);
            }
        }
        for (const double noise : {1e-5, 1e-3, 1e-1}) consider(fit_->lengths, noise);
    }
}

GaussianProcess::~GaussianProcess() = default;

GaussianProcess::Belief GaussianProcess::at(const Point& point) const {
    const Eigen::VectorXd similarities = fit_->similarities(point);
    const double unexplained = 1 - fit_->factor.matrixL().solve(similarities).squaredNorm();
    return {fit_->offset + similarities.dot(fit_->weights), std::sqrt(fit_->variance * std::max(unexplained, 1e-12))};
}

double GaussianProcess::expected_improvement(const Point& point, double best) const {
    const auto [mean, deviation] = at(point);
    const double z = (mean - best) / deviation;
    const double below = 0.5 * std::erfc(-z / std::numbers::sqrt2);
    const double density = std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
    return deviation * (z * below + density);
}

}  // namespace crewpair
