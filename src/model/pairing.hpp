#pragma once

#include <cstdint>
#include <vector>

#include "model/units.hpp"

namespace crewpair {

/// A leg together with the crew's role on it.
struct Step {
    /// Twice the leg's id, plus one for a deadhead: a dense index over all steps.
    std::int32_t code = 0;

    [[nodiscard]] static constexpr Step operate(LegId leg) { return {2 * leg}; }
    [[nodiscard]] static constexpr Step deadhead(LegId leg) { return {2 * leg + 1}; }
    [[nodiscard]] constexpr LegId leg() const { return code >> 1; }
    [[nodiscard]] constexpr bool operated() const { return (code & 1) == 0; }
    bool operator==(const Step&) const = default;
};

struct Pairing {
    BaseId base = 0;
    std::vector<Step> steps;

    bool operator==(const Pairing&) const = default;
};

using Plan = std::vector<Pairing>;

}  // namespace crewpair
