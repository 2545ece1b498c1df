#include "method_parts/branching.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {
namespace {

constexpr double whole = 1 - 1e-6;

class Brancher {
public:
    Brancher(ColumnGeneration& generation, const std::vector<LegId>& links, const AggregationSettings& aggregation,
             const BranchingSettings& settings)
        : generation_(generation),
          master_(generation.master),
          settings_(settings),
          root_states_(master_.scope.legs),
          aggregation_(generation, aggregation, links) {
        master_.scope.forced_next.assign(root_states_.size(), no_leg);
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
            if (settings_.retrospective && !risky_.empty() && node_value() > alarm_) revise();
        }
        master_.scope.forced_next.clear();
        master_.scope_changed();
        result_.failed = aggregation_.failed();
        return std::move(result_);
    }

private:
    struct Risky {
        Decision decision;
        /// Empty for an arc.
        Column column;
    };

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
        if (settings_.retrospective) root_pool_ = master_.pool;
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

    [[nodiscard]] bool was_ejected(const Decision& decision) const {
        return std::find(ejected_.begin(), ejected_.end(), decision) != ejected_.end();
    }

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
            const bool avoided = value < whole && was_ejected({master_.pool[column].fingerprint});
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
            if (value >= whole) whole_columns.push_back(index);
            if (value >= whole || (changed && quota <= 0) || !master_.admits(master_.pool.steps(index))) continue;
            take(master_.pool.column(index));
            // One that comes back after it was ejected has no alternative, and would only be ejected again.
            const Decision decision{master_.pool[index].fingerprint};
            if (value < settings_.risky_threshold && !was_ejected(decision))
                risky_.push_back({decision, result_.solution.back()});
            quota -= operated_legs(result_.solution.back());
            changed = true;
        }
        // Whole columns cost a row each while they stay, and leave the LP free to mend what fixing breaks. So only
        // some of them go at each node, until nothing is fractional.
        quota = is_integral ? infinity : 2 * settings_.share * master_.row_count();
        if (!changed && !is_integral) return false;
        for (const int index : whole_columns) {
            if (quota <= 0 || !master_.admits(master_.pool.steps(index))) continue;
            take(master_.pool.column(index));
            quota -= operated_legs(result_.solution.back());
            changed = true;
        }
        return changed;
    }

    void take(Column column) {
        master_.fix(column);
        for (const Step step : column.pairing.steps) {
            if (step.operated()) master_.scope.forced_next[step.leg()] = no_leg;
        }
        result_.solution.push_back(std::move(column));
    }

    bool fix_arcs() {
        std::vector<ArcFlow> arcs = arc_flows(master_);
        std::erase_if(arcs, [this](const ArcFlow& arc) {
            return arc.flow < settings_.fixing_threshold || arc.flow >= whole || was_ejected({0, arc.from, arc.to});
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
            if (flow < settings_.risky_threshold) risky_.push_back({{0, from, to}, {}});
            ++result_.arcs_fixed;
        }
        return result_.arcs_fixed > before;
    }

    /// Frees the risky decisions under a constraint that most of them stay, so that the LP chooses which to eject.
    void revise() {
        std::erase_if(risky_, [this](const Risky& risky) {
            return risky.decision.fingerprint == 0 &&
                   master_.scope.forced_next[risky.decision.from] != risky.decision.to;
        });
        if (risky_.empty()) return;
        RiskyDecisionRow& row = aggregation_.aggregated().risky;
        std::vector<LegId> links = aggregation_.aggregated().partition.links();
        for (const Risky& risky : risky_) {
            release(risky);
            link_along(risky.column.pairing, links);
            row.decisions.push_back(risky.decision);
        }
        const std::size_t may_go = 1 + risky_.size() / 10;
        row.at_least = static_cast<double>(risky_.size() - may_go);
        master_.scope_changed();
        for (const Risky& risky : risky_) {
            if (risky.decision.fingerprint != 0) master_.pool.add(risky.column, 1, true);
        }
        for (int column = 0; column < root_pool_.size(); ++column) {
            if (master_.admits(root_pool_.steps(column))) master_.pool.add(root_pool_.column(column));
        }
        aggregation_.aggregated().partition = Partition(master_.scope, links);
        aggregation_.scope_changed();
        aggregation_.optimise(2 * settings_.node_rounds + 2);
        row = {};

        std::vector<Risky> kept;
        for (Risky& risky : risky_) {
            if (aggregation_.failed() || value_of(risky.decision) >= whole) {
                impose(risky);
                kept.push_back(std::move(risky));
            } else {
                ejected_.push_back(risky.decision);
                ++result_.decisions_ejected;
            }
        }
        risky_ = std::move(kept);
        solve_node();
        // Each revision leaves more room than the last, so that the search ends.
        raise_alarm_level(std::max(alarm_, node_value()));
    }

    [[nodiscard]] double value_of(const Decision& decision) const {
        double value = 0;
        for (int column = 0; column < master_.pool.size(); ++column) {
            if (master_.pool.value(column) > 0 && decision.is_kept_by(master_.pool, column))
                value += master_.pool.value(column);
        }
        return value;
    }

    void release(const Risky& risky) {
        if (risky.decision.fingerprint == 0) {
            master_.scope.forced_next[risky.decision.from] = no_leg;
            return;
        }
        const Pairing& pairing = risky.column.pairing;
        std::erase_if(result_.solution, [&](const Column& column) { return column.pairing == pairing; });
        for (const Step step : pairing.steps) {
            if (!step.operated()) continue;
            master_.scope.legs[step.leg()] = root_states_[step.leg()];
            if (!master_.leg_slacks.empty()) master_.leg_slacks[step.leg()] = BasicSlack::none;
        }
        master_.scope.charge(risky.column, -1);
    }

    void impose(const Risky& risky) {
        const Decision& decision = risky.decision;
        if (decision.fingerprint != 0) {
            take(risky.column);
        } else {
            master_.scope.forced_next[decision.from] = decision.to;
        }
    }

    ColumnGeneration& generation_;
    MasterProblem& master_;
    const BranchingSettings& settings_;
    std::vector<LegState> root_states_;
    Aggregation aggregation_;
    ColumnPool root_pool_;
    BranchingResult result_;
    std::vector<Risky> risky_;
    std::vector<Decision> ejected_;
    /// The node value above which the risky decisions are revised.
    Cost alarm_ = infinity;
};

}  // namespace

BranchingResult branch_and_price(ColumnGeneration& generation, const std::vector<LegId>& links,
                                 const AggregationSettings& aggregation, const BranchingSettings& settings) {
    return Brancher(generation, links, aggregation, settings).run();
}

}  // namespace crewpair
