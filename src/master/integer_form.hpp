#pragma once

#include <map>
#include <span>
#include <vector>

#include "master/soft_rows.hpp"

namespace crewpair {

/// A master as a solver of integer programs takes it. A leg's row is an equation, with no surplus. Each finite hinge
/// is a row of the form "at most", and credit is in hours.
class IntegerForm {
public:
    struct Row {
        /// Or else no_leg, and it is `soft`.
        LegId leg = no_leg;
        SoftRow soft = {};
        double limit = 1;
        /// Of a unit by which a leg's row is missed or another is passed. Infinite if that is illegal.
        Cost price = infinity;
    };
    /// By row.
    using Entries = std::map<int, double>;

    /// The pool's columns come first. Then each row that has a finite price has a slack, in the order of the rows.
    struct Matrix {
        std::vector<int> starts{0};
        std::vector<int> rows;
        std::vector<double> coefficients;
        std::vector<double> costs;
        /// So many of the first columns are zero or one. The others have no upper bound.
        int binaries = 0;

        void add_column(Cost cost, const Entries& entries);
    };

    /// The master must outlive it.
    explicit IntegerForm(const MasterProblem& master);

    /// Those of the legs come first.
    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
    [[nodiscard]] Entries entries_of(const Column& column) const;
    [[nodiscard]] Matrix matrix() const;
    /// From those of the rows, with which a reduced cost is the cost less the sum of duals times entries.
    [[nodiscard]] Duals duals_from(std::span<const double> of_rows) const;

private:
    /// What a minute of credit, or a unit of a quota, adds to the row.
    [[nodiscard]] double entry_for(const SoftRow& row, double amount) const;
    [[nodiscard]] double unit_of(const SoftRow& row) const;

    const MasterProblem& master_;
    std::vector<Row> rows_;
    std::multimap<int, int> rows_of_load_;
};

}  // namespace crewpair
