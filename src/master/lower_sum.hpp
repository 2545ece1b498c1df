#pragma once

#include <cmath>

#include "model/units.hpp"

namespace crewpair {

/// A sum that rounds downwards at every step, and so is never above the exact one. The wider type only makes it lose
/// less.
class LowerSum {
public:
    void add(long double term) {
        if (term != 0) sum_ = below(sum_ + term);
    }
    void add_product(double one, double other) {
        if (one != 0 && other != 0) add(below(static_cast<long double>(one) * other));
    }
    [[nodiscard]] double value() const {
        const auto nearest = static_cast<double>(sum_);
        return nearest <= sum_ ? nearest : std::nextafter(nearest, -infinity);
    }

private:
    /// For the result of one operation that was rounded to the nearest.
    [[nodiscard]] static long double below(long double value) { return std::nextafter(value, -HUGE_VALL); }

    long double sum_ = 0;
};

}  // namespace crewpair
