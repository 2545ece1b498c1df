#include "run_state/warm_start.hpp"

#include <algorithm>
#include <map>

namespace crewpair {
namespace {

constexpr Minutes week = 7 * minutes_per_day;
/// A flight that has moved by more is taken for another.
constexpr Minutes retiming = 60;
/// Prices so near to the ends of a period reflect those ends. They are not carried to other dates.
constexpr Minutes edge = 3 * minutes_per_day;

Minutes local_departure(const Leg& leg) {
    return leg.departure + leg.departure_offset;
}

/// Where the legs and pairings of the earlier period go in the new one.
class Overlay {
public:
    Overlay(const Instance& earlier, const Instance& instance) : earlier_(earlier), instance_(instance) {
        for (const std::string& name : earlier.airport_names) {
            const auto found = std::ranges::find(instance.airport_names, name);
            airports_.push_back(static_cast<AirportId>(found - instance.airport_names.begin()));
        }
        for (LegId leg = 0; leg < instance.leg_count(); ++leg)
            routes_[{instance.legs[leg].origin, instance.legs[leg].destination}].push_back(leg);
        const Minutes first = local_departure(earlier.legs.front());
        const Minutes last = local_departure(earlier.legs.back());
        is_same_period_ = local_departure(instance.legs.front()) > first - edge &&
                          local_departure(instance.legs.back()) < last + edge;
        period_ = std::max(1, (last - first - 2 * edge) / week) * week;
        pattern_begin_ = (first + last - period_) / 2;
    }

    [[nodiscard]] bool is_same_period() const { return is_same_period_; }

    /// By how much what departs with this earlier leg is moved, for each of its copies. The whole weeks in the middle
    /// of the earlier period are a pattern that repeats.
    [[nodiscard]] std::vector<Minutes> shifts(LegId earlier_leg) const {
        if (is_same_period_) return {0};
        const Minutes time = local_departure(earlier_.legs[earlier_leg]);
        std::vector<Minutes> all;
        if (time < pattern_begin_ || time >= pattern_begin_ + period_) return all;
        const Minutes first = local_departure(instance_.legs.front()) - minutes_per_day;
        const Minutes last = local_departure(instance_.legs.back()) + minutes_per_day;
        for (Minutes shift = (first - time) / period_ * period_; time + shift <= last; shift += period_)
            all.push_back(shift);
        return all;
    }

    /// The nearest in time, among those that allow the step's role; or no_leg.
    [[nodiscard]] LegId counterpart(Step earlier_step, Minutes shift) const {
        const Leg& leg = earlier_.legs[earlier_step.leg()];
        const auto route = routes_.find({airports_[leg.origin], airports_[leg.destination]});
        if (route == routes_.end()) return no_leg;
        const auto lead = [&](LegId other) {
            return local_departure(instance_.legs[other]) - local_departure(leg) - shift;
        };
        // Two flights of a route may leave in the same minute.
        const auto distance = [&](LegId other) {
            return std::pair(std::abs(lead(other)),
                             instance_.leg_names[other] != earlier_.leg_names[earlier_step.leg()]);
        };
        LegId best = no_leg;
        auto other = std::ranges::partition_point(route->second, [&](LegId id) { return lead(id) < -retiming; });
        for (; other != route->second.end() && lead(*other) <= retiming; ++other) {
            if (earlier_step.operated() && instance_.legs[*other].cover == Cover::deadhead_only) continue;
            if (best == no_leg || distance(*other) < distance(best)) best = *other;
        }
        return best;
    }

