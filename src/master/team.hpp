#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>

namespace crewpair {

/// The rows that some columns touch, and the leading part of them in which those columns begin.
struct RowWindow {
    std::int32_t begin = 0;
    std::int32_t own_end = 0;
    std::int32_t end = 0;

    [[nodiscard]] std::size_t size() const { return end - begin; }
    [[nodiscard]] std::size_t own_size() const { return own_end - begin; }
};

/// The ranks or threads that share a first-order solve, as one of them sees them. Each has a RowWindow. Their sums are
/// in integers, so that no bit depends on how many they are.
class Team {
public:
    virtual ~Team() = default;
    /// Adds the other members' parts to `rows`, which has `per_row` numbers for each row of this member's window, and
    /// to `totals`. All members must call it alike.
    virtual void add_up(std::span<std::int64_t> rows, std::size_t per_row, std::span<std::int64_t> totals) = 0;
};

class TeamOfOne final : public Team {
public:
    void add_up(std::span<std::int64_t> /*rows*/, std::size_t /*per_row*/,
                std::span<std::int64_t> /*totals*/) override {}
};

/// Runs a member for each window, on as many threads of the pool. Together they stand for the member of `outer` whose
/// window is `whole`, and only the first calls it.
void run_thread_team(RowWindow whole, std::span<const RowWindow> windows, Team& outer,
                     const std::function<void(std::size_t member, Team& team)>& work);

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
