#pragma once

#include "ml/samples/solved_month.hpp"
#include "ml/trained_model.hpp"
#include "platform/random.hpp"

namespace crewpair {

/// A month to learn from, with the history that its samples may see.
struct Lesson {
    /// As for History.
    static constexpr int blind_days = 3;

    const SolvedMonth* month;
    std::vector<PastConnection> past;
};

/// Sets the model's screening weights, and gives it as few candidates as hold nearly every next leg. The last lesson
/// has no history, and does not count for that.
void fit_screening(const std::vector<Lesson>& lessons, TrainedModel& model, Random& random);

}  // namespace crewpair
