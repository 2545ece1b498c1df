#include "pricing/pareto_front.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "platform/random.hpp"

namespace crewpair {
namespace {

using Point = std::array<int, 5>;
using Front = ParetoFront<Point>;

std::vector<Point> random_points(std::uint64_t seed) {
    Random random(seed);
    std::vector<Point> points(400);
    for (Point& point : points) {
        for (int& value : point) value = random.between(0, 9);
    }
    return points;
}

std::vector<Point> front_of(const std::vector<Point>& points, InstructionSet set, Usage tolerance) {
    KeyShape shape(2, 1, {low_word(resource::guards)}, set);
    shape.tolerance.words[0] = low_word(tolerance);
    Front front;
    front.reset(shape);
    for (const Point& p : points) {
        // The last field is at the top of its range, where a borrow would reach the next one.
        const Usage usage = resource::credit.of(p[2]) | resource::legs.of(p[3]) |
                            resource::duty_edge.of(resource::duty_edge.most() - p[4]);
        if (Point* place = front.admit({{1.0 * p[0], 1.0 * p[1]}, {low_word(usage)}})) *place = p;
    }
    std::vector<Point> kept;
    for (std::size_t i = 0; i < front.size(); ++i) kept.push_back(front[i]);
    return kept;
}

TEST(ParetoFront, KeepsExactlyTheUndominatedPointsWithEveryInstructionSet) {
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const std::vector<Point> points = random_points(seed);
        std::set<Point> expected;
        for (const Point& p : points) {
            const auto dominates = [&](const Point& q) {
                return q != p && q[0] <= p[0] && q[1] <= p[1] && q[2] <= p[2] && q[3] <= p[3] && q[4] >= p[4];
            };
            if (std::none_of(points.begin(), points.end(), dominates)) expected.insert(p);
        }
        for (const InstructionSet set : available_instruction_sets()) {
            std::vector<Point> kept = front_of(points, set, 0);
            std::sort(kept.begin(), kept.end());
            EXPECT_EQ(kept, std::vector(expected.begin(), expected.end()));
        }
    }
}

TEST(ParetoFront, WithAToleranceEveryInstructionSetKeepsTheSameFewerPointsInTheSameOrder) {
    const Usage tolerance = resource::credit.of(2) | resource::legs.of(1);
    const std::vector<Point> points = random_points(1);
    const std::vector<Point> expected = front_of(points, InstructionSet::portable, tolerance);
    EXPECT_LT(expected.size(), front_of(points, InstructionSet::portable, 0).size());
    for (const InstructionSet set : available_instruction_sets()) EXPECT_EQ(front_of(points, set, tolerance), expected);
}

}  // namespace
}  // namespace crewpair
