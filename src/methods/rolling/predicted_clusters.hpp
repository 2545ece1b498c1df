#pragma once

#include "methods/model_advice.hpp"
#include "methods/rolling/cluster_source.hpp"

namespace crewpair {

/// The paper's H1 and, if it `abstains`, H2. Unless it `adapts`, the chains are built once for the whole horizon.
/// If it does, each window asks for its own forecast, and begins with what the window before has planned.
class PredictedClusters final : public ClusterSource {
public:
    PredictedClusters(const ModelAdvice& advice, bool abstains, bool adapts)
        : advice_(advice), abstains_(abstains), adapts_(adapts) {}
    [[nodiscard]] std::vector<LegId> links(const MasterProblem& master, const Plan& previous) override;

private:
    [[nodiscard]] std::vector<LegId> chain_up(const Instance& instance, const Scope& scope, const Plan& previous) const;

    const ModelAdvice& advice_;
    bool abstains_;
    bool adapts_;
    std::vector<LegId> month_links_;
};

}  // namespace crewpair
