#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "master/proof.hpp"

namespace crewpair {

struct BreedingResult {
    /// The legal pairings that were held against the proof. Some are bred more than once.
    std::int64_t pairings = 0;
    /// Names one of them that refutes it.
    std::optional<std::string> flaw;
};

/// A test of a proof that shares nothing with pricing. It breeds pairings from those of `plan`, by exchanging their
/// parts, and has the checker judge and cost each. Those that come nearest to their shortfalls are the next parents.
/// It can refute a proof, and cannot confirm one. The result does not depend on the threads.
[[nodiscard]] BreedingResult breed_against(const Instance& instance, const Proof& proof, const Plan& plan, int threads);

}  // namespace crewpair
