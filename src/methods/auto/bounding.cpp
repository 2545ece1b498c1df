#include "methods/auto/bounding.hpp"

#include <algorithm>
#include <cmath>

#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// How near to the LP value each proof aims.
struct ProofSchedule {
    /// A proof gives up this share of what the plan costs above the LP value, and at most this share of that value.
    double share_of_excess = 0.15;
    double largest_margin = 5e-3;
    /// And at most this share of what the last one fell short by.
    double share_of_last = 0.15;
    /// But it may give up this share of what the wanted gap leaves, and less with each attempt.
    double share_of_room = 0.55;
    /// Under further rules the repair of the duals needs more of that room, and a margin saves exact pricing no time.
    double share_of_room_under_rules = 0.35;
    /// The relaxation before it. However wide the margin, rougher duals cost exact pricing more than their rounds save.
    double tolerance_by_margin = 0.3;
    double least_tolerance = 1e-6;
    double largest_tolerance = 6e-4;
    int most_rounds = 30;
    /// The share of the time limit by which the relaxation before the first one ends.
    double first_time_share = 0.5;
    /// A proof may wait for better duals until the last of so many attempts; the first one until this share of the
    /// time.
    int attempts = 3;
    double patient_time_share = 0.3;
    int most_proofs = 8;
    /// As a share of the cost.
    double near_the_lp = 5e-4;
    /// A bound is loose while it lacks this share of the gap.
    double loose_share = 0.03;
};
CREWPAIR_TUNING(ProofSchedule, proof_schedule, share_of_excess, largest_margin, share_of_last, share_of_room,
                share_of_room_under_rules, tolerance_by_margin, least_tolerance, largest_tolerance, most_rounds,
                first_time_share, attempts, patient_time_share, most_proofs, near_the_lp, loose_share);

}  // namespace

Cost Bounding::looseness() const {
    const Progress now = search_.progress();
    return std::min(now.cost, relaxation_.estimate()) - now.bound.value_or(0);
}

Cost Bounding::potential() const {
    const Progress now = search_.progress();
    const bool is_loose = looseness() > proof_schedule.loose_share * (now.cost - now.bound.value_or(0));
    return is_loose && may_prove_again() ? looseness() : 0;
}

/// The least that would end the run.
Cost Bounding::wanted_bound() const {
    const Progress now = search_.progress();
    return now.cost - search_.limits().gap_percent / 100 * (now.cost - now.uncovered_penalty);
}

/// The share of the LP value that the next proof gives up. It is more if the gap that is asked for leaves room.
double Bounding::next_margin(int attempt) const {
    const Progress now = search_.progress();
    const Cost excess = now.cost - relaxation_.estimate();
    const Cost room = relaxation_.estimate() - std::max(wanted_bound(), now.bound.value_or(0));
    const Cost usual = std::min(proof_schedule.share_of_excess * excess, proof_schedule.share_of_last * looseness());
    const bool has_rules = search_.context().appraiser().has_further_rules();
    const double share = has_rules ? proof_schedule.share_of_room_under_rules : proof_schedule.share_of_room;
    const Cost margin = std::max(usual, share * room / std::sqrt(attempt));
    return std::clamp(margin / std::max(1.0, relaxation_.master().value), 0.0, proof_schedule.largest_margin);
}

void Bounding::tighten() {
    for (int attempt = 1; !search_.done(); ++attempt) {
        search_.enter("relax");
        const auto tolerance = [&] {
            return std::clamp(proof_schedule.tolerance_by_margin * next_margin(attempt) / std::sqrt(attempt),
                              proof_schedule.least_tolerance, proof_schedule.largest_tolerance);
        };
        relaxation_.converge(relaxation_.fine_level(), proof_schedule.most_rounds, tolerance,
                             proofs_ == 0 ? proof_schedule.first_time_share : 1);
        if (search_.done()) break;
        search_.enter("bound");
        const double margin = next_margin(attempt);
        const bool may_end_run = relaxation_.estimate() - margin * relaxation_.master().value > wanted_bound();
        const bool may_wait =
            attempt < proof_schedule.attempts && (proofs_ > 0 || !search_.is_late(proof_schedule.patient_time_share));
        if (relaxation_.prove({margin, proofs_, may_wait, may_end_run ? wanted_bound() : -infinity})) break;
    }
    if (!search_.context().must_stop()) ++proofs_;
}

bool Bounding::is_far() const {
    const Progress now = search_.progress();
    if (!now.bound || relaxation_.is_solved()) return false;
    const Cost lp_at_most = std::min(now.cost, relaxation_.estimate() + relaxation_.uncertainty());
    return lp_at_most - *now.bound > proof_schedule.near_the_lp * (now.cost - now.uncovered_penalty);
}

void Bounding::solve_if_far() {
    if (!is_far()) return;
    search_.enter("bound");
    relaxation_.prove_exactly();
}

bool Bounding::may_prove_again() const {
    return proofs_ < proof_schedule.most_proofs;
}

bool Bounding::may_come_nearer() const {
    return may_prove_again() && is_far();
}

}  // namespace crewpair
