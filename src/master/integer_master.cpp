#include "master/integer_master.hpp"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>

#include "master/integer_form.hpp"
#include "master/interrupt_handler.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {
namespace {

/// CBC's own time limit counts processor seconds, and knows nothing of signals or of the other ranks.
class NodeHandler final : public CbcEventHandler {
public:
    explicit NodeHandler(Interrupt& interrupt) : interrupt_(&interrupt) {}
    using CbcEventHandler::event;
    CbcAction event(CbcEvent which) override { return which == node && interrupt_->requested() ? stop : noAction; }
    [[nodiscard]] CbcEventHandler* clone() const override { return new NodeHandler(*this); }

private:
    Interrupt* interrupt_;
};

/// CBC takes an LP that CLP gives up on for an infeasible one, and still reports a finished search. This notes any.
class WatchedSolver final : public OsiClpSolverInterface {
public:
    explicit WatchedSolver(bool& gave_up) : gave_up_(&gave_up) {}

    [[nodiscard]] OsiSolverInterface* clone(bool /*copies_data*/) const override { return new WatchedSolver(*this); }
    void initialSolve() override {
        OsiClpSolverInterface::initialSolve();
        note_outcome();
    }
    void resolve() override {
        OsiClpSolverInterface::resolve();
        note_outcome();
    }

private:
    void note_outcome() {
        if (!isProvenOptimal() && !isProvenPrimalInfeasible() && !isDualObjectiveLimitReached()) *gave_up_ = true;
    }

    bool* gave_up_;
};

void load(const MasterProblem& master, OsiClpSolverInterface& solver) {
    const IntegerForm form(master);
    std::vector<double> lower;
    std::vector<double> upper;
    for (const IntegerForm::Row& row : form.rows()) {
        lower.push_back(row.leg == no_leg ? -COIN_DBL_MAX : row.limit);
        upper.push_back(row.limit);
    }
    const IntegerForm::Matrix matrix = form.matrix();
    solver.loadProblem(static_cast<int>(matrix.costs.size()), static_cast<int>(lower.size()), matrix.starts.data(),
                       matrix.rows.data(), matrix.coefficients.data(), nullptr, nullptr, matrix.costs.data(),
                       lower.data(), upper.data());
    for (int column = 0; column < matrix.binaries; ++column) {
        solver.setColUpper(column, 1);
        solver.setInteger(column);
    }
}

}  // namespace

IntegerSolution solve_in_integers(const MasterProblem& master, Cost cutoff, IntegerEffort effort,
                                  Interrupt& interrupt) {
    const Booking booking(Activity::lp);
    bool gave_up = false;
    WatchedSolver solver(gave_up);
    solver.messageHandler()->setLogLevel(0);
    load(master, solver);
    // A bound rests on the result, so there is no scaling, preprocessing or cut of CBC's own to go wrong in.
    solver.setHintParam(OsiDoScale, false, OsiHintDo);
    solver.setIntParam(OsiMaxNumIteration, effort.pivots);
    const InterruptHandler pivots(interrupt);
    solver.getModelPtr()->passInEventHandler(&pivots);
    // initialSolve() would install a signal handler.
    solver.resolve();

    CbcModel model(solver);
    const NodeHandler nodes(interrupt);
    model.passInEventHandler(&nodes);
    model.setLogLevel(0);
    constexpr double integer_tolerance = 1e-9;
    model.setIntegerTolerance(integer_tolerance);
    model.setCutoff(cutoff);
    model.setMaximumNodes(effort.nodes);
    if (!gave_up && !interrupt.requested()) model.branchAndBound();

    const bool has_finished = !gave_up && !interrupt.requested() &&
                              (model.isProvenOptimal() || model.isProvenInfeasible()) && !model.isContinuousUnbounded();
    IntegerSolution solution{std::nullopt, cutoff, has_finished};
    if (model.bestSolution() == nullptr) return solution;
    solution.value = std::min(cutoff, model.getObjValue());
    auto& columns = solution.columns.emplace();
    for (int column = 0; column < master.pool.size(); ++column) {
        if (model.bestSolution()[column] > 0.5) columns.push_back(column);
    }
    return solution;
}

}  // namespace crewpair
