#include "methods/auto/dives.hpp"

#include <cmath>

#include "method_parts/rounding.hpp"
#include "methods/auto/ticket_letters.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct DiveSchedule {
    /// Of the first dive that anneals. Each further one has so many times those of the last.
    int annealing_rounds = 25;
    double slowing = 4;
    /// Of the legs, for a given plan. Each broken pairing costs a few deadheads, so a plan with more holes is no rival
    /// for a new one.
    double most_left_open = 0.01;
    /// Of column generation on those holes.
    int rounds_on_holes = 6;
};
CREWPAIR_TUNING(DiveSchedule, dive_schedule, annealing_rounds, slowing, most_left_open, rounds_on_holes);

}  // namespace

double Dives::slowing() {
    return dive_schedule.slowing;
}

MasterProblem Dives::root_without(const Solution& fixed) const {
    MasterProblem master = root_.master();
    for (const Column& column : fixed) master.fix(column);
    master.scope_changed();
    return master;
}

void Dives::begin(Turn& turn, bool anneals, Sequel sequel) {
    const double rounds = dive_schedule.annealing_rounds * std::pow(slowing(), position_.annealed_dives);
    const DiveState& state = position_.dive;
    DiveOrder order{.annealing_rounds = anneals ? static_cast<int>(rounds) : 0};
    if (!is_under_way()) return issue(turn, root_.master(), {}, order, std::move(sequel));
    order.rounds_annealed = state.rounds_annealed;
    order.work = state.work;
    const Solution fixed = appraise_all(search_.context().appraiser(), state.fixed);
    MasterProblem master = root_without(fixed);
    master.pool = {};
    state.master.restore(search_.context().appraiser(), master);
    issue(turn, master, fixed, order, std::move(sequel));
}

void Dives::complete(Turn& turn, const Solution& plan) {
    const MasterProblem rest = root_without(plan);
    const int open = rest.row_count();
    if (open == 0 || open > dive_schedule.most_left_open * root_.master().row_count()) return;
    issue(turn, rest, plan, {.converging_rounds = dive_schedule.rounds_on_holes}, [](const Solution& /*plan*/) {});
}

void Dives::issue(Turn& turn, const MasterProblem& master, const Solution& fixed, DiveOrder order, Sequel sequel) {
    order.seed = random_.next();
    std::string terms = encode(master, fixed);
    push_value(terms, order);
    const auto result = std::make_shared<DiveResult>();
    const auto commit = [=, this, started = search_.progress().seconds](std::string bytes) {
        *result = decode<DiveResult>(std::move(bytes));
        if (result->has_open_rows) complete_greedily(search_.context().appraiser(), root_.master(), result->plan);
        record(*result, started);
        search_.enter("dive");
        search_.offer(result->plan);
        search_.offer_proof(proof_by_block_pay(root_.master()));
        position_.dive = std::move(result->state);
        if (is_under_way()) return;
        ++position_.dives;
        position_.annealed_dives += order.annealing_rounds > 0 ? 1 : 0;
    };
    tickets_.issue(turn,
                   {.kind = JobKind::dive,
                    .terms = std::move(terms),
                    .columns = encode(master.pool),
                    .share = turn.share,
                    .expected_work = turn.expected_work,
                    .commit = commit,
                    .then = [result, sequel = std::move(sequel)] { sequel(std::move(result->plan)); },
                    .keep_state = [this](std::string state) { position_.dive = decode<DiveState>(std::move(state)); }});
}

void Dives::record(const DiveResult& result, double started) {
    const MasterProblem& root = root_.master();
    const auto& legs = root.instance().legs;
    const double now = search_.progress().seconds;
    search_.observer().finished_window({.number = position_.dives + 1,
                                        .begin = legs.front().departure,
                                        .end = legs.back().departure,
                                        .root_lp = root_.relaxation().estimate(),
                                        .root_seconds = started - last_end_,
                                        .fractional_variables = root.fractional_columns(),
                                        .nodes = result.steps + 1,
                                        .best_lp = root_.relaxation().estimate(),
                                        .integer_cost = total_cost(root.instance(), result.plan),
                                        .seconds = now - last_end_,
                                        .rows = root.row_count(),
                                        .aggregated_rows = root.row_count()});
    last_end_ = now;
}

}  // namespace crewpair
