#pragma once

#include "io/schedule/instance_builder.hpp"
#include "io/schedule/table/layout.hpp"

namespace crewpair {

/// In plain words: what became of each column, and of each line that is no row. A few of the builder's legs follow.
[[nodiscard]] std::vector<std::string> describe_layout(const Layout& layout, const CsvTable& table,
                                                       const InstanceBuilder& builder);

/// For a run that shows no whole layout: the columns that were known by their cells. Empty if none was.
[[nodiscard]] std::string describe_guesses(const Layout& layout);

}  // namespace crewpair
