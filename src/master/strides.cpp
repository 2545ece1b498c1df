#include "master/strides.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace crewpair {
namespace {

// In units of the overhead scale.
constexpr double first_stride = 0.07;
constexpr double longest_common_stride = 5;
constexpr double narrowest_box = 0.06;
constexpr double negligible_infeasibility = 1e-6;

constexpr double common_box_growth = 3;

// The stride of a leg that stays short of cover.
constexpr double own_growth = 1.7;
constexpr double own_decay = 0.7;
constexpr Cost longest_own_stride = 1e12;

// The gain of a base or a quota.
constexpr double gain_growth = 1.5;
constexpr double gain_decay = 0.3;
constexpr double largest_gain = 30;

// A move that undoes the last one, within this share of it, is a swing.
constexpr double swing_tolerance = 0.2;
constexpr double damping_decay = 0.5;
constexpr double damping_recovery = 1.1;
constexpr double least_damping = 0.01;

}  // namespace

Strides::Strides(LegId legs, int soft_rows, Cost unit)
    : unit_(unit),
      floor_(first_stride * unit),
      common_(floor_),
      common_box_(narrowest_box * unit),
      own_(legs),
      trends_(soft_rows) {}

Cost Strides::box(LegId leg) const {
    return std::max(own_[leg], common_box_);
}

void Strides::set_floor(double units) {
    common_ = floor_ = units * unit_;
}

void Strides::begin_solve() {
    moved_ = 0;
    held_back_ = 0;
    ascent_ = 0;
}

void Strides::record_move(LegId leg, Cost move) {
    const double shortage = move / of(leg);
    const bool is_short = std::abs(shortage) > 0.5;
    ++moved_;
    held_back_ += is_short ? 1 : 0;
    ascent_ += move * shortage;
    own_[leg] = is_short ? std::min(longest_own_stride, own_growth * of(leg)) : own_decay * own_[leg];
}

void Strides::record_soft_move(std::size_t soft_row, Cost move) {
    Trend& trend = trends_[soft_row];
    const Cost last = std::exchange(trend.last_move, move);
    const bool keeps_direction = move * last > 0;
    const bool swings_back = std::abs(move + last) < swing_tolerance * std::abs(last);
    trend.damping = std::clamp(trend.damping * (swings_back ? damping_decay : damping_recovery), least_damping, 1.0);
    trend.gain = std::clamp(trend.gain * (keeps_direction ? gain_growth : gain_decay), 1.0, largest_gain);
}

void Strides::record_box(LegId leg, bool binds) {
    held_back_ += binds ? 1 : 0;
    own_[leg] = binds ? std::min(longest_own_stride, 2 * box(leg)) : 0.9 * own_[leg];
}

bool Strides::settled() const {
    return held_back_ < moved_ / 10.0;
}

void Strides::adapt(Cost infeasibility) {
    // Where many duals must move together, only one box binds at a time, and none grows for long.
    const bool is_only_held = moved_ == 0 && held_back_ > 0 && infeasibility < negligible_infeasibility * unit_;
    common_box_ = is_only_held ? std::min(longest_own_stride, common_box_growth * common_box_)
                               : std::max(narrowest_box * unit_, common_box_ / common_box_growth);
    // While many legs lack columns, their duals gain whatever the stride, and that gain is not real.
    const bool lengthen = infeasibility < ascent_ && held_back_ < moved_ / 200.0;
    common_ = std::clamp(lengthen ? common_ * 1.3 : common_ / 1.2, floor_, longest_common_stride * unit_);
}

}  // namespace crewpair
