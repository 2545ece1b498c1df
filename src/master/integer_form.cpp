#include "master/integer_form.hpp"

#include <cmath>

namespace crewpair {

void IntegerForm::Matrix::add_column(Cost cost, const Entries& entries) {
    for (const auto& [row, coefficient] : entries) {
        rows.push_back(row);
        coefficients.push_back(coefficient);
    }
    starts.push_back(static_cast<int>(rows.size()));
    costs.push_back(cost);
}

IntegerForm::IntegerForm(const MasterProblem& master) : master_(master) {
    const Instance& instance = master.instance();
    for (const LegId leg : master.rows()) rows_.push_back({.leg = leg, .price = master.greatest_dual(leg)});
    for (const SoftRow& soft : soft_rows(master)) {
        if (!std::isfinite(soft.hinge.at)) continue;
        const int quota = soft.load - instance.base_count();
        const Cost price = quota >= 0 && instance.is_hard(quota) ? infinity : soft.hinge.rate * unit_of(soft);
        rows_of_load_.emplace(soft.load, rows_.size());
        rows_.push_back({no_leg, soft, entry_for(soft, soft.hinge.at), price});
    }
}

double IntegerForm::unit_of(const SoftRow& row) const {
    return row.load < master_.instance().base_count() ? double{minutes_per_hour} : 1.0;
}

double IntegerForm::entry_for(const SoftRow& row, double amount) const {
    return row.hinge.sign * amount / unit_of(row);
}

IntegerForm::Entries IntegerForm::entries_of(const Column& column) const {
    Entries entries;
    const auto add_load = [&](int load, double amount) {
        for (auto [row, end] = rows_of_load_.equal_range(load); row != end; ++row)
            entries[row->second] += entry_for(rows_[row->second].soft, amount);
    };
    for (const Step step : column.pairing.steps) {
        if (master_.row_of(step) >= 0) entries[master_.row_of(step)] = 1;
    }
    add_load(column.pairing.base, column.credit);
    for (const auto [quota, amount] : column.quotas) add_load(master_.instance().base_count() + quota, amount);
    return entries;
}

IntegerForm::Matrix IntegerForm::matrix() const {
    Matrix matrix;
    for (int index = 0; index < master_.pool.size(); ++index) {
        const Column column = master_.pool.column(index);
        matrix.add_column(column.cost, entries_of(column));
    }
    for (int row = 0; row < std::ssize(rows_); ++row) {
        if (std::isfinite(rows_[row].price))
            matrix.add_column(rows_[row].price, {{row, rows_[row].leg == no_leg ? -1 : 1}});
    }
    matrix.binaries = master_.pool.size() + master_.row_count();
    return matrix;
}

Duals IntegerForm::duals_from(std::span<const double> of_rows) const {
    const Instance& instance = master_.instance();
    Duals duals{std::vector<Cost>(instance.legs.size()), std::vector<Cost>(instance.bases.size()),
                std::vector<Cost>(master_.scope.quota_room.size())};
    for (std::size_t index = 0; index < rows_.size(); ++index) {
        const Row& row = rows_[index];
        const int quota = row.soft.load - instance.base_count();
        if (row.leg != no_leg) {
            duals.legs[row.leg] = of_rows[index];
        } else {
            (quota < 0 ? duals.bases[row.soft.load] : duals.quotas[quota]) -= entry_for(row.soft, of_rows[index]);
        }
    }
    return duals;
}

}  // namespace crewpair
