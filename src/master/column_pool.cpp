#include "master/column_pool.hpp"

#include <bit>

#include "model/random.hpp"

namespace crewpair {

std::uint64_t fingerprint_of(const Pairing& pairing) {
    std::uint64_t hash = scramble(pairing.base + 1);
    for (const Step step : pairing.steps) hash = scramble(hash + step.code + 1);
    return hash == 0 ? 1 : hash;
}

Column ColumnPool::column(int index) const {
    const Entry& entry = entries_[index];
    return {{entry.base, {steps(index).begin(), steps(index).end()}},
            entry.cost,
            entry.credit,
            {quotas(index).begin(), quotas(index).end()}};
}

bool ColumnPool::add(const Column& column, double value, bool basic) {
    if (table_.size() < 2 * (entries_.size() + 1)) {
        table_.assign(std::bit_ceil(3 * (entries_.size() + 1)), 0);
        for (const Entry& entry : entries_) remember(entry.fingerprint);
    }
    const std::uint64_t fingerprint = fingerprint_of(column.pairing);
    if (!remember(fingerprint)) return false;
    entries_.push_back({.cost = column.cost,
                        .credit = column.credit,
                        .value = value,
                        .fingerprint = fingerprint,
                        .first_step = static_cast<std::uint32_t>(steps_.size()),
                        .step_count = static_cast<std::uint32_t>(column.pairing.steps.size()),
                        .first_use = static_cast<std::uint32_t>(uses_.size()),
                        .use_count = static_cast<std::uint32_t>(column.quotas.size()),
                        .base = column.pairing.base,
                        .basic = basic});
    steps_.insert(steps_.end(), column.pairing.steps.begin(), column.pairing.steps.end());
    uses_.insert(uses_.end(), column.quotas.begin(), column.quotas.end());
    return true;
}

bool ColumnPool::remember(std::uint64_t fingerprint) {
    const std::size_t mask = table_.size() - 1;
    std::size_t place = fingerprint & mask;
    while (table_[place] != 0 && table_[place] != fingerprint) place = (place + 1) & mask;
    const bool is_new = table_[place] == 0;
    table_[place] = fingerprint;
    return is_new;
}

}  // namespace crewpair
