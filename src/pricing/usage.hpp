#pragma once

#include <algorithm>
#include <cstdint>

namespace crewpair {

/// Resources packed into two words. Each field has a guard bit above it, so that one subtraction compares them all.
/// In every field, less is better.
__extension__ using Usage = unsigned __int128;
using Word = std::uint64_t;

[[nodiscard]] constexpr Word low_word(Usage usage) {
    return static_cast<Word>(usage);
}

[[nodiscard]] constexpr Word high_word(Usage usage) {
    return static_cast<Word>(usage >> 64U);
}

/// It lies within one word.
struct Field {
    unsigned shift;
    unsigned bits;

    [[nodiscard]] constexpr int most() const { return static_cast<int>((1U << bits) - 1); }
    [[nodiscard]] constexpr Usage of(int amount) const {
        const Word placed = static_cast<Word>(amount) << (shift % 64);
        return shift < 64 ? Usage{placed} : Usage{placed} << 64U;
    }
    [[nodiscard]] constexpr Usage mask() const { return of(most()); }
    [[nodiscard]] constexpr Usage guard() const { return Usage{1} << (shift + bits); }
    [[nodiscard]] constexpr int in(Usage usage) const {
        return static_cast<int>((shift < 64 ? low_word(usage) : high_word(usage)) >> (shift % 64) & most());
    }
    [[nodiscard]] constexpr Field followed_by(unsigned next_bits) const { return {shift + bits + 1, next_bits}; }
};

/// Whether every field of `usage` is at most that of `limit`.
template <class Packed>
[[nodiscard]] constexpr bool within(Packed usage, Packed limit, Packed guards) {
    return (((limit | guards) - usage) & guards) == guards;
}

/// The resources that both sweeps track. The widths fit model/limits.hpp with room for a tolerance on top.
namespace resource {

// The low word is all that the standard model needs.
/// In the current duty, in Network::credit_units.
inline constexpr Field credit{0, 26};
/// The far end of the current duty: its last arrival in a completion, Network::countdown of its start in a label.
inline constexpr Field duty_edge = credit.followed_by(20);
inline constexpr Field legs = duty_edge.followed_by(7);
inline constexpr Field duties = legs.followed_by(7);

inline constexpr Field incompatibility = duties.followed_by(6);
/// One if the leg at the open end is operated and its tail is known, so that a connection may change aircraft.
inline constexpr Field on_aircraft = incompatibility.followed_by(1);

// Under a regulation, of the operated legs in the current duty.
inline constexpr Field block = on_aircraft.followed_by(12);
inline constexpr Field operated = block.followed_by(7);
/// Their last arrival, in a completion.
inline constexpr Field fdp_edge = operated.followed_by(20);
/// Each counts from the best crew in bits that are set, as 0, 1 or 3. So a bitwise or gives the worse of two.
inline constexpr Field missing_pilots = fdp_edge.followed_by(2);
inline constexpr Field rest_facility = missing_pilots.followed_by(2);
/// One in a completion that is legal only for a crew that has become acclimated away from its base.
inline constexpr Field foreign_clock = rest_facility.followed_by(1);

inline constexpr Usage crew = missing_pilots.mask() | rest_facility.mask();
inline constexpr Usage of_the_law = block.mask() | operated.mask() | fdp_edge.mask() | crew | foreign_clock.mask();
/// What a layover does not reset.
inline constexpr Usage pairing_wide = duties.mask() | incompatibility.mask() | foreign_clock.mask();
inline constexpr Usage guards = credit.guard() | duty_edge.guard() | legs.guard() | duties.guard() |
                                incompatibility.guard() | on_aircraft.guard() | block.guard() | operated.guard() |
                                fdp_edge.guard() | missing_pilots.guard() | rest_facility.guard() |
                                foreign_clock.guard();
static_assert(incompatibility.shift == 64 && foreign_clock.shift + foreign_clock.bits < 128);

}  // namespace resource

[[nodiscard]] constexpr bool within(Usage usage, Usage limit) {
    return within(usage, limit, resource::guards);
}

/// Each field at the lesser of the two.
[[nodiscard]] constexpr Usage least_of_each(Usage one, Usage other) {
    using namespace resource;
    const auto least = [=](auto... fields) { return (fields.of(std::min(fields.in(one), fields.in(other))) | ...); };
    return least(credit, duty_edge, legs, duties, incompatibility, on_aircraft, block, operated, fdp_edge,
                 missing_pilots, rest_facility, foreign_clock);
}

}  // namespace crewpair
