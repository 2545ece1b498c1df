#include "methods/auto/root.hpp"

#include <utility>

#include "methods/auto/ticket_letters.hpp"

namespace crewpair {

void Root::send(Turn& turn, RootOrder order, std::optional<PlanCosts> assumed, std::function<void()> then) {
    if (search_.done()) return;
    take_discoveries();
    auto [columns, terms] = relaxation_.pack();
    order.proofs = proofs_;
    push_value(terms, order);
    is_away_ = true;
    const auto commit = [this, step = order.step](std::string result) {
        std::optional<Proof> proof;
        decode_into(pop_part(result), proof, proofs_);
        std::string new_terms = pop_part(result);
        relaxation_.unpack({std::move(result), std::move(new_terms)});
        is_away_ = false;
        ++version_;
        news_ = {};
        if (step >= RootOrder::Step::converge) search_.note_estimate(relaxation_.estimate());
        if (!proof) return;
        search_.enter("bound");
        search_.offer_proof(std::move(*proof));
    };
    tickets_.issue(turn, {.kind = JobKind::root,
                          .terms = std::move(terms),
                          .columns = std::move(columns),
                          .share = turn.share,
                          .expected_work = turn.expected_work,
                          .assumed = assumed,
                          .commit = commit,
                          .then = std::move(then),
                          .keep_state = [this](std::string state) { news_ = decode<MasterState>(std::move(state)); }});
}

void Root::note_discoveries(std::vector<Column> columns) {
    std::ranges::move(columns, std::back_inserter(discoveries_));
}

void Root::take_discoveries() {
    if (is_away_ || discoveries_.empty()) return;
    relaxation_.add(std::exchange(discoveries_, {}));
    ++version_;
}

}  // namespace crewpair
