#include "methods/auto/gap_closing.hpp"

#include "method_parts/gap_search.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct ClosingSettings {
    /// On a larger schedule a round of cuts takes as long as a batch of neighbourhoods, and gains far less.
    int most_rows_cut = 3000;
    int renewals_per_proof = 12;
    /// After the last renewal.
    int settling_rounds = 3;
    double proof_margin = 2e-5;
    int patience = 4;
    /// Cuts go on while a proof closes this share of the gap.
    double worthwhile_gain = 0.02;
};
CREWPAIR_TUNING(ClosingSettings, closing, most_rows_cut, renewals_per_proof, settling_rounds, proof_margin, patience,
                worthwhile_gain);

/// A search often finds a better plan, which narrows the gap for the next. So it begins with a part.
constexpr std::array shares_of_gap{1.0 / 16, 1.0 / 4, 1.0};

}  // namespace

GapClosing::GapClosing(Search& search, const MasterProblem& root, std::uint64_t seed)
    : search_(search), root_(root), seed_(seed), may_cut_(root.row_count() <= closing.most_rows_cut) {}

double GapClosing::cut() {
    if (search_.done()) return 0;
    search_.release_news();
    search_.enter("cut");
    MonthRelaxation& relaxation = with_cuts_ ? *with_cuts_ : with_cuts_.emplace(search_, root_, seed_);
    const Progress before = search_.progress();
    const double work_before = relaxation.work();
    int renewals = 0;
    for (; renewals < closing.renewals_per_proof && !search_.done() && relaxation.renew_cuts(); ++renewals)
        relaxation.converge(relaxation.fine_level(), 1);
    if (renewals > 0 && !search_.done()) {
        relaxation.converge(relaxation.fine_level(), closing.settling_rounds);
        relaxation.prove({closing.proof_margin, closing.patience});
    }
    const Cost gain = search_.progress().bound.value_or(0) - before.bound.value_or(0);
    may_cut_ = gain > closing.worthwhile_gain * (before.cost - before.bound.value_or(0));
    return relaxation.work() - work_before;
}

void GapClosing::search(int most_nodes) {
    for (const double share : shares_of_gap) {
        if (search_.done() || !search_.proof()) return;
        search_.release_news();
        search_.enter("search");
        Proof proof = *search_.proof();
        const Cost priced = priced_bound(search_.context().instance, proof);
        const Cost target = priced + share * (search_.progress().cost - priced);
        if (target < proof.bound + search_tolerance) continue;
        GapSearch found = search_gap(search_.context(), proof, target, most_nodes);
        if (found.plan) search_.offer(std::move(*found.plan));
        if (!found.bound) return;
        proof.bound = *found.bound;
        search_.offer_proof(std::move(proof));
    }
}

}  // namespace crewpair
