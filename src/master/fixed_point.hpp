#pragma once

#include <algorithm>
#include <cstdint>

namespace crewpair {

/// Numbers of about one, as a team adds them up.
inline constexpr double fixed_unit = 0x1p20;

[[nodiscard]] inline std::int64_t to_fixed(double number) {
    return static_cast<std::int64_t>(number * fixed_unit);
}

[[nodiscard]] inline double from_fixed(std::int64_t sum) {
    return static_cast<double>(sum) / fixed_unit;
}

/// A sum that does not depend on the order of its terms, for terms of very different sizes.
class WideSum {
public:
    void add(double term) {
        const double limited = std::clamp(term, -range, range);
        const auto whole = static_cast<std::int64_t>(limited);
        wholes_ += whole;
        fractions_ += static_cast<std::int64_t>((limited - static_cast<double>(whole)) * range);
    }
    void add(WideSum other) {
        wholes_ += other.wholes_;
        fractions_ += other.fractions_;
    }
    [[nodiscard]] double value() const {
        return static_cast<double>(wholes_) + static_cast<double>(fractions_) / range;
    }

private:
    static constexpr double range = 0x1p38;

    std::int64_t wholes_ = 0;
    std::int64_t fractions_ = 0;
};

}  // namespace crewpair
