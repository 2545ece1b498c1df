#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "decomposition/column.hpp"

namespace crewpair {

/// Distinct columns in flat storage, each with its part of the last LP solution.
class ColumnPool {
public:
    struct Entry {
        Cost cost = 0;
        double credit = 0;
        std::uint64_t fingerprint = 0;
        std::uint32_t first_step = 0;
        std::uint32_t step_count = 0;
        std::uint32_t first_use = 0;
        std::uint32_t use_count = 0;
        BaseId base = 0;
        /// The last round of pricing has found it.
        bool is_fresh = false;
    };

    [[nodiscard]] int size() const { return static_cast<int>(entries_.size()); }
    [[nodiscard]] const Entry& operator[](int index) const { return entries_[index]; }
    [[nodiscard]] std::span<const Step> steps(int index) const {
        return {steps_.data() + entries_[index].first_step, entries_[index].step_count};
    }
    [[nodiscard]] std::span<const QuotaUse> quotas(int index) const {
        return {uses_.data() + entries_[index].first_use, entries_[index].use_count};
    }
    [[nodiscard]] Column column(int index) const;
    [[nodiscard]] double value(int index) const { return values_[index]; }
    /// In the last simplex basis.
    [[nodiscard]] bool is_basic(int index) const { return basic_[index] != 0; }
    /// By column: the leg of its first step.
    [[nodiscard]] std::span<const LegId> first_legs() const { return first_legs_; }
    /// No column has a leg that comes more than so many after its first.
    [[nodiscard]] LegId reach() const { return reach_; }
    /// Nor a later leg than this.
    [[nodiscard]] LegId last_leg() const { return last_leg_; }
    [[nodiscard]] std::size_t step_count() const { return steps_.size(); }

    /// False if the pool has the column already.
    bool add(const Column& column, double value = 0, bool basic = false);
    /// Copies a column of another pool with its value, or all of them. This one must not have any of them.
    void append(const ColumnPool& other, int index);
    void append(ColumnPool other);
    /// By their first legs, and otherwise as they are.
    void sort_by_time();
    void set_value(int index, double value, bool basic = false) {
        values_[index] = value;
        basic_[index] = basic ? 1 : 0;
    }
    void clear_values();
    /// Those from `first` on are fresh, and no others.
    void mark_fresh(int first);

    /// Keeps, in order, the columns whose old index `keep` accepts.
    template <class Predicate>
    void retain(Predicate&& keep) {
        std::size_t kept = 0;
        std::uint32_t kept_steps = 0;
        std::uint32_t kept_uses = 0;
        last_leg_ = 0;
        for (int index = 0; index < size(); ++index) {
            if (!keep(index)) continue;
            last_leg_ = std::max(last_leg_, steps(index).back().leg());
            Entry entry = entries_[index];
            for (std::uint32_t i = 0; i < entry.step_count; ++i) steps_[kept_steps + i] = steps_[entry.first_step + i];
            entry.first_step = kept_steps;
            kept_steps += entry.step_count;
            for (std::uint32_t i = 0; i < entry.use_count; ++i) uses_[kept_uses + i] = uses_[entry.first_use + i];
            entry.first_use = kept_uses;
            kept_uses += entry.use_count;
            values_[kept] = values_[index];
            basic_[kept] = basic_[index];
            first_legs_[kept] = first_legs_[index];
            entries_[kept++] = entry;
        }
        if (kept < entries_.size()) table_.clear();
        entries_.resize(kept);
        values_.resize(kept);
        basic_.resize(kept);
        first_legs_.resize(kept);
        steps_.resize(kept_steps);
        uses_.resize(kept_uses);
    }

    /// For letters. A pool that is read into must be new.
    template <class Archive>
    void serialize(Archive& archive) {
        archive(entries_, values_, basic_, first_legs_, steps_, uses_, reach_, last_leg_);
    }

private:
    bool remember(std::uint64_t fingerprint);
    void store(Entry entry, std::span<const Step> steps, std::span<const QuotaUse> uses);

    std::vector<Entry> entries_;
    // Apart from the entries, as many passes read nothing else.
    std::vector<double> values_;
    std::vector<std::uint8_t> basic_;
    std::vector<LegId> first_legs_;
    LegId reach_ = 0;
    LegId last_leg_ = 0;
    std::vector<Step> steps_;
    std::vector<QuotaUse> uses_;
    /// Fingerprints by open addressing; rebuilt on demand.
    std::vector<std::uint64_t> table_;
};

/// A hash of base and steps that is never zero.
[[nodiscard]] std::uint64_t fingerprint_of(const Pairing& pairing);

}  // namespace crewpair
