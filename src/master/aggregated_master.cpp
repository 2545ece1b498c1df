#include "master/aggregated_master.hpp"

#include <algorithm>
#include <array>

#include "master/soft_rows.hpp"

namespace crewpair {
namespace {

using Entry = LinearProgram::Entry;
using Kind = Variable::Kind;

/// Minutes in one unit of a base row, which keeps its coefficients near one.
constexpr double lp_credit_unit = 1000;

double unit_of(const SoftRow& row, const Instance& instance) {
    return row.load < instance.base_count() ? lp_credit_unit : 1;
}

BasicSlack slack_of(const LinearProgram& lp, int row, int shortage, int surplus) {
    if (lp.row_is_basic(row)) return BasicSlack::own;
    if (lp.column_is_basic(surplus)) return BasicSlack::surplus;
    return lp.column_is_basic(shortage) ? BasicSlack::shortage : BasicSlack::none;
}

/// Adds up the entries that share a row.
void combine(std::vector<Entry>& entries) {
    std::stable_sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) { return a.row < b.row; });
    std::size_t kept = 0;
    for (const Entry& entry : entries) {
        if (kept > 0 && entries[kept - 1].row == entry.row) {
            entries[kept - 1].coefficient += entry.coefficient;
        } else {
            entries[kept++] = entry;
        }
    }
    entries.resize(kept);
}

}  // namespace

/// Where things are in the LP. Rows: clusters, soft rows, risky decisions. Columns: a shortage and a surplus for each
/// cluster, an excess for each soft row, compatible columns, surrogates.
struct AggregatedMaster::Layout {
    std::vector<LegId> first_legs;
    /// Per row of the master that begins a cluster.
    std::vector<int> cluster_of;
    std::vector<int> columns;
    std::vector<SoftRow> soft;
    /// Per load: the soft rows on it.
    std::vector<std::vector<int>> soft_rows_of;

    [[nodiscard]] int soft_count() const { return static_cast<int>(soft.size()); }
    [[nodiscard]] int clusters() const { return static_cast<int>(first_legs.size()); }
};

AggregatedMaster::AggregatedMaster(MasterProblem& problem, Partition first_partition)
    : master(problem),
      partition(std::move(first_partition)),
      top_(problem.scope.legs.size()),
      bottom_(top_.size()),
      violated_rows_(top_.size()) {
    for (const LegId leg : master.rows()) centre_box(leg);
}

void AggregatedMaster::centre_box(LegId leg) {
    const Cost centre = std::clamp(master.duals.legs[leg], master.least_dual(leg), master.greatest_dual(leg));
    top_[leg] = std::min(master.greatest_dual(leg), centre + master.proximal_steps.box(leg));
    bottom_[leg] = std::max(master.least_dual(leg), centre - master.proximal_steps.box(leg));
    violated_rows_[leg] = false;
}

/// If a column priced below zero even with every dual at the bottom of its box, the LP would be unbounded.
void AggregatedMaster::make_box_feasible() {
    for (int column = 0; column < master.pool.size(); ++column) {
        const auto steps = master.pool.steps(column);
        Cost slack = master.net_cost(column) +
                     master.duals.bases[master.pool[column].base] * master.pool[column].credit +
                     master.duals.quota_fees(master.pool.quotas(column));
        int rows = 0;
        for (const Step step : steps) {
            if (master.row_of(step) < 0) continue;
            slack -= bottom_[step.leg()];
            ++rows;
        }
        if (slack >= 0) continue;
        for (const Step step : steps) bottom_[step.leg()] += master.row_of(step) >= 0 ? slack / rows : 0;
    }
}

void AggregatedMaster::recentre() {
    master.proximal_steps.begin_solve();
    // Every box that moves costs pivots, and one that does not bind is still around a good dual.
    for (const LegId leg : master.rows()) {
        master.proximal_steps.record_box(leg, violated_rows_[leg]);
        if (violated_rows_[leg]) centre_box(leg);
    }
}

Cost AggregatedMaster::cost_of(Variable variable) const {
    if (variable.kind == Kind::column) return master.net_cost(variable.index);
    return variable.kind == Kind::shortage ? top_[variable.index] : -bottom_[variable.index];
}

Cost AggregatedMaster::reduced_cost(Variable variable) const {
    if (variable.kind == Kind::column) {
        return master.reduced_cost(variable.index) - risky.dual * risky.coefficient(master.pool, variable.index);
    }
    return cost_of(variable) + (variable.kind == Kind::shortage ? -1 : 1) * master.duals.legs[variable.index];
}

