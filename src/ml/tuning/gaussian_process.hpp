#pragma once

#include <memory>
#include <vector>

namespace crewpair {

/// Coordinates between zero and one.
using Point = std::vector<double>;

/// Regression with a Matérn 5/2 kernel. Its noise, and a length scale for each coordinate, are chosen to give the
/// observations a great marginal likelihood.
class GaussianProcess {
public:
    struct Belief {
        double mean;
        double deviation;
    };

    /// There must be at least one observation.
    GaussianProcess(const std::vector<Point>& points, const std::vector<double>& values);
    ~GaussianProcess();

    [[nodiscard]] Belief at(const Point& point) const;
    /// By how much the function is expected to exceed `best` there, with a shortfall counted as zero.
    [[nodiscard]] double expected_improvement(const Point& point, double best) const;

private:
    struct Fit;
    std::unique_ptr<Fit> fit_;
};

}  // namespace crewpair
