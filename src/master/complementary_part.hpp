#pragma once

#include <cstdint>
#include <vector>

#include "model/units.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

/// A complementary problem (CP) as plain numbers, so that any rank can solve it:
///
///     minimise  costs v   subject to  A v = 0,  sum of v = 1,  v >= 0
struct ComplementaryPart {
    struct Entry {
        std::int32_t row;
        float coefficient;
    };
    std::int32_t rows = 0;
    std::vector<Cost> costs;
    /// A, by variable: each one's entries end where `ends` says.
    std::vector<Entry> entries;
    std::vector<std::int32_t> ends;
    /// It is solved again without the variables found, for up to `most` solutions that cost less than `threshold`.
    Cost threshold = 0;
    std::int32_t most = 0;
};

struct ComplementaryAnswer {
    struct Weight {
        std::int32_t variable;
        double weight;
    };
    /// The best first, each scaled so that its largest weight is one.
    std::vector<std::vector<Weight>> solutions;
    /// The optimum, or a bound under it that is not below the threshold.
    Cost least = infinity;
    /// Of A's rows at the optimum. Empty if no cost was below the threshold.
    std::vector<Cost> duals;
    /// False if it was interrupted or CLP failed.
    bool solved = true;
};

/// By CLP's dual simplex method.
[[nodiscard]] ComplementaryAnswer solve_part(const ComplementaryPart& part, Interrupt& interrupt);

class ComplementaryRunner {
public:
    virtual ~ComplementaryRunner() = default;
    [[nodiscard]] virtual std::vector<ComplementaryAnswer> solve_parts(const std::vector<ComplementaryPart>& parts,
                                                                       const Deadline& deadline) = 0;
};

}  // namespace crewpair
