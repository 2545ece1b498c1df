#pragma once

#include <cstdint>

namespace crewpair {

/// Several resources in one word, each in a bit field below a guard bit, so that one addition extends them all and
/// one subtraction compares them all. In every field, less is better.
using Usage = std::uint64_t;

struct Field {
    unsigned shift;
    unsigned bits;

    [[nodiscard]] constexpr int most() const { return static_cast<int>((1U << bits) - 1); }
    [[nodiscard]] constexpr Usage of(int amount) const { return static_cast<Usage>(amount) << shift; }
    [[nodiscard]] constexpr Usage mask() const { return of(most()); }
    [[nodiscard]] constexpr Usage guard() const { return Usage{1} << (shift + bits); }
    [[nodiscard]] constexpr int in(Usage usage) const { return static_cast<int>((usage & mask()) >> shift); }
    [[nodiscard]] constexpr Field followed_by(unsigned next_bits) const { return {shift + bits + 1, next_bits}; }
};

/// Whether every field of `usage` is at most that of `limit`.
[[nodiscard]] constexpr bool within(Usage usage, Usage limit, Usage guards) {
    return (((limit | guards) - usage) & guards) == guards;
}

/// The resources that both sweeps track. The widths fit model/limits.hpp with room for a tolerance on top.
namespace resource {

/// Half minutes in the current duty.
inline constexpr Field credit{0, 17};
/// The far end of the current duty: its last arrival in a completion, Network::countdown of its start in a label.
inline constexpr Field duty_edge = credit.followed_by(20);
inline constexpr Field legs = duty_edge.followed_by(7);
inline constexpr Field duties = legs.followed_by(7);
inline constexpr Field incompatibility = duties.followed_by(6);
/// One if the leg at the open end is operated and its tail is known, so that a connection may change aircraft.
inline constexpr Field on_aircraft = incompatibility.followed_by(1);

/// What a layover does not reset.
inline constexpr Usage pairing_wide = duties.mask() | incompatibility.mask();
inline constexpr Usage guards =
    credit.guard() | duty_edge.guard() | legs.guard() | duties.guard() | incompatibility.guard() | on_aircraft.guard();

}  // namespace resource

[[nodiscard]] constexpr bool within(Usage usage, Usage limit) {
    return within(usage, limit, resource::guards);
}

}  // namespace crewpair
