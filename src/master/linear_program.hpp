#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "platform/interrupt.hpp"

class ClpSimplex;

namespace crewpair {

/// A minimisation over non-negative variables, solved by CLP. Columns have no upper bound, as one would absorb duals
/// that pricing needs. Add all rows first; columns may be added between solves.
class LinearProgram {
public:
    struct Entry {
        int row;
        double coefficient;
    };
    enum class Method : std::uint8_t { primal, dual };
    enum class Outcome : std::uint8_t { optimal, infeasible, unfinished };

    LinearProgram();
    ~LinearProgram();
    LinearProgram(const LinearProgram&) = delete;
    LinearProgram& operator=(const LinearProgram&) = delete;

    /// `basic` says whether the row's own slack, or the column, starts in the basis. CLP repairs a wrong count.
    int add_row(double lower, double upper, bool basic);
    int add_column(double cost, std::span<const Entry> entries, bool basic);
    /// Holds a column at zero from now on.
    void forbid(int column);

    /// An optimum is reported only if it holds in the unscaled problem.
    [[nodiscard]] Outcome solve(Method method, Interrupt& interrupt);

    [[nodiscard]] double objective() const;
    [[nodiscard]] double value(int column) const;
    [[nodiscard]] double dual(int row) const;
    [[nodiscard]] bool column_is_basic(int column) const;
    [[nodiscard]] bool row_is_basic(int row) const;

private:
    void hand_over();

    std::unique_ptr<ClpSimplex> clp_;
    // What CLP has not been given yet.
    std::vector<double> row_lower_;
    std::vector<double> row_upper_;
    std::vector<bool> row_basic_;
    std::vector<double> costs_;
    std::vector<bool> column_basic_;
    std::vector<int> starts_{0};
    std::vector<int> rows_;
    std::vector<double> coefficients_;
};

}  // namespace crewpair
