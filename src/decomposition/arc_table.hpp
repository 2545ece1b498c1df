#pragma once

#include <algorithm>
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
    ArcTable(LegId legs, std::span<const Arc> all) : by_from_(merged(all)) {
        first_from_ = firsts(0, Step::operate(legs).code, by_from_, &Arc::from);
        first_into_ = firsts(0, Step::operate(legs).code, by_from_, &Arc::to);
        by_to_ = sorted(by_from_, &Arc::to);
    }

    /// Each arc once, by its first step and then by its second.
    [[nodiscard]] static std::vector<Arc> merged(std::span<const Arc> all) {
        const auto ends = [](const Arc& arc) { return std::pair(arc.from.code, arc.to.code); };
        std::vector<Arc> arcs = std::ranges::is_sorted(all, {}, ends) ? std::vector(all.begin(), all.end())
                                                                      : sorted(sorted(all, &Arc::to), &Arc::from);
        std::size_t count = 0;
        for (const Arc& next : arcs) {
            if (count > 0 && ends(arcs[count - 1]) == ends(next)) {
                arcs[count - 1].amount += next.amount;
            } else {
                arcs[count++] = next;
            }
        }
        arcs.resize(count);
        return arcs;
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
    /// By the code of a step from `least` to `most`, and for one more: how many arcs have a lower one at this end.
    static std::vector<int> firsts(int least, int most, std::span<const Arc> all, Step Arc::*end) {
        std::vector<int> first(most - least + 2);
        for (const Arc& arc : all) ++first[(arc.*end).code - least + 1];
        std::partial_sum(first.begin(), first.end(), first.begin());
        return first;
    }
    /// A stable counting sort by one end.
    static std::vector<Arc> sorted(std::span<const Arc> all, Step Arc::*end) {
        if (all.empty()) return {};
        const auto [least, most] = std::ranges::minmax(all, {}, [end](const Arc& arc) { return (arc.*end).code; });
        const int offset = (least.*end).code;
        std::vector<int> places = firsts(offset, (most.*end).code, all, end);
        std::vector<Arc> arcs(all.size());
        for (const Arc& arc : all) arcs[places[(arc.*end).code - offset]++] = arc;
        return arcs;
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
