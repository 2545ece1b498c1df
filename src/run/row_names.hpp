#pragma once

#include <string>
#include <vector>

#include "master/integer_form.hpp"

namespace crewpair {

// As a proof.json calls them.
[[nodiscard]] std::string label_of_base(const Instance& instance, BaseId base);
[[nodiscard]] std::string label_of_quota(const Instance& instance, int quota);

/// Of a master without cuts. A leg's row has its id. No two are alike.
[[nodiscard]] std::vector<std::string> names_of_rows(const Instance& instance, const IntegerForm& form);

}  // namespace crewpair
