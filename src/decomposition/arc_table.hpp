#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "model/pairing.hpp"

namespace crewpair {

/// An amount on two steps that follow one another in a pairing, by a connection or a layover.
struct Arc {
    Step from;
    Step to;
    float amount = 0;
};

/// Amounts on arcs, found by either end.
class ArcTable {
public:
    ArcTable() = default;
    /// The amounts of one arc add up.
    ArcTable(LegId legs, std::span<const Arc> all) {
        std::vector<Arc> by_to;
        group(legs, all, &Arc::to, by_to, first_into_);
        group(legs, by_to, &Arc::from, by_from_, first_from_);
        std::vector<Arc> distinct;
        for (const Arc& next : by_from_) {
            if (distinct.empty() || distinct.back().from != next.from || distinct.back().to != next.to) {
                distinct.push_back(next);
            } else {
                distinct.back().amount += next.amount;
            }
        }
        group(legs, distinct, &Arc::from, by_from_, first_from_);
        group(legs, distinct, &Arc::to, by_to_, first_into_);
    }

    [[nodiscard]] bool empty() const { return by_from_.empty(); }
    [[nodiscard]] std::span<const Arc> all() const { return by_from_; }
    [[nodiscard]] std::span<const Arc> after(Step step) const { return part(by_from_, first_from_, step); }
    [[nodiscard]] std::span<const Arc> before(Step step) const { return part(by_to_, first_into_, step); }
    [[nodiscard]] double between(Step from, Step to) const {
        for (const Arc& arc : after(from)) {
            if (arc.to == to) return arc.amount;
        }
        return 0;
    }
    [[nodiscard]] double along(std::span<const Step> steps) const {
        double sum = 0;
        for (std::size_t i = 1; i < steps.size() && !empty(); ++i) sum += between(steps[i - 1], steps[i]);
        return sum;
    }

    /// For letters.
    template <class Archive>
    void serialize(Archive& archive) {
        archive(by_from_, first_from_, by_to_, first_into_);
    }

private:
    /// A stable counting sort by one end.
    static void group(LegId legs, std::span<const Arc> all, Step Arc::*end, std::vector<Arc>& sorted,
                      std::vector<int>& first) {
        first.assign(Step::operate(legs).code + 2, 0);
        for (const Arc& arc : all) ++first[(arc.*end).code + 2];
        std::partial_sum(first.begin(), first.end(), first.begin());
        sorted.resize(all.size());
        for (const Arc& arc : all) sorted[first[(arc.*end).code + 1]++] = arc;
    }
    static std::span<const Arc> part(const std::vector<Arc>& sorted, const std::vector<int>& first, Step step) {
        if (sorted.empty()) return {};
        return {sorted.data() + first[step.code], sorted.data() + first[step.code + 1]};
    }

    std::vector<Arc> by_from_;
    std::vector<int> first_from_;
    std::vector<Arc> by_to_;
    std::vector<int> first_into_;
};

}  // namespace crewpair
