#pragma once

#include <optional>
#include <string>

#include "master/proof.hpp"
#include "method_parts/context.hpp"

namespace crewpair {

/// The first step of the function below: whether the prices are within their ranges, and small enough to add up.
[[nodiscard]] std::optional<std::string> find_flaw_in_numbers(const Instance& instance, const Proof& proof);

/// Works a proof through again and trusts none of it: prices every pairing, looks for pairings on the legs that it
/// calls uncoverable, and repeats its search. Returns the first step that fails. The proof's vectors must have the
/// instance's sizes, and its legs must be the instance's.
[[nodiscard]] std::optional<std::string> find_flaw(const Context& context, const Proof& proof);

}  // namespace crewpair
