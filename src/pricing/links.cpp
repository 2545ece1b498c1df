#include "pricing/links.hpp"

#include <algorithm>

namespace crewpair {

void Links::build(const PricingRequest& request) {
    const auto& clusters = request.settings.cluster_next;
    const auto& forced = request.scope.forced_next;
    // Two broken links on top of a full allowance must still fit the field.
    constexpr int largest_limit = resource::incompatibility.most() / 3 - 1;
    limit_ = clusters.empty() ? 0 : std::min(request.settings.max_incompatibility, largest_limit);
    ends_.assign(std::max(clusters.size(), forced.size()), {});
    link(forced, request.scope, limit_ + 1);
    link(clusters, request.scope, 1);
}

void Links::link(const std::vector<LegId>& successors, const Scope& scope, int weight) {
    for (LegId from = 0; from < static_cast<LegId>(successors.size()); ++from) {
        const LegId to = successors[from];
        const bool is_decided_here = has_row(scope.legs[from]) || scope.legs[from] == LegState::chained;
        if (to == no_leg || !is_decided_here || !is_operable(scope.legs[to])) continue;
        if (ends_[from].next != no_leg || ends_[to].previous != no_leg) continue;
        ends_[from].next = to;
        ends_[from].leaving = weight;
        ends_[to].previous = from;
        ends_[to].entering = weight;
    }
}

}  // namespace crewpair
