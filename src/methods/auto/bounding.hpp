#pragma once

#include "methods/auto/month_relaxation.hpp"

namespace crewpair {

/// Brings the bound towards the LP value, by proofs that each give up less than the last.
class Bounding {
public:
    /// It counts the `proofs`.
    Bounding(Search& search, MonthRelaxation& relaxation, int& proofs)
        : search_(search), relaxation_(relaxation), proofs_(proofs) {}

    /// How far the bound lies under the LP value, by the estimate.
    [[nodiscard]] Cost looseness() const;
    /// That, or nothing if another proof is not worth its while.
    [[nodiscard]] Cost potential() const;
    [[nodiscard]] bool may_prove_again() const;
    /// Whether the bound is far from the LP value, and another proof may bring it nearer.
    [[nodiscard]] bool may_come_nearer() const;

    /// Converges the relaxation further and makes a proof.
    void tighten();
    /// Solves the LP by the simplex method, if the proofs so far have left the bound far from its value.
    void solve_if_far();

private:
    [[nodiscard]] Cost wanted_bound() const;
    [[nodiscard]] double next_margin(int attempt) const;
    [[nodiscard]] bool is_far() const;

    Search& search_;
    MonthRelaxation& relaxation_;
    int& proofs_;
};

}  // namespace crewpair
