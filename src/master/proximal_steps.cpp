#include "master/proximal_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// How proximal steps and boxes follow the duals.
struct ProximalTuning {
    // In units of the overhead scale.
    double first_step = 0.07;
    double longest_common_step = 5;
    double narrowest_box = 0.06;
    double negligible_infeasibility = 1e-6;
    double common_box_growth = 3;
    // The proximal step of a leg that stays short of cover.
    double own_growth = 1.7;
    double own_decay = 0.7;
    // The gain of a base or a quota.
    double gain_growth = 1.5;
    double gain_decay = 0.3;
    double largest_gain = 30;
    // A move that undoes the last one, within this share of it, is a swing.
    double swing_tolerance = 0.2;
    double damping_decay = 0.5;
    double damping_recovery = 1.1;
    double least_damping = 0.01;
    /// The box of a leg, while it binds and once it does not.
    double own_box_growth = 2;
    double own_box_decay = 0.9;
    /// The common step is multiplied by the first, or divided by the second.
    double common_growth = 1.3;
    double common_shrink = 1.2;
};
CREWPAIR_TUNING(ProximalTuning, proximal, first_step, longest_common_step, narrowest_box, negligible_infeasibility,
                common_box_growth, own_growth, own_decay, gain_growth, gain_decay, largest_gain, swing_tolerance,
                damping_decay, damping_recovery, least_damping, own_box_growth, own_box_decay, common_growth,
                common_shrink);

constexpr Cost longest_own_step = 1e12;

}  // namespace

ProximalSteps::ProximalSteps(LegId legs, int soft_rows, Cost unit)
    : unit_(unit),
      least_(proximal.first_step * unit),
      common_(least_),
      common_box_(proximal.narrowest_box * unit),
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
    own_[leg] = is_short ? std::min(longest_own_step, proximal.own_growth * of(leg)) : proximal.own_decay * own_[leg];
}

void ProximalSteps::record_soft_move(std::size_t soft_row, Cost move) {
    Trend& trend = trends_[soft_row];
    const Cost last = std::exchange(trend.last_move, move);
    const bool keeps_direction = move * last > 0;
    const bool swings_back = std::abs(move + last) < proximal.swing_tolerance * std::abs(last);
    trend.damping = std::clamp(trend.damping * (swings_back ? proximal.damping_decay : proximal.damping_recovery),
                               proximal.least_damping, 1.0);
    trend.gain = std::clamp(trend.gain * (keeps_direction ? proximal.gain_growth : proximal.gain_decay), 1.0,
                            proximal.largest_gain);
}

void ProximalSteps::record_box(LegId leg, bool binds) {
    violated_rows_ += binds ? 1 : 0;
    own_[leg] =
        binds ? std::min(longest_own_step, proximal.own_box_growth * box(leg)) : proximal.own_box_decay * own_[leg];
}

bool ProximalSteps::settled() const {
    return violated_rows_ < moved_ / 10.0;
}

void ProximalSteps::adapt(Cost infeasibility) {
    // Where many duals must move together, only one box binds at a time, and none grows for long.
    const bool is_only_held =
        moved_ == 0 && violated_rows_ > 0 && infeasibility < proximal.negligible_infeasibility * unit_;
    common_box_ = is_only_held ? std::min(longest_own_step, proximal.common_box_growth * common_box_)
                               : std::max(proximal.narrowest_box * unit_, common_box_ / proximal.common_box_growth);
    // While many legs lack columns, their duals gain whatever the proximal step, and that gain is not real.
    const bool lengthen = infeasibility < ascent_ && violated_rows_ < moved_ / 200.0;
    common_ = std::clamp(lengthen ? common_ * proximal.common_growth : common_ / proximal.common_shrink, least_,
                         proximal.longest_common_step * unit_);
}

}  // namespace crewpair