void AggregatedMaster::transform(Variable variable, std::vector<Partition::Term>& terms) const {
    legs_.clear();
    if (variable.kind == Kind::column) {
        for (const Step step : master.pool.steps(variable.index)) {
            if (master.row_of(step) >= 0) legs_.push_back(step.leg());
        }
    } else {
        legs_.push_back(variable.index);
    }
    partition.transform(legs_, terms);
    if (variable.kind != Kind::surplus) return;
    for (Partition::Term& term : terms) term.coefficient = -term.coefficient;
}

bool AggregatedMaster::solve(LinearProgram::Method method, Interrupt& interrupt) {
    Layout layout;
    layout.soft = soft_rows(master);
    if (master.leg_slacks.empty()) {
        master.leg_slacks.assign(master.scope.legs.size(), BasicSlack::surplus);
        master.base_slacks.assign(layout.soft.size(), BasicSlack::own);
        for (int column = 0; column < master.pool.size(); ++column)
            master.pool.set_value(column, master.pool.value(column));
        // With every dual at the bottom of its box, few columns price below zero.
        method = LinearProgram::Method::dual;
    }
    make_box_feasible();
    LinearProgram lp;
    add_rows(lp, layout);
    add_columns(lp, layout);
    if (lp.solve(method, interrupt) != LinearProgram::Outcome::optimal) return false;
    master.value = lp.objective();
    read_values(lp, layout);
    read_duals(lp, layout);
    read_prices(lp, layout);
    return true;
}

void AggregatedMaster::add_rows(LinearProgram& lp, Layout& layout) const {
    for (const LegId leg : master.rows()) {
        layout.cluster_of.push_back(layout.clusters());
        if (!partition.begins_cluster(leg)) continue;
        layout.first_legs.push_back(leg);
        lp.add_row(1, 1, master.leg_slacks[leg] == BasicSlack::own);
    }
    layout.soft_rows_of.resize(master.duals.bases.size() + master.duals.quotas.size());
    for (int index = 0; index < layout.soft_count(); ++index) {
        const SoftRow& row = layout.soft[index];
        layout.soft_rows_of[row.load].push_back(index);
        lp.add_row(-infinity, row.hinge.sign * row.hinge.at / unit_of(row, master.instance()),
                   master.base_slacks[index] == BasicSlack::own);
    }
    lp.add_row(risky.at_least, infinity, risky.dual == 0);
}

void AggregatedMaster::add_columns(LinearProgram& lp, Layout& layout) const {
    for (int cluster = 0; cluster < layout.clusters(); ++cluster) {
        Cost top = 0;
        Cost bottom = 0;
        for (LegId leg = layout.first_legs[cluster]; leg != no_leg; leg = partition.next(leg)) {
            top += top_[leg];
            bottom += bottom_[leg];
        }
        const BasicSlack slack = master.leg_slacks[layout.first_legs[cluster]];
        lp.add_column(top, std::array{Entry{cluster, 1}}, slack == BasicSlack::shortage);
        lp.add_column(-bottom, std::array{Entry{cluster, -1}}, slack == BasicSlack::surplus);
    }
    const Instance& instance = master.instance();
    for (int index = 0; index < layout.soft_count(); ++index) {
        lp.add_column(layout.soft[index].hinge.rate * unit_of(layout.soft[index], instance),
                      std::array{Entry{layout.clusters() + index, -1}},
                      master.base_slacks[index] == BasicSlack::surplus);
    }
    std::vector<Entry> entries;
    const auto load = [&](int which, double amount) {
        for (const int index : layout.soft_rows_of[which])
            entries.push_back({layout.clusters() + index, layout.soft[index].hinge.sign * amount});
    };
    const auto append = [&](Variable variable, double weight) {
        const auto cover = [&](Step step, double amount) {
            const int row = master.row_of(step);
            if (row >= 0 && partition.begins_cluster(step.leg())) entries.push_back({layout.cluster_of[row], amount});
        };
        if (variable.kind != Kind::column) {
            cover(Step::operate(variable.index), variable.kind == Kind::shortage ? weight : -weight);
            return;
        }
        for (const Step step : master.pool.steps(variable.index)) cover(step, weight);
        const ColumnPool::Entry& column = master.pool[variable.index];
        load(column.base, weight * column.credit / lp_credit_unit);
        for (const auto [quota, amount] : master.pool.quotas(variable.index))
            load(instance.base_count() + quota, weight * amount);
        const int kept = risky.coefficient(master.pool, variable.index);
        if (kept > 0) entries.push_back({layout.clusters() + layout.soft_count(), weight * kept});
    };
    for (int column = 0; column < master.pool.size(); ++column) {
        if (!partition.is_compatible(master.pool.steps(column))) continue;
        entries.clear();
        append({Kind::column, column}, 1);
        // Two duties may begin on one day.
        if (!master.duals.quotas.empty()) combine(entries);
        lp.add_column(master.net_cost(column), entries, master.pool.is_basic(column));
        layout.columns.push_back(column);
    }
    for (const Combination& surrogate : surrogates) {
        entries.clear();
        Cost cost = 0;
        for (const auto& [variable, weight] : surrogate.parts) {
            append(variable, weight);
            cost += weight * cost_of(variable);
        }
        combine(entries);
        lp.add_column(cost, entries, surrogate.basic);
    }
}

