#pragma once

#include <functional>
#include <optional>
#include <span>

#include "ml/tuning/cross_validation.hpp"
#include "parallel/world.hpp"

namespace crewpair {

/// The tuner's side of run_trials.
struct TrialSource {
    /// The next trial, given those that are running; empty if no more are wanted.
    std::function<std::optional<Hyperparameters>(std::span<const Hyperparameters>)> next;
    std::function<void(const Trial&)> finished;
};

/// Gives each rank a new trial as soon as it has finished one. The master takes trials too, on `backend`, and serves
/// the workers between its batches.
void run_trials(World& world, Backend& backend, const Study& study, const TrialSource& source);

/// A worker's side, after the master's message with Tag::study. Returns the master's exit code.
[[nodiscard]] int serve_trials(World& world);

}  // namespace crewpair
