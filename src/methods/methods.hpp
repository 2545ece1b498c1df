#pragma once

#include <cstdint>
#include <string>

#include "methods/auto/auto_method.hpp"
#include "methods/rolling/predicted_clusters.hpp"
#include "methods/rolling/rolling_methods.hpp"

namespace crewpair {

/// By the names of the command line.
struct MethodSettings {
    std::string method = "auto";
    std::string clusters = "relaxation";
    /// For every method but auto.
    RollingSettings rolling;
    std::uint64_t seed = 1;
    /// The search begins with a plan of the user's. Without one, a method that needs a plan runs `rolling` first.
    bool has_initial_plan = false;
    int width = usual_width;
    bool is_root_only = false;
    /// Of the table or the simple rule; of the user's plan, legal or not, if the clusters are "plan".
    Plan chains = {};

    [[nodiscard]] bool has_predicted_clusters() const { return clusters.ends_with("h1") || clusters.ends_with("h2"); }
    [[nodiscard]] bool has_width() const { return method == "auto" || rolling.is_side_by_side; }
};

/// Runs a method from the search's position. `advice` is null without a model.
void run_method(Search& search, Dispatcher& dispatcher, const MethodSettings& settings, const ModelAdvice* advice);

}  // namespace crewpair
