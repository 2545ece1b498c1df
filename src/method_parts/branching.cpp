#include "method_parts/branching.hpp"

#include <algorithm>
#include <cmath>

#include "method_parts/revision.hpp"

namespace crewpair {
namespace {

class Brancher {
public:
    Brancher(ColumnGeneration& generation, const std::vector<LegId>& links, const AggregationSettings& aggregation,
             const BranchingSettings& settings)
        : generation_(generation),
          master_(generation.master),
          settings_(settings),
          revision_(master_),
          aggregation_(generation, aggregation, links) {
        master_.scope.forced_next.assign(master_.scope.legs.size(), no_leg);
        master_.scope_changed();
    }

    BranchingResult run() {
        solve_root();
        while (master_.row_count() > 0 && !aggregation_.failed() && !generation_.context.must_stop()) {
            if (!branch()) {
                // No column is in use: the rows left are short of columns, or cheaper left open.
                if (!find_more_columns()) break;
                continue;
            }
            solve_node();
            if (settings_.retrospective && revision_.has_risky_decisions() && node_value() > alarm_) revise();
        }
        master_.scope.forced_next.clear();
        master_.scope_changed();
        result_.decisions_ejected = revision_.ejected_count();
        result_.failed = aggregation_.failed();
        return std::move(result_);
    }

private:
    void solve_root() {
        const Stopwatch watch;
        // The dynamic phase rule may ask for a few safe decisions before the root is finished.
        while (aggregation_.optimise(settings_.root_rounds) == Phases::Advice::fix_some && !aggregation_.failed()) {
            if (!fix_columns(settings_.risky_threshold, settings_.share)) break;
            announce_change();
            ++result_.nodes;
        }
        result_.root_lp = result_.best_lp = node_value();
        result_.root_seconds = watch.seconds();
        result_.root_fractional = master_.fractional_columns();
        result_.root_clusters = aggregation_.aggregated().partition.cluster_count(master_);
        ++result_.nodes;
        raise_alarm_level(result_.root_lp);
        if (settings_.retrospective) revision_.keep_root_pool();
    }

    void solve_node() {
        announce_change();
        aggregation_.optimise(settings_.node_rounds);
        constexpr int patience = 4;
        for (int more = 0; more < patience && master_.proximal_steps.violated_rows() > master_.row_count() / 100;
             ++more)
            aggregation_.optimise(1);
        ++result_.nodes;
        if (master_.proximal_steps.violated_rows() == 0) result_.best_lp = std::min(result_.best_lp, node_value());
    }

    void announce_change() {
        master_.scope_changed();
        aggregation_.scope_changed();
    }

    bool find_more_columns() {
        const int added = generation_.price(PricingLevel::exact).added;
        // Clusters may be all that keeps a column from use.
        const bool had_clusters = aggregation_.aggregated().partition.cluster_count(master_) < master_.row_count();
        const bool had_arcs = std::any_of(master_.rows().begin(), master_.rows().end(),
                                          [this](LegId leg) { return master_.scope.forced_next[leg] != no_leg; });
        if (added == 0 && master_.proximal_steps.violated_rows() == 0 && !had_clusters && !had_arcs) return false;
        aggregation_.aggregated().partition = Partition(master_.scope);
        std::fill(master_.scope.forced_next.begin(), master_.scope.forced_next.end(), no_leg);
        announce_change();
        aggregation_.optimise(1);
        return true;
    }

    [[nodiscard]] Cost node_value() const {
        Cost value = master_.value;
        for (const Column& column : result_.solution) value += master_.net_cost(column.cost, column.pairing.steps);
        return value;
    }

    void raise_alarm_level(Cost from) { alarm_ = from + settings_.expected_gap * std::abs(result_.root_lp); }

    bool branch() {
        return fix_columns(settings_.fixing_threshold, settings_.share) || fix_arcs() || fix_columns(0, 0);
    }

