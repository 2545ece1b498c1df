#pragma once

#include "model/units.hpp"

namespace crewpair {

/// How one window was solved. Its LP values hold for that window after the decisions of earlier ones, with
/// heuristic pricing: they bound nothing.
struct WindowRecord {
    int number = 1;
    Minutes begin = 0;
    Minutes end = 0;
    Cost root_lp = 0;
    double root_seconds = 0;
    int fractional_variables = 0;
    int nodes = 0;
    Cost best_lp = 0;
    Cost integer_cost = 0;
    double seconds = 0;
    int rows = 0;
    int aggregated_rows = 0;
};

}  // namespace crewpair
