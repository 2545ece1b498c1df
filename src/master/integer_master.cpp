#include "master/integer_master.hpp"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>
#include <map>

#include "master/interrupt_handler.hpp"
#include "master/soft_rows.hpp"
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

/// The pool's columns come first. Then come a shortage for each leg, and an excess for each row that may have one.
void load(const MasterProblem& master, OsiClpSolverInterface& solver) {
    const Instance& instance = master.instance();
    std::vector<double> lower(master.row_count(), 1);
    std::vector<double> upper(lower);
    std::vector<SoftRow> soft = soft_rows(master);
    std::erase_if(soft, [](const SoftRow& row) { return !std::isfinite(row.hinge.at); });
    const auto unit_of = [&](const SoftRow& row) {
        return row.load < instance.base_count() ? double{minutes_per_hour} : 1.0;
    };
    std::multimap<int, int> soft_rows_of;
    for (const SoftRow& row : soft) {
        soft_rows_of.emplace(row.load, soft_rows_of.size());
        lower.push_back(-COIN_DBL_MAX);
        upper.push_back(row.hinge.sign * row.hinge.at / unit_of(row));
    }

    std::vector<CoinBigIndex> starts{0};
    std::vector<int> rows;
    std::vector<double> coefficients;
    std::vector<double> costs;
    const auto add_column = [&](Cost cost, const std::map<int, double>& entries) {
        for (const auto& [row, coefficient] : entries) {
            rows.push_back(row);
            coefficients.push_back(coefficient);
        }
        starts.push_back(static_cast<CoinBigIndex>(rows.size()));
        costs.push_back(cost);
    };
    for (int column = 0; column < master.pool.size(); ++column) {
        std::map<int, double> entries;
        const auto add_load = [&](int which, double amount) {
            for (auto [row, end] = soft_rows_of.equal_range(which); row != end; ++row)
                entries[master.row_count() + row->second] +=
                    soft[row->second].hinge.sign * amount / unit_of(soft[row->second]);
        };
        for (const Step step : master.pool.steps(column)) {
            if (master.row_of(step) >= 0) entries[master.row_of(step)] = 1;
        }
        add_load(master.pool[column].base, master.pool[column].credit);
        for (const auto [quota, amount] : master.pool.quotas(column)) add_load(instance.base_count() + quota, amount);
        add_column(master.pool[column].cost, entries);
    }
    for (int row = 0; row < master.row_count(); ++row) add_column(master.greatest_dual(master.rows()[row]), {{row, 1}});
    for (int row = 0; row < std::ssize(soft); ++row) {
        const int quota = soft[row].load - instance.base_count();
        if (quota < 0 || !instance.is_hard(quota))
            add_column(soft[row].hinge.rate * unit_of(soft[row]), {{master.row_count() + row, -1}});
    }
    solver.loadProblem(static_cast<int>(costs.size()), static_cast<int>(lower.size()), starts.data(), rows.data(),
                       coefficients.data(), nullptr, nullptr, costs.data(), lower.data(), upper.data());
    for (int column = 0; column < master.pool.size() + master.row_count(); ++column) {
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
