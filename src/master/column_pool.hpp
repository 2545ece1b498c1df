#pragma once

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
        double value = 0;
        std::uint64_t fingerprint = 0;
        std::uint32_t first_step = 0;
        std::uint32_t step_count = 0;
        std::uint32_t first_use = 0;
        std::uint32_t use_count = 0;
        BaseId base = 0;
        /// In the last simplex basis.
        bool basic = false;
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

    /// False if the pool has the column already.
    bool add(const Column& column, double value = 0, bool basic = false);
    void set_value(int index, double value, bool basic = false) {
        entries_[index].value = value;
        entries_[index].basic = basic;
    }

    /// Keeps, in order, the columns whose old index `keep` accepts.
    template <class Predicate>
    void retain(Predicate&& keep) {
        std::size_t kept = 0;
        std::uint32_t kept_steps = 0;
        std::uint32_t kept_uses = 0;
        for (int index = 0; index < size(); ++index) {
            if (!keep(index)) continue;
            Entry entry = entries_[index];
            for (std::uint32_t i = 0; i < entry.step_count; ++i) steps_[kept_steps + i] = steps_[entry.first_step + i];
            entry.first_step = kept_steps;
            kept_steps += entry.step_count;
            for (std::uint32_t i = 0; i < entry.use_count; ++i) uses_[kept_uses + i] = uses_[entry.first_use + i];
            entry.first_use = kept_uses;
            kept_uses += entry.use_count;
            entries_[kept++] = entry;
        }
        if (kept < entries_.size()) table_.clear();
        entries_.resize(kept);
        steps_.resize(kept_steps);
        uses_.resize(kept_uses);
    }

private:
    bool remember(std::uint64_t fingerprint);

    std::vector<Entry> entries_;
    std::vector<Step> steps_;
    std::vector<QuotaUse> uses_;
    /// Fingerprints by open addressing; rebuilt on demand.
    std::vector<std::uint64_t> table_;
};

/// A hash of base and steps that is never zero.
[[nodiscard]] std::uint64_t fingerprint_of(const Pairing& pairing);

}  // namespace crewpair
