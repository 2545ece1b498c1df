#pragma once

#include <vector>

#include "master/master_problem.hpp"

namespace crewpair {

/// Keeps a little of each base's credit and of each quota back from a master. A whole solution misses the LP's loads by
/// a few pairings, and room that is left over costs far less than a limit that is passed.
class LimitReserve {
public:
    explicit LimitReserve(MasterProblem& master);
    ~LimitReserve() { hold(0); }
    LimitReserve(const LimitReserve&) = delete;
    LimitReserve& operator=(const LimitReserve&) = delete;

    /// Holds so many pairings' worth of each limit, times the root of the number that it still has room for.
    void hold(double pairings);

private:
    struct Limit {
        double* room;
        /// Minus one for a minimum, which is raised.
        double sign;
        /// What a pairing takes of it, or less if its room is dear.
        double unit;
        /// A base's minimum must stay under its limit.
        double most;
        double held = 0;
    };

    std::vector<Limit> limits_;
};

}  // namespace crewpair