void AggregatedMaster::note_use(Variable variable, double value) {
    if (value <= 0) return;
    const int index = variable.index;
    if (variable.kind == Kind::column) {
        master.pool.set_value(index, master.pool.value(index) + value, master.pool.is_basic(index));
    } else if (variable.kind == Kind::shortage ? top_[index] < master.greatest_dual(index)
                                               : bottom_[index] > master.least_dual(index)) {
        violated_rows_[index] = true;
    }
}

void AggregatedMaster::read_values(const LinearProgram& lp, const Layout& layout) {
    std::fill(violated_rows_.begin(), violated_rows_.end(), false);
    for (int cluster = 0; cluster < layout.clusters(); ++cluster) {
        for (LegId leg = layout.first_legs[cluster]; leg != no_leg; leg = partition.next(leg)) {
            note_use({Kind::shortage, leg}, lp.value(2 * cluster));
            note_use({Kind::surplus, leg}, lp.value(2 * cluster + 1));
        }
    }
    master.pool.clear_values();
    int position = 2 * layout.clusters() + layout.soft_count();
    for (const int column : layout.columns) {
        master.pool.set_value(column, lp.value(position), lp.column_is_basic(position));
        ++position;
    }
    for (Combination& surrogate : surrogates) {
        surrogate.value = lp.value(position);
        surrogate.basic = lp.column_is_basic(position++);
        for (const auto& [variable, weight] : surrogate.parts) note_use(variable, weight * surrogate.value);
    }
}

void AggregatedMaster::read_duals(const LinearProgram& lp, const Layout& layout) {
    for (int cluster = 0; cluster < layout.clusters(); ++cluster) {
        const LegId first = layout.first_legs[cluster];
        Cost change = lp.dual(cluster);
        int size = 0;
        for (LegId leg = first; leg != no_leg; leg = partition.next(leg), ++size) change -= master.duals.legs[leg];
        for (LegId leg = first; leg != no_leg; leg = partition.next(leg)) {
            master.duals.legs[leg] += change / size;
            // If the cluster is broken here, the new row's own slack completes the basis.
            master.leg_slacks[leg] = BasicSlack::own;
        }
        master.leg_slacks[first] = slack_of(lp, cluster, 2 * cluster, 2 * cluster + 1);
    }
    risky.dual = risky.decisions.empty() ? 0 : lp.dual(layout.clusters() + layout.soft_count());
}

void AggregatedMaster::read_prices(const LinearProgram& lp, const Layout& layout) {
    Duals& duals = master.duals;
    std::fill(duals.bases.begin(), duals.bases.end(), 0);
    std::fill(duals.quotas.begin(), duals.quotas.end(), 0);
    const BaseId bases = master.instance().base_count();
    for (int index = 0; index < layout.soft_count(); ++index) {
        const SoftRow& row = layout.soft[index];
        const Cost price =
            std::clamp(-lp.dual(layout.clusters() + index) / unit_of(row, master.instance()), 0.0, row.hinge.rate);
        (row.load < bases ? duals.bases[row.load] : duals.quotas[row.load - bases]) += row.hinge.sign * price;
        const int excess = 2 * layout.clusters() + index;
        master.base_slacks[index] = slack_of(lp, layout.clusters() + index, excess, excess);
    }
}

void AggregatedMaster::split_for(const Combination& combination) {
    for (const auto& [variable, weight] : combination.parts) {
        if (variable.kind == Kind::column) {
            partition.split_for(master.pool.steps(variable.index));
        } else {
            partition.isolate(variable.index);
        }
    }
}

void AggregatedMaster::dissolve_surrogates() {
    for (const Combination& surrogate : surrogates) {
        if (surrogate.value <= 0) continue;
        split_for(surrogate);
        for (const auto& [variable, weight] : surrogate.parts) {
            if (variable.kind == Kind::column)
                master.pool.set_value(variable.index, master.pool.value(variable.index), true);
        }
    }
    surrogates.clear();
}

}  // namespace crewpair