    /// Fixes the whole columns, and the largest of at least `least_value` up to `share` of the rows, but at least
    /// one. Returns whether that changes the solution, or ends the search.
    bool fix_columns(double least_value, double share) {
        std::vector<std::pair<double, int>> ranked;
        for (int column = 0; column < master_.pool.size(); ++column) {
            const double value = master_.pool.value(column);
            if (value <= 0 || value < least_value) continue;
            const bool avoided = value < whole_value && revision_.was_ejected({master_.pool[column].fingerprint});
            if (avoided && least_value > 0) continue;
            ranked.emplace_back((avoided ? -0.01 : -1) * value * (1 + settings_.noise * generation_.random.unit()),
                                column);
        }
        std::sort(ranked.begin(), ranked.end());
        const bool is_integral = master_.fractional_columns() == 0;
        double quota = share * master_.row_count();
        bool changed = false;
        std::vector<int> whole_columns;
        for (const auto& [rank, index] : ranked) {
            const double value = master_.pool.value(index);
            if (value >= whole_value) whole_columns.push_back(index);
            if (value >= whole_value || (changed && quota <= 0) || !master_.admits(master_.pool.steps(index))) continue;
            fix_in_branching(master_, master_.pool.column(index), result_.solution);
            // One that comes back after it was ejected has no alternative, and would only be ejected again.
            const Decision decision{master_.pool[index].fingerprint};
            if (value < settings_.risky_threshold && !revision_.was_ejected(decision))
                revision_.note_risky(decision, result_.solution.back());
            quota -= operated_legs(result_.solution.back());
            changed = true;
        }
        // Whole columns cost a row each while they stay, and leave the LP free to mend what fixing breaks. So only
        // some of them go at each node, until nothing is fractional.
        quota = is_integral ? infinity : 2 * settings_.share * master_.row_count();
        if (!changed && !is_integral) return false;
        for (const int index : whole_columns) {
            if (quota <= 0 || !master_.admits(master_.pool.steps(index))) continue;
            fix_in_branching(master_, master_.pool.column(index), result_.solution);
            quota -= operated_legs(result_.solution.back());
            changed = true;
        }
        return changed;
    }

    bool fix_arcs() {
        std::vector<ArcFlow> arcs = arc_flows(master_);
        std::erase_if(arcs, [this](const ArcFlow& arc) {
            return arc.flow < settings_.fixing_threshold || arc.flow >= whole_value ||
                   revision_.was_ejected({0, arc.from, arc.to});
        });
        std::stable_sort(arcs.begin(), arcs.end(), [](const ArcFlow& a, const ArcFlow& b) { return a.flow > b.flow; });
        std::vector<LegId>& forced = master_.scope.forced_next;
        std::vector<bool> reached(forced.size());
        for (const LegId next : forced) {
            if (next != no_leg) reached[next] = true;
        }
        const int before = result_.arcs_fixed;
        for (const auto& [from, to, flow] : arcs) {
            if (result_.arcs_fixed - before > settings_.share * master_.row_count() / 3) break;
            if (forced[from] != no_leg || reached[to]) continue;
            forced[from] = to;
            reached[to] = true;
            if (flow < settings_.risky_threshold) revision_.note_risky({0, from, to});
            ++result_.arcs_fixed;
        }
        return result_.arcs_fixed > before;
    }

    void revise() {
        if (!revision_.revise(aggregation_, 2 * settings_.node_rounds + 2, result_.solution)) return;
        solve_node();
        // Each revision leaves more room than the last, so that the search ends.
        raise_alarm_level(std::max(alarm_, node_value()));
    }

    ColumnGeneration& generation_;
    MasterProblem& master_;
    const BranchingSettings& settings_;
    Revision revision_;
    Aggregation aggregation_;
    BranchingResult result_;
    /// The node value above which the risky decisions are revised.
    Cost alarm_ = infinity;
};

}  // namespace

Cost integer_cost(const MasterProblem& master, const Solution& solution) {
    Cost cost = master.scope.penalties(master.instance());
    for (const LegId leg : master.rows()) cost += master.instance().penalty(leg);
    for (const Column& column : solution) cost += master.net_cost(column.cost, column.pairing.steps);
    return cost;
}

BranchingResult branch_and_price(ColumnGeneration& generation, const std::vector<LegId>& links,
                                 const AggregationSettings& aggregation, const BranchingSettings& settings) {
    return Brancher(generation, links, aggregation, settings).run();
}

}  // namespace crewpair
