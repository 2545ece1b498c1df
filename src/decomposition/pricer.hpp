#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "decomposition/column.hpp"
#include "decomposition/duals.hpp"
#include "decomposition/scope.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

/// Pricing takes a reduced cost above minus this for zero. Rounding in its sums stays far below it.
inline constexpr Cost reduced_cost_noise = 1e-7;

/// How hard pricing looks, from cheap to complete.
enum class PricingLevel : std::uint8_t { quick, careful, thorough, exact };

/// Which costs the search counts.
enum class CostsSeen : std::uint8_t {
    all,
    /// For the heuristic levels: they then find the pairings that would mislead the bounds of the exact one.
    all_but_trip_rig,
    /// Pay, hotels and deadheads are free, which is much quicker. It still finds a column if a leg whose dual is above
    /// the cost of every pairing has one. Its shortfalls only say whether any has.
    none,
};

/// Makes a heuristic level price only some windows of some bases. A window is about as long as the longest pairing, and
/// holds its pairings whole.
struct Sampling {
    /// In how many windows a leg lies, on average.
    double sweeps = 1;
    /// Per base: its part of the work, by which it gets its windows and columns. Empty treats all alike.
    std::vector<double> base_shares;
    /// Disjoint columns are taken up to this reduced cost, as the duals are about to move.
    Cost allowance = 0;
    /// Whether to add the forward sweep's columns to the disjoint ones.
    bool searches_forward = false;
    /// There are more sweeps if that many tasks would not be reached, as far as the bases have further windows.
    int least_tasks = 0;
};

struct PricingSettings {
    PricingLevel level = PricingLevel::quick;
    /// Each of the two ways of building columns gives a round at most about this many for each row.
    double columns_per_row = 0.4;
    /// Start days in one task. Days that share a task share its completion bounds. Zero chooses by the schedule.
    int days_per_task = 0;
    /// Varies what the heuristic levels overlook from round to round.
    std::uint64_t seed = 0;
    /// Per leg: whether a heuristic level may deadhead on it. Empty allows all.
    std::vector<std::uint8_t> deadheads;
    /// Empty prices every base and start day.
    std::optional<Sampling> sampling;
    /// Columns have their true cost, whatever the search has left out.
    CostsSeen costs = CostsSeen::all;
    /// With the exact level: by how much in all a task may lower duals, where that shortens its search.
    Cost dual_reduction_limit = 0;
    /// With the exact level, unless it is zero: a search that needs more than so many labels for each leg begins again,
    /// with all of its task's duals lowered by the relief, and then by twice as much each time.
    int labels_per_leg = 0;
    Cost relief = 0;
    /// Multi-phase pricing: each leg's successor in its cluster, or no_leg. Empty for no limit on incompatibility.
    std::vector<LegId> cluster_next;
    /// How often a pairing may enter or leave a cluster in its middle.
    int max_incompatibility = 0;
    /// With the exact level: the result is every pairing whose reduced cost is below this. It then has `shortfalls`,
    /// though none in them, unless the pairings were too many.
    std::optional<Cost> listing_limit;
};

struct PricingRequest {
    const Scope& scope;
    const Duals& duals;
    const PricingSettings& settings;
    /// So many of a team's first members each do this as their first task. It must leave the above as they are.
    int copiers = 1;
    std::function<std::vector<Column>()> make_copies = [] { return std::vector<Column>(); };
};

/// How far below zero pairings price whose last operated leg is `leg`.
struct Shortfall {
    LegId leg = no_leg;
    Cost amount = 0;
};

/// What one task, or a whole round, offers at the given duals.
struct PricingResult {
    /// Legal pairings of negative reduced cost, or within Sampling::allowance.
    std::vector<Column> columns;
    /// Set only by an exact search that finished. If each leg's dual is lowered by its largest shortfall, no pairing
    /// prices below zero; and the largest of all is minus the least reduced cost.
    std::optional<std::vector<Shortfall>> shortfalls;
    /// The shortfalls hold only once each leg's dual is lowered by the largest of these; see dual_reduction_limit.
    std::vector<Shortfall> dual_reductions = {};
    /// How many labels and completions it made.
    std::size_t labels = 0;
    /// See PricingRequest::make_copies.
    std::vector<Column> copies = {};
};

class Pricer {
public:
    virtual ~Pricer() = default;
    /// Prices every base and start day. Unless the deadline passes, the result depends on the request alone.
    [[nodiscard]] virtual PricingResult price(const PricingRequest& request, const Deadline& deadline) = 0;
};

}  // namespace crewpair
