#pragma once

#include <filesystem>

#include "io/text/reading.hpp"
#include "model/written_plan.hpp"

namespace crewpair {

/// The chains of a table with the columns `leg` and `next_leg`, or of a plan. Their bases mean nothing. It heeds
/// `abstains`. Of several legs with one successor, that of the highest `probability` gets it, or else the first. It
/// warns of links that no crew could fly. Throws InputError for an unknown leg, a leg with two successors, and a cycle.
[[nodiscard]] Plan read_cluster_table(const std::filesystem::path& file, const Instance& instance,
                                      const Reading& reading);

/// The same from a plan that need not be legal: each pairing is cut at its deadheads, at legs that the instance lacks,
/// and where no crew could go on.
[[nodiscard]] Plan chains_in(const WrittenPlan& plan, const Instance& instance);

}  // namespace crewpair