    /// Empty unless its base and all its legs have counterparts.
    [[nodiscard]] std::optional<Pairing> copy(const Pairing& earlier, Minutes shift) const {
        Pairing pairing;
        for (const Step step : earlier.steps) {
            const LegId leg = counterpart(step, shift);
            if (leg == no_leg) return std::nullopt;
            pairing.steps.push_back(step.operated() ? Step::operate(leg) : Step::deadhead(leg));
        }
        const auto base =
            instance_.base_at(airports_[earlier_.bases[earlier.base].airport], instance_.family_of(pairing.steps));
        if (!base) return std::nullopt;
        pairing.base = *base;
        return pairing;
    }

private:
    const Instance& earlier_;
    const Instance& instance_;
    /// By the earlier id. An airport that is gone has one that no leg has.
    std::vector<AirportId> airports_;
    std::map<std::pair<AirportId, AirportId>, std::vector<LegId>> routes_;
    bool is_same_period_ = false;
    Minutes pattern_begin_ = 0;
    Minutes period_ = week;
};

/// Returns how many legs to cover it has priced.
int copy_leg_prices(const Precedent& precedent, const Overlay& overlay, const Instance& instance, Duals& duals) {
    const Cost rate = usual_dual_rate(instance);
    std::vector<bool> is_matched(instance.legs.size());
    for (LegId earlier = 0; earlier < precedent.instance.leg_count(); ++earlier) {
        if (precedent.master.legs[earlier] != LegState::open) continue;
        for (const Minutes shift : overlay.shifts(earlier)) {
            const LegId leg = overlay.counterpart(Step::operate(earlier), shift);
            if (leg == no_leg) continue;
            const Minutes longer = instance.legs[leg].duration() - precedent.instance.legs[earlier].duration();
            duals.legs[leg] = precedent.master.duals.legs[earlier] + rate * longer;
            is_matched[leg] = instance.legs[leg].cover == Cover::required;
        }
    }
    return static_cast<int>(std::count(is_matched.begin(), is_matched.end(), true));
}

void copy_limit_prices(const Precedent& precedent, const Instance& instance, Duals& duals) {
    for (BaseId earlier = 0; earlier < precedent.instance.base_count(); ++earlier) {
        for (BaseId base = 0; base < instance.base_count(); ++base) {
            if (instance.base_name(base) == precedent.instance.base_name(earlier))
                duals.bases[base] = precedent.master.duals.bases[earlier];
        }
    }
    const auto copy = [&](const std::vector<Cost>& prices, int first, std::size_t count) {
        for (int index = 0; prices.size() == count && index < std::ssize(prices); ++index)
            duals.quotas[first + index] = std::clamp(prices[index], 0.0, instance.quota_price(first + index));
    };
    copy(precedent.mix_prices, instance.first_mix_quota(), instance.mix.size());
    copy(precedent.plan_limit_prices, instance.first_plan_limit(), instance.house.plan_limits.size());
}

}  // namespace

WarmStart lay_over(const Precedent& precedent, const Appraiser& appraiser) {
    const Instance& instance = appraiser.instance();
    const Overlay overlay(precedent.instance, instance);
    Duals duals = starting_duals(instance);
    const int legs_matched = copy_leg_prices(precedent, overlay, instance, duals);
    copy_limit_prices(precedent, instance, duals);
    MasterProblem fresh(instance, Scope::whole(instance), duals);
    fresh.guess_duals(duals);
    WarmStart start{MasterState::of(fresh), {}, legs_matched};
    if (precedent.master.primal_weight > 0) start.master.primal_weight = precedent.master.primal_weight;
    for (std::size_t column = 0; column < precedent.master.columns.size(); ++column) {
        const Pairing& earlier = precedent.master.columns[column];
        for (const Minutes shift : overlay.shifts(earlier.steps.front().leg())) {
            auto pairing = overlay.copy(earlier, shift);
            if (!pairing || !appraiser.appraise(*pairing)) continue;
            start.master.columns.push_back(std::move(*pairing));
            start.master.values.push_back(precedent.master.values[column]);
        }
    }
    for (const Pairing& earlier : precedent.plan) {
        auto pairing = overlay.is_same_period() ? overlay.copy(earlier, 0) : std::nullopt;
        if (pairing) start.plan.push_back(std::move(*pairing));
    }
    return start;
}

}  // namespace crewpair
