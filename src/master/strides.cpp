#include "master/strides.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {
namespace {

// In units of the overhead scale.
constexpr double first_stride = 0.07;
constexpr double longest_common_stride = 5;
constexpr double narrowest_box = 0.06;

constexpr Cost longest_own_stride = 1e12;

}  // namespace

Strides::Strides(LegId legs, Cost unit) : unit_(unit), floor_(first_stride * unit), common_(floor_), own_(legs) {}

Cost Strides::box(LegId leg) const {
    return std::max(own_[leg], narrowest_box * unit_);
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
    own_[leg] = is_short ? std::min(longest_own_stride, 1.4 * of(leg)) : 0.7 * own_[leg];
}

void Strides::record_box(LegId leg, bool binds) {
    held_back_ += binds ? 1 : 0;
    own_[leg] = binds ? std::min(longest_own_stride, 2 * box(leg)) : 0.9 * own_[leg];
}

bool Strides::settled() const {
    return held_back_ < moved_ / 10.0;
}

void Strides::adapt(Cost infeasibility) {
    // While many legs lack columns, their duals gain whatever the stride, and that gain is not real.
    const bool lengthen = infeasibility < ascent_ && held_back_ < moved_ / 200.0;
    common_ = std::clamp(lengthen ? common_ * 1.3 : common_ / 1.2, floor_, longest_common_stride * unit_);
}

}  // namespace crewpair
