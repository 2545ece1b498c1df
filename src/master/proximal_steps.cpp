#include "master/proximal_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace crewpair {
namespace {

// In units of the overhead scale.
constexpr double first_step = 0.07;
constexpr double longest_common_step = 5;
constexpr double narrowest_box = 0.06;
constexpr double negligible_infeasibility = 1e-6;

constexpr double common_box_growth = 3;

// The proximal step of a leg that stays short of cover.
constexpr double own_growth = 1.7;
constexpr double own_decay = 0.7;
constexpr Cost longest_own_step = 1e12;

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

ProximalSteps::ProximalSteps(LegId legs, int soft_rows, Cost unit)
    : unit_(unit),
      least_(first_step * unit),
      common_(least_),
      common_box_(narrowest_box * unit),
      own_(legs),
      trends_(soft_rows) {}

Cost ProximalSteps::box(LegId leg) const {
    return std::max(own_[leg], common_box_);
}

void ProximalSteps::set_least_step(double units) {
    common_ = least_ = units * unit_;
}

void ProximalSteps::begin_solve() {
    moved_ = 0;
    violated_rows_ = 0;
    ascent_ = 0;
}

void ProximalSteps::record_move(LegId leg, Cost move) {
    const double shortage = move / of(leg);
    const bool is_short = std::abs(shortage) > 0.5;
    ++moved_;
    violated_rows_ += is_short ? 1 : 0;
    ascent_ += move * shortage;
    own_[leg] = is_short ? std::min(longest_own_step, own_growth * of(leg)) : own_decay * own_[leg];
}

void ProximalSteps::record_soft_move(std::size_t soft_row, Cost move) {
    Trend& trend = trends_[soft_row];
    const Cost last = std::exchange(trend.last_move, move);
    const bool keeps_direction = move * last > 0;
    const bool swings_back = std::abs(move + last) < swing_tolerance * std::abs(last);
    trend.damping = std::clamp(trend.damping * (swings_back ? damping_decay : damping_recovery), least_damping, 1.0);
    trend.gain = std::clamp(trend.gain * (keeps_direction ? gain_growth : gain_decay), 1.0, largest_gain);
}

void ProximalSteps::record_box(LegId leg, bool binds) {
    violated_rows_ += binds ? 1 : 0;
    own_[leg] = binds ? std::min(longest_own_step, 2 * box(leg)) : 0.9 * own_[leg];
}

bool ProximalSteps::settled() const {
    return violated_rows_ < moved_ / 10.0;
}

void ProximalSteps::adapt(Cost infeasibility) {
    // Where many duals must move together, only one box binds at a time, and none grows for long.
    const bool is_only_held = moved_ == 0 && violated_rows_ > 0 && infeasibility < negligible_infeasibility * unit_;
    common_box_ = is_only_held ? std::min(longest_own_step, common_box_growth * common_box_)
                               : std::max(narrowest_box * unit_, common_box_ / common_box_growth);
    // While many legs lack columns, their duals gain whatever the proximal step, and that gain is not real.
    const bool lengthen = infeasibility < ascent_ && violated_rows_ < moved_ / 200.0;
    common_ = std::clamp(lengthen ? common_ * 1.3 : common_ / 1.2, least_, longest_common_step * unit_);
}

}  // namespace crewpair
