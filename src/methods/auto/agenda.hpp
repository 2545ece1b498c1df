#pragma once

#include <functional>
#include <vector>

#include "run_state/search.hpp"

namespace crewpair {

/// One way to narrow the gap.
struct Remedy {
    /// Does it once, and returns the work; see ColumnGeneration::work.
    std::function<double()> apply;
    /// The part of the gap that it works on. It is left out while that is nothing.
    std::function<Cost()> potential;
    /// What its next turn is expected to gain, as a share of that, and to take. One without any work goes first.
    double yield = 0;
    double work = 0;
    /// Each turn takes so many times the work of the last.
    double growth = 1;
};

/// Shares the work among remedies by what each has gained for it. It counts work and never seconds, so that its course
/// depends neither on the machine nor on the gap that is asked for.
class Agenda {
public:
    explicit Agenda(Search& search) : search_(search) {}

    void add(Remedy remedy) { entries_.push_back({std::move(remedy)}); }
    /// Applies the one that promises most. False if none has any potential.
    bool apply_best();

private:
    struct Entry {
        Remedy remedy;
        /// What the others have done since its last turn.
        double waited = 0;
    };

    [[nodiscard]] Cost gap() const;
    [[nodiscard]] double promise(const Entry& entry) const;

    Search& search_;
    std::vector<Entry> entries_;
};

}  // namespace crewpair
