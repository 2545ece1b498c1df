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
    /// One that has no work in it goes first.
    TrackRecord& record;
    /// Each turn takes so many times the work of the last.
    double growth = 1;
};

/// Shares the work among remedies by what each has gained for it. It counts work and never seconds, so that its course
/// depends neither on the machine nor on the gap that is asked for.
class Agenda {
public:
    explicit Agenda(Search& search) : search_(search) {}

    void add(Remedy remedy) { remedies_.push_back(std::move(remedy)); }
    /// Applies the one that promises most. False if none has any potential.
    bool apply_best();

private:
    [[nodiscard]] Cost gap() const;

    Search& search_;
    std::vector<Remedy> remedies_;
};

}  // namespace crewpair
