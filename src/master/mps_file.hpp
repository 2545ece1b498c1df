#pragma once

#include <string>
#include <vector>

#include "master/integer_form.hpp"

namespace crewpair {

struct MpsNames {
    std::vector<std::string> rows;
    /// Of the pool's columns.
    std::vector<std::string> columns;
};

/// In the free format. A slack is named after its row. `constant` is the cost of a column that is fixed at one, as
/// solvers disagree on the sign of an objective's offset. Characters that the format cannot hold become underscores.
[[nodiscard]] std::string format_mps(const IntegerForm& form, MpsNames names, Cost constant);

}  // namespace crewpair
