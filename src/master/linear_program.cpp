#include "master/linear_program.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>

#include "master/interrupt_handler.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {

LinearProgram::LinearProgram() : clp_(std::make_unique<ClpSimplex>()) {
    clp_->setLogLevel(0);
    // Callers keep their coefficients near one, and unscaled tolerances mean what they say.
    clp_->scaling(0);
    // The masters are highly degenerate, so perturb from the start.
    clp_->setPerturbation(50);
}

LinearProgram::~LinearProgram() = default;

int LinearProgram::add_row(double lower, double upper, bool basic) {
    row_lower_.push_back(std::max(lower, -COIN_DBL_MAX));
    row_upper_.push_back(std::min(upper, COIN_DBL_MAX));
    row_basic_.push_back(basic);
    return static_cast<int>(row_lower_.size()) - 1;
}

int LinearProgram::add_column(double cost, std::span<const Entry> entries, bool basic) {
    for (const auto& [row, coefficient] : entries) {
        rows_.push_back(row);
        coefficients_.push_back(coefficient);
    }
    starts_.push_back(static_cast<int>(rows_.size()));
    costs_.push_back(cost);
    column_basic_.push_back(basic);
    return clp_->numberColumns() + static_cast<int>(costs_.size()) - 1;
}

void LinearProgram::forbid(int column) {
    hand_over();
    clp_->setColumnUpper(column, 0);
}

void LinearProgram::hand_over() {
    const int known = clp_->numberColumns();
    const auto added = static_cast<int>(costs_.size());
    if (added == 0) return;
    if (known == 0) {
        const auto row_count = static_cast<int>(row_lower_.size());
        clp_->loadProblem(added, row_count, starts_.data(), rows_.data(), coefficients_.data(), nullptr, nullptr,
                          costs_.data(), row_lower_.data(), row_upper_.data());
        for (int row = 0; row < row_count; ++row) {
            const bool has_upper = row_upper_[row] < COIN_DBL_MAX;
            const auto at_bound = has_upper ? ClpSimplex::atUpperBound : ClpSimplex::atLowerBound;
            clp_->setRowStatus(row, row_basic_[row] ? ClpSimplex::basic : at_bound);
        }
    } else {
        clp_->addColumns(added, nullptr, nullptr, costs_.data(), starts_.data(), rows_.data(), coefficients_.data());
    }
    for (int i = 0; i < added; ++i) {
        clp_->setColumnStatus(known + i, column_basic_[i] ? ClpSimplex::basic : ClpSimplex::atLowerBound);
    }
    costs_.clear();
    column_basic_.clear();
    starts_.resize(1);
    rows_.clear();
    coefficients_.clear();
}

LinearProgram::Outcome LinearProgram::solve(Method method, Interrupt& interrupt) {
    const Booking booking(Activity::lp);
    hand_over();
    const InterruptHandler handler(interrupt);
    clp_->passInEventHandler(&handler);
    if (method == Method::dual) {
        clp_->dual();
    } else {
        clp_->primal();
    }
    const auto is_clean = [this] {
        constexpr double tolerance = 1e-5;
        return clp_->isProvenOptimal() && clp_->secondaryStatus() == 0 && clp_->largestPrimalError() < tolerance &&
               clp_->sumPrimalInfeasibilities() < tolerance;
    };
    if (!is_clean() && !interrupt.requested()) {
        clp_->allSlackBasis(true);
        clp_->primal();
    }
    if (is_clean()) return Outcome::optimal;
    return clp_->isProvenPrimalInfeasible() ? Outcome::infeasible : Outcome::unfinished;
}

double LinearProgram::objective() const {
    return clp_->objectiveValue();
}

double LinearProgram::value(int column) const {
    constexpr double zero = 1e-8;
    const double amount = clp_->primalColumnSolution()[column];
    return amount > zero ? amount : 0;
}

double LinearProgram::dual(int row) const {
    return clp_->dualRowSolution()[row];
}

bool LinearProgram::column_is_basic(int column) const {
    return clp_->getColumnStatus(column) == ClpSimplex::basic;
}

bool LinearProgram::row_is_basic(int row) const {
    return clp_->getRowStatus(row) == ClpSimplex::basic;
}

}  // namespace crewpair
