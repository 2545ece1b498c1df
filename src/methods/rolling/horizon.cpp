#include "methods/rolling/horizon.hpp"

#include <algorithm>
#include <cmath>

namespace crewpair {
namespace {

bool begins_with(const Pairing& pairing, const Pairing& beginning) {
    return pairing.base == beginning.base && pairing.steps.size() >= beginning.steps.size() &&
           std::equal(beginning.steps.begin(), beginning.steps.end(), pairing.steps.begin());
}

/// The pairing with every leg from `first` on deadheaded.
Pairing deadheading_from(Pairing pairing, LegId first) {
    for (Step& step : pairing.steps) {
        if (step.leg() >= first) step = Step::deadhead(step.leg());
    }
    return pairing;
}

}  // namespace

Horizon::Horizon(const Appraiser& appraiser, Minutes length, Minutes overlap)
    : appraiser_(appraiser),
      instance_(appraiser.instance()),
      length_(length),
      step_(length - overlap),
      begin_(instance_.legs.front().departure) {}

int Horizon::windows_left() const {
    return 1 + std::max<Minutes>(0, instance_.legs.back().departure - end() + step_) / step_;
}

Scope Horizon::scope() const {
    const LegId first = instance_.first_leg_from(begin_);
    const LegId last = instance_.first_leg_from(end());
    const LegId horizon = instance_.first_leg_from(end() + instance_.largest(&Rules::max_pairing_span));
    Scope scope = Scope::whole(instance_);
    double block = 0;
    double block_so_far = 0;
    for (LegId leg = 0; leg < instance_.leg_count(); ++leg) {
        LegState& state = scope.legs[leg];
        if (instance_.legs[leg].cover == Cover::required) block += instance_.legs[leg].duration();
        if (leg < last) block_so_far = block;
        if (leg < first || leg >= horizon) state = LegState::closed;
        if (leg >= last && state == LegState::open) state = LegState::lookahead;
    }
    scope.under_way = under_way_;
    for (const Pairing& pairing : under_way_) {
        for (const Step step : pairing.steps) {
            if (step.operated())
                scope.legs[step.leg()] = step == pairing.steps.back() ? LegState::handover : LegState::flown;
        }
    }
    const std::span<double> of_period = std::span(scope.quota_room).subspan(instance_.first_mix_quota());
    for (const std::span<double> limits : {std::span(scope.credit_room), std::span(scope.credit_need), of_period}) {
        for (double& limit : limits) limit = std::isfinite(limit) && block > 0 ? limit * block_so_far / block : limit;
    }
    for (const Column& column : final_) scope.charge(column);
    return scope;
}

std::optional<Column> Horizon::fit(const Scope& scope, Pairing pairing) const {
    const bool continues = std::any_of(under_way_.begin(), under_way_.end(), [&](const Pairing& beginning) {
        return beginning.steps.front() == pairing.steps.front() && begins_with(pairing, beginning);
    });
    bool has_any_row = false;
    bool in_beginning = continues;
    for (Step& step : pairing.steps) {
        const LegState state = scope.legs[step.leg()];
        if (!in_beginning && !is_operable(state)) step = Step::deadhead(step.leg());
        has_any_row = has_any_row || (step.operated() && has_row(state));
        in_beginning = in_beginning && !(step.operated() && state == LegState::handover);
    }
    return has_any_row ? appraiser_.appraise(scope, std::move(pairing)) : std::nullopt;
}

void Horizon::advance(const Solution& solution) {
    const LegId window_end = instance_.first_leg_from(end());
    Plan planned;
    for (const Column& column : solution) {
        // Where a rule forbids deadheading on them, the legs past the window stay operated for now.
        const auto deadheaded = appraiser_.appraise(deadheading_from(column.pairing, window_end));
        planned.push_back(deadheaded ? deadheaded->pairing : column.pairing);
    }
    // A pairing under way that the window left out goes home as it was last planned to, by deadheads. If a rule
    // forbids that, it is given up.
    for (const Pairing& beginning : under_way_) {
        const auto continues = [&](const Pairing& pairing) { return begins_with(pairing, beginning); };
        if (std::any_of(planned.begin(), planned.end(), continues)) continue;
        const Pairing& last_planned = *std::find_if(pending_.begin(), pending_.end(), continues);
        if (auto deadheaded = appraiser_.appraise(deadheading_from(last_planned, beginning.steps.back().leg() + 1)))
            planned.push_back(std::move(deadheaded->pairing));
    }
    begin_ = window_end == instance_.leg_count() ? end() : begin_ + step_;
    const LegId next_first = instance_.first_leg_from(begin_);
    under_way_.clear();
    pending_.clear();
    for (Pairing& pairing : planned) {
        if (pairing.steps.back().leg() < next_first) {
            final_.push_back(appraiser_.appraise_legal(std::move(pairing)));
            continue;
        }
        Pairing beginning = pairing;
        while (!beginning.steps.empty() &&
               (beginning.steps.back().leg() >= next_first || !beginning.steps.back().operated())) {
            beginning.steps.pop_back();
        }
        if (!beginning.steps.empty()) under_way_.push_back(std::move(beginning));
        pending_.push_back(std::move(pairing));
    }
}

void Horizon::describe(RollingPosition& position) const {
    position.window_begin = begin_;
    position.final = to_plan(final_);
    position.under_way = under_way_;
    position.pending = pending_;
}

void Horizon::restore(const RollingPosition& position) {
    begin_ = position.window_begin;
    final_ = appraise_all(appraiser_, position.final);
    under_way_ = position.under_way;
    pending_ = position.pending;
}

Solution Horizon::plan() const {
    Solution plan = final_;
    std::vector<bool> is_taken(instance_.legs.size());
    for (const Pairing& pairing : pending_) {
        const auto clashes = [&](Step step) { return step.operated() && is_taken[step.leg()]; };
        if (std::any_of(pairing.steps.begin(), pairing.steps.end(), clashes)) continue;
        for (const Step step : pairing.steps) is_taken[step.leg()] = is_taken[step.leg()] || step.operated();
        plan.push_back(appraiser_.appraise_legal(pairing));
    }
    return plan;
}

}  // namespace crewpair
