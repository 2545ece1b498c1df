#pragma once

#include <filesystem>
#include <string>

#include "master/proof.hpp"

// docs/proof.md describes both files.
namespace crewpair {

/// What proof.json holds.
struct WrittenProof {
    Proof proof;
    /// What the file says that the prices alone prove.
    Cost priced_bound = 0;
    /// The fingerprint of the instance that it was made for. Empty if an earlier release made it.
    std::string problem;
};

[[nodiscard]] std::string format_proof(const Instance& instance, const Proof& proof, const std::string& problem);

/// Throws InputError if it is no proof, or one for other legs, bases or limits.
[[nodiscard]] WrittenProof read_proof(const std::filesystem::path& file, const Instance& instance);

/// The content of leg_prices.csv.
[[nodiscard]] std::string format_leg_prices(const Instance& instance, const Proof& proof);

}  // namespace crewpair
