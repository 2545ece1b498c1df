#include "master/column_pool.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "platform/random.hpp"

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
    store({.cost = column.cost, .credit = column.credit, .fingerprint = fingerprint, .base = column.pairing.base},
          column.pairing.steps, column.quotas);
    set_value(size() - 1, value, basic);
    return true;
}

void ColumnPool::append(const ColumnPool& other, int index) {
    table_.clear();
    store(other[index], other.steps(index), other.quotas(index));
    set_value(size() - 1, other.value(index), other.is_basic(index));
}

void ColumnPool::append(ColumnPool other) {
    if (other.size() == 0) return;
    if (size() == 0) return std::swap(*this, other);
    table_.clear();
    for (Entry& entry : other.entries_) {
        entry.first_step += steps_.size();
        entry.first_use += uses_.size();
    }
    const auto extend = [&](auto part) {
        (this->*part).insert((this->*part).end(), (other.*part).begin(), (other.*part).end());
    };
    extend(&ColumnPool::entries_);
    extend(&ColumnPool::values_);
    extend(&ColumnPool::basic_);
    extend(&ColumnPool::first_legs_);
    extend(&ColumnPool::steps_);
    extend(&ColumnPool::uses_);
    reach_ = std::max(reach_, other.reach_);
    last_leg_ = std::max(last_leg_, other.last_leg_);
}

void ColumnPool::sort_by_time() {
    const auto in_order = std::ranges::is_sorted_until(first_legs_) - first_legs_.begin();
    if (in_order == size()) return;
    std::vector<int> order(size());
    std::iota(order.begin(), order.end(), 0);
    const auto is_earlier = [this](int a, int b) { return first_legs_[a] < first_legs_[b]; };
    std::stable_sort(order.begin() + in_order, order.end(), is_earlier);
    std::inplace_merge(order.begin(), order.begin() + in_order, order.end(), is_earlier);
    ColumnPool sorted;
    sorted.entries_.reserve(entries_.capacity());
    sorted.steps_.reserve(steps_.capacity());
    for (const int index : order) sorted.append(*this, index);
    sorted.table_ = std::move(table_);
    *this = std::move(sorted);
}

void ColumnPool::clear_values() {
    std::ranges::fill(values_, 0);
    std::ranges::fill(basic_, 0);
}

void ColumnPool::mark_fresh(int first) {
    for (int index = 0; index < size(); ++index) entries_[index].is_fresh = index >= first;
}

void ColumnPool::store(Entry entry, std::span<const Step> steps, std::span<const QuotaUse> uses) {
    entry.first_step = static_cast<std::uint32_t>(steps_.size());
    entry.step_count = static_cast<std::uint32_t>(steps.size());
    entry.first_use = static_cast<std::uint32_t>(uses_.size());
    entry.use_count = static_cast<std::uint32_t>(uses.size());
    entries_.push_back(entry);
    values_.push_back(0);
    basic_.push_back(0);
    first_legs_.push_back(steps.front().leg());
    last_leg_ = std::max(last_leg_, steps.back().leg());
    reach_ = std::max<LegId>(reach_, steps.back().leg() - steps.front().leg());
    steps_.insert(steps_.end(), steps.begin(), steps.end());
    uses_.insert(uses_.end(), uses.begin(), uses.end());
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
