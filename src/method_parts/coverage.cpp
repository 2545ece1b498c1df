#include "method_parts/coverage.hpp"

#include <algorithm>
#include <utility>

#include "method_parts/focus.hpp"
#include "platform/tuning.hpp"
#include "pricing/appraisal.hpp"
#include "rules/rule_book.hpp"

namespace crewpair {
namespace {

/// The search for pairings on legs that have none.
struct CoverageTuning {
    /// Rounds go on while each settles this share of the legs that are left.
    double worthwhile_share = 0.1;
    /// For so many, a search of the whole network may as well be exact at once.
    int few_legs = 30;
};
CREWPAIR_TUNING(CoverageTuning, covering, worthwhile_share, few_legs);

/// More than any pairing costs under these rules.
Cost prize_under(const RuleBook& book) {
    const Instance& instance = book.instance();
    const Rules& rules = book.rules();
    const Costs& costs = instance.costs;
    Cost hotel = costs.hotel;
    for (const AirportTerms& terms : rules.extra.airports)
        hotel = std::max(hotel, terms.hotel < infinity ? terms.hotel : 0);
    // Both ends may reach into a further day, and the clocks may add one.
    const int most_days = rules.max_pairing_span / minutes_per_day + 3;
    const double paid =
        rules.max_pairing_span + rules.max_duties * costs.min_duty_credit + most_days * costs.min_day_credit;
    Cost fare = 0;
    for (const GroundTransfer& road : instance.transfers) fare = std::max(fare, road.price);
    const Cost per_leg = costs.deadhead + costs.aircraft_change + fare;
    return 1 + (costs.pay_per_hour * paid + costs.per_diem_per_hour * rules.max_pairing_span) / minutes_per_hour +
           rules.max_duties * (hotel + rules.max_duty_legs * per_leg) + fare + book.outline().largest_fees +
           instance.commitments.change_price;
}

Cost prize(const Appraiser& appraiser) {
    Cost most = prize_under(appraiser.book_of(any_fleet));
    for (const auto& [family, rules] : appraiser.instance().family_rules)
        most = std::max(most, prize_under(appraiser.book_of(family)));
    return most;
}

/// Looks for pairings that operate the rows of a scope, and takes each row out as soon as it has one.
class Hunt {
public:
    Hunt(const Context& context, const Scope& whole, const std::vector<LegId>& legs, const ColumnSink& found)
        : context_(context),
          whole_(whole),
          scope_(whole),
          found_(found),
          prizes_{std::vector<Cost>(whole.legs.size()), std::vector<Cost>(whole.credit_room.size())} {
        for (const LegId leg : whole.rows()) scope_.legs[leg] = LegState::closed;
        const Cost each = prize(context.appraiser());
        for (const LegId leg : legs) {
            scope_.legs[leg] = whole.legs[leg];
            prizes_.legs[leg] = each;
        }
    }

    [[nodiscard]] std::vector<LegId> legs_left() const { return scope_.rows(); }

    /// Until a round finds few of the legs that are left.
    void look(PricingLevel level) {
        for (std::size_t left = legs_left().size(); left > 0 && !context_.must_stop();) {
            price(level);
            const auto before = static_cast<double>(std::exchange(left, legs_left().size()));
            if (static_cast<double>(left) > (1 - covering.worthwhile_share) * before) return;
        }
    }

    /// Returns whether it has proven that the scope has no pairing for the legs that are left.
    [[nodiscard]] bool look_exactly() {
        while (!legs_left().empty()) {
            if (context_.must_stop()) return false;
            const PricingResult result = price(PricingLevel::exact);
            if (result.columns.empty()) return result.shortfalls && result.shortfalls->empty();
        }
        return true;
    }

    /// From now on pairings may also operate, for no prize, the other legs on which they could only deadhead so far.
    void let_others_be_operated() {
        others_ = LegState::lookahead;
        for (const LegId leg : whole_.rows()) {
            if (!has_row(scope_.legs[leg])) take_out(leg);
        }
    }

private:
    void take_out(LegId leg) {
        scope_.legs[leg] = whole_.legs[leg] == LegState::open ? others_ : LegState::closed;
        prizes_.legs[leg] = 0;
    }

    PricingResult price(PricingLevel level) {
        PricingSettings settings;
        settings.level = level;
        settings.seed = random_.next();
        settings.costs = level == PricingLevel::exact ? CostsSeen::none : CostsSeen::all;
        if (level == PricingLevel::quick) settings.deadheads = sample_deadheads(context_.instance, scope_, random_);
        settings.columns_per_row = context_.instance.base_count();
        settings.days_per_task = context_.days_per_task;
        PricingResult result = context_.workforce.price({scope_, prizes_, settings}, context_.deadline);
        for (Column& column : result.columns) {
            for (const Step step : column.pairing.steps) {
                if (step.operated() && has_row(scope_.legs[step.leg()])) take_out(step.leg());
            }
            // Its credit is to count as in the whole scope.
            column = context_.appraiser().appraise(whole_, column.pairing).value_or(column);
        }
        found_(result.columns);
        return result;
    }

    const Context& context_;
    const Scope& whole_;
    Scope scope_;
    const ColumnSink& found_;
    Duals prizes_;
    Random random_{1};
    LegState others_ = LegState::closed;
};

}  // namespace

std::optional<std::vector<LegId>> find_uncoverable_legs(const Context& context, const Scope& scope,
                                                        const std::vector<LegId>& legs, const ColumnSink& found) {
    Hunt hunt(context, scope, legs, found);
    hunt.look(PricingLevel::quick);
    const bool has_rules = context.appraiser().has_further_rules();
    if (has_rules) hunt.look(PricingLevel::careful);
    // To let crews deadhead on all other legs loses none of these, if deadheading is always legal.
    if (!context.appraiser().outline().deadheading_is_safe) {
        hunt.let_others_be_operated();
        if (has_rules && std::ssize(hunt.legs_left()) > covering.few_legs) hunt.look(PricingLevel::careful);
    }
    if (!hunt.look_exactly()) return std::nullopt;
    return hunt.legs_left();
}

std::vector<LegId> close_uncoverable_legs(ColumnGeneration& generation) {
    MasterProblem& master = generation.master;
    std::vector<std::uint8_t> has_column(master.scope.legs.size());
    for (int column = 0; column < master.pool.size(); ++column) {
        for (const Step step : master.pool.steps(column)) {
            if (step.operated()) has_column[step.leg()] = 1;
        }
    }
    master.team().unite(has_column);
    std::vector<LegId> bare = master.rows();
    std::erase_if(bare, [&](LegId leg) { return has_column[leg] != 0 || master.greatest_dual(leg) == 0; });
    const auto add = [&](const std::vector<Column>& columns) { master.add(columns); };
    std::vector<LegId> uncoverable =
        find_uncoverable_legs(generation.context, master.scope, bare, add).value_or(std::vector<LegId>());
    for (const LegId leg : uncoverable) master.scope.legs[leg] = LegState::closed;
    if (!uncoverable.empty()) master.scope_changed();
    return uncoverable;
}

}  // namespace crewpair
