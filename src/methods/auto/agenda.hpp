#pragma once

#include <functional>
#include <vector>

#include "run_state/search.hpp"

namespace crewpair {

/// One way to narrow the gap.
struct Remedy {
    /// Does it once, and returns the work; see ColumnGeneration::work.
    std::function<double()> apply;
    /// What it can gain at most. It is left out while that is nothing.
    std::function<Cost()> potential;
};

/// Shares the work among remedies by what each has gained for it. It counts work and never seconds, so that its course
/// depends neither on the machine nor on the gap that is asked for.
class Agenda {
public:
    explicit Agenda(Search& search) : search_(search) {}

    /// Those that have not been tried go first, in the order in which they are added.
    void add(Remedy remedy) { entries_.push_back({std::move(remedy)}); }
    /// Applies the one that promises most. False if none has any potential.
    bool apply_best();

private:
    struct Entry {
        Remedy remedy;
        /// Moving averages over its turns.
        Cost gain = 0;
        double work = 0;
        /// What the others have done since its last turn.
        double waited = 0;
    };

    [[nodiscard]] Cost gap() const;
    [[nodiscard]] double promise(const Entry& entry) const;

    Search& search_;
    std::vector<Entry> entries_;
};

}  // namespace crewpair
