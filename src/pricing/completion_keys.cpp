#include "pricing/completion_keys.hpp"

namespace crewpair {
namespace {

/// Exact pricing tells so many ranges of a pairing's end apart.
constexpr int start_grains = 8;
/// Where layovers have a limit, a departure displaces one that is up to this share of their range earlier.
constexpr double layover_slack = 0.2;
/// The duty rig is paid less often than the other guarantees, so so many times as much is forgiven in it.
constexpr double duty_rig_slack = 2;

}  // namespace

CompletionKeys::CompletionKeys(const TaskView& view)
    : view_(&view),
      guessed_end_fees_(&view.least_end_fees[view.effort.guessed_beginning * view.bounds.endings().count()]),
      start_grain_(1 + view.network.max_pairing_span / start_grains),
      tally_word_(view.uses_high_word() ? 2 : 1),
      of_connections_(shape_for(false)),
      of_layovers_(shape_for(true)) {}

KeyShape CompletionKeys::shape_for(bool resting) const {
    const Network& network = view_->network;
    const Effort& effort = view_->effort;
    DominanceKey tolerance{};
    std::size_t costs = 1;
    if (effort.exact) {
        if (!network.counts_days) ++costs;
        if (network.day_pay > 0) tolerance.costs[costs++] = effort.guarantee_tolerance;
        if (network.duty_rig > 0 && !resting) tolerance.costs[costs++] = duty_rig_slack * effort.guarantee_tolerance;
    } else if (effort.ranks_twice()) {
        tolerance.costs[costs++] = effort.guarantee_tolerance;
    }
    // The last search without costs has none to stop labels that a loose bound lets through, so it forgives nothing.
    // The edge in a layover's key is the pairing's end; or the departure, if crews cannot wait for any.
    const Minutes slack =
        network.ignores_costs && !effort.only_bounds ? Minutes(0)
        : network.limits_layovers()
            ? static_cast<Minutes>(layover_slack * std::max<Minutes>(0, network.max_layover - network.min_layover))
            : minutes_per_day / 2;
    const Usage forgiven = resting ? resource::duty_edge.of(slack) : effort.tolerance;
    tolerance.words = {low_word(forgiven), high_word(forgiven)};
    tolerance.words[tally_word_] = effort.tally_tolerance;
    KeyShape shape(costs, tally_word_ + (view_->bounds.guards() == 0 ? 0 : 1),
                   {low_word(resource::guards), high_word(resource::guards)});
    shape.guards[tally_word_] = view_->bounds.guards();
    shape.tolerance = tolerance;
    return shape;
}

}  // namespace crewpair
