#include "method_parts/focus.hpp"

#include <algorithm>
#include <numeric>

#include "master/fixed_point.hpp"
#include "model/limits.hpp"
#include "platform/time_sheet.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// How many deadheads a round samples, and which it prefers.
struct DeadheadSampling {
    double per_row = 0.2;
    /// A network with no more legs than this is seen whole, and a larger one shows at least as many.
    double at_least = 2000;
    /// With fewer rows than that, it samples one for each, but no fewer than this.
    double fewest = 300;
    /// Focus::wide multiplies their number by this.
    double widening = 5;
    /// An end of a leg that has no row within so many days multiplies its weight by one of these.
    int reach_days = 2;
    double base_end = 0.5;
    double idle_end = 0.03;
    /// A row is hard if its own proximal step is so many common ones. The weight of a leg to or from it rises by this
    /// factor.
    double hard_proximal_step = 3;
    double hard_row = 10;
    /// It rises by this one on a route on which the solution deadheads.
    double deadhead_route = 6;
    /// A column's deadheads stay in view while its reduced cost is under so many overhead_scale.
    double good_column = 0.5;
    /// An open leg is in view if deadheading on it costs under this share of what it usually adds to operating it.
    double cheap_share = 0.6;
    /// Passes that fit the legs' odds to the number that is wanted.
    int refinements = 4;
};
CREWPAIR_TUNING(DeadheadSampling, sampling, per_row, at_least, fewest, widening, reach_days, base_end, idle_end,
                hard_proximal_step, hard_row, deadhead_route, good_column, cheap_share, refinements);

/// The legs that may be worth a deadhead for some rows, with how likely each is to be of use. Each member of a team has
/// an equal part of them.
class Candidates {
public:
    /// For the rows from `first` to `last`.
    Candidates(const Instance& instance, LegId first, LegId last, const Team& team)
        : instance_(instance),
          team_(team),
          airports_(static_cast<int>(instance.airport_names.size())),
          begin_(instance.legs[first].departure - sampling.reach_days * minutes_per_day),
          end_(instance.legs[last].departure + (sampling.reach_days + 1) * minutes_per_day) {
        const LegId first_of_all = instance.first_leg_from(begin_);
        const std::int64_t count = instance.first_leg_from(end_) - first_of_all;
        const auto part_begin = [&](int member) {
            return first_of_all + static_cast<int>(count * member / team.size());
        };
        first_ = part_begin(team.member());
        weights_.resize(part_begin(team.member() + 1) - first_);
    }

    [[nodiscard]] bool is_own(LegId leg) const { return leg >= first_ && leg - first_ < std::ssize(weights_); }
    /// No row outside these legs has any bearing on this member's part.
    [[nodiscard]] std::pair<LegId, LegId> legs_in_reach() const {
        if (weights_.empty()) return {};
        const Minutes reach = (sampling.reach_days + 1) * minutes_per_day + limits::leg_duration;
        return {instance_.first_leg_from(instance_.legs[first_].departure - reach),
                instance_.first_leg_from(instance_.legs[first_ + std::ssize(weights_) - 1].departure + reach)};
    }

    /// Call it first.
    void weigh_for(const std::vector<LegId>& rows) {
        const Needs needs = needs_of(rows);
        std::vector<double> otherwise(airports_, sampling.idle_end);
        for (const Base& base : instance_.bases) otherwise[base.airport] = sampling.base_end;
        for_each([&](const Leg& leg, double& weight) {
            weight = (needs.outbound[cell(leg.departure, leg.origin)] ? 1 : otherwise[leg.origin]) *
                     (needs.inbound[cell(leg.arrival, leg.destination)] ? 1 : otherwise[leg.destination]);
        });
    }

    void favour_rows(const std::vector<LegId>& rows, double factor) {
        const Needs needs = needs_of(rows);
        for_each([&](const Leg& leg, double& weight) {
            if (needs.outbound[cell(leg.departure, leg.origin)] || needs.inbound[cell(leg.arrival, leg.destination)])
                weight *= factor;
        });
    }

    void favour_routes(const std::vector<LegId>& legs, double factor) {
        std::vector<bool> is_favoured(static_cast<std::size_t>(airports_) * airports_);
        const auto route = [this](const Leg& leg) {
            return static_cast<std::size_t>(leg.origin) * airports_ + leg.destination;
        };
        for (const LegId leg : legs) is_favoured[route(instance_.legs[leg])] = true;
        for_each([&](const Leg& leg, double& weight) { weight *= is_favoured[route(leg)] ? factor : 1; });
    }

    /// This member's part of about `wanted`, each with a chance in proportion to its weight, as far as a chance can be.
    [[nodiscard]] std::vector<LegId> sample(double wanted, Random& random) const {
        const auto sum_of = [&](double scale, double most) {
            std::int64_t sum = 0;
            for (const double weight : weights_) sum += to_fixed(std::min(most, scale * weight));
            return from_fixed(1 + team_.sum(sum));
        };
        double scale = wanted / sum_of(1, infinity);
        for (int pass = 0; pass < sampling.refinements; ++pass) scale *= wanted / sum_of(scale, 1);
        const std::uint64_t seed = random.next();
        std::vector<LegId> chosen;
        for (LegId index = 0; index < std::ssize(weights_); ++index) {
            if (Random(seed + first_ + index).chance(scale * weights_[index])) chosen.push_back(first_ + index);
        }
        return chosen;
    }

private:
    /// By day and airport: whether a row may need a crew brought there, or taken away.
    struct Needs {
        std::vector<bool> inbound;
        std::vector<bool> outbound;
    };

    [[nodiscard]] std::size_t cell(Minutes time, AirportId airport) const {
        return static_cast<std::size_t>((time - begin_) / minutes_per_day) * airports_ + airport;
    }

    [[nodiscard]] Needs needs_of(const std::vector<LegId>& rows) const {
        const std::vector<bool> none(cell(end_ + limits::leg_duration, airports_));
        Needs needs{none, none};
        for (const LegId row : rows) {
            const Leg& leg = instance_.legs[row];
            for (int days = 0; days <= sampling.reach_days; ++days) {
                needs.inbound[cell(leg.departure - days * minutes_per_day, leg.origin)] = true;
                needs.outbound[cell(leg.arrival + days * minutes_per_day, leg.destination)] = true;
            }
        }
        return needs;
    }

    template <class Visit>
    void for_each(const Visit& visit) {
        for (LegId index = 0; index < std::ssize(weights_); ++index)
            visit(instance_.legs[first_ + index], weights_[index]);
    }

    const Instance& instance_;
    const Team& team_;
    int airports_;
    Minutes begin_;
    Minutes end_;
    LegId first_ = 0;
    std::vector<double> weights_;
};

double sample_size(std::size_t rows) {
    const auto count = static_cast<double>(rows);
    return std::max(sampling.per_row * count, std::clamp(count, sampling.fewest, sampling.at_least));
}

/// Whether pairings may operate the leg, with or without a row.
bool is_in_play(LegState state) {
    return has_row(state) || is_operable(state);
}

std::vector<std::uint8_t> as_flags(const Instance& instance, const std::vector<LegId>& legs) {
    std::vector<std::uint8_t> flags(instance.legs.size());
    for (const LegId leg : legs) flags[leg] = 1;
    return flags;
}

bool is_cheap_deadhead(const MasterProblem& master, LegId leg) {
    const Instance& instance = master.instance();
    const Costs& costs = instance.costs;
    const Minutes block = instance.legs[leg].duration();
    const Cost own_part = costs.deadhead - costs.pay_per_hour / minutes_per_hour * (1 - costs.deadhead_credit) * block;
    return own_part + master.duals.legs[leg] < sampling.cheap_share * (own_part + usual_dual_rate(instance) * block);
}

constexpr std::uint8_t deadhead_in_use = 3;

/// By leg: that if a column in use deadheads on it, or else one if a column with a low reduced cost does.
std::vector<std::uint8_t> deadheads_of_pool(const MasterProblem& master) {
    const ColumnPool& pool = master.pool;
    const Cost limit = sampling.good_column * overhead_scale(master.instance());
    std::vector<std::uint8_t> marks(master.scope.legs.size());
    for (int column = 0; column < pool.size(); ++column) {
        const auto steps = pool.steps(column);
        if (std::ranges::all_of(steps, &Step::operated)) continue;
        const bool is_used = pool.value(column) > 0;
        if (!is_used && master.reduced_cost(column) > limit) continue;
        for (const Step step : steps) {
            if (!step.operated()) marks[step.leg()] |= is_used ? deadhead_in_use : 1;
        }
    }
    master.team().unite(marks);
    return marks;
}

}  // namespace

std::vector<LegId> likely_deadheads(const Instance& instance, const std::vector<LegId>& rows, double wanted,
                                    Random& random) {
    if (rows.empty()) return {};
    const Team alone;
    Candidates candidates(instance, rows.front(), rows.back(), alone);
    candidates.weigh_for(rows);
    return candidates.sample(wanted, random);
}

std::vector<std::uint8_t> sample_deadheads(const Instance& instance, const Scope& scope, Random& random) {
    if (instance.leg_count() <= sampling.at_least) return {};
    const std::vector<LegId> rows = scope.rows();
    return as_flags(instance, likely_deadheads(instance, rows, sampling.widening * sampling.at_least, random));
}

std::vector<std::uint8_t> choose_deadheads(const MasterProblem& master, Focus focus, Random& random) {
    const Instance& instance = master.instance();
    if (instance.leg_count() <= sampling.at_least || master.rows().empty()) return {};
    const Booking booking(Activity::pool);
    const std::vector<LegState>& states = master.scope.legs;
    const auto first = std::ranges::find_if(states, is_in_play) - states.begin();
    const auto last = states.rend() - std::find_if(states.rbegin(), states.rend(), is_in_play) - 1;
    Candidates candidates(instance, static_cast<int>(first), static_cast<int>(last), master.team());
    std::vector<std::uint8_t> flags = deadheads_of_pool(master);
    std::vector<LegId> in_use;
    for (auto flag = flags.begin(); (flag = std::find(flag, flags.end(), deadhead_in_use)) != flags.end(); ++flag)
        in_use.emplace_back(static_cast<int>(flag - flags.begin()));
    std::vector<LegId> in_play;
    std::vector<LegId> hard_rows;
    std::vector<LegId> chosen;
    const Cost hard_step = sampling.hard_proximal_step * master.proximal_steps.common();
    for (auto [leg, end] = candidates.legs_in_reach(); leg < end; ++leg) {
        if (is_in_play(states[leg])) in_play.push_back(leg);
        if (!has_row(states[leg])) continue;
        if (candidates.is_own(leg) && is_cheap_deadhead(master, leg)) chosen.push_back(leg);
        if (master.proximal_steps.of(leg) > hard_step) hard_rows.push_back(leg);
    }
    candidates.weigh_for(in_play);
    candidates.favour_rows(hard_rows, sampling.hard_row);
    candidates.favour_routes(in_use, sampling.deadhead_route);
    const double wanted = sample_size(master.rows().size()) * (focus == Focus::wide ? sampling.widening : 1);
    std::ranges::copy(candidates.sample(wanted, random), std::back_inserter(chosen));
    for (const LegId leg : master.team().concatenate(std::move(chosen))) flags[leg] = 1;
    return flags;
}

std::vector<double> base_shares(const MasterProblem& master) {
    const Booking booking(Activity::pool);
    std::vector<std::int64_t> credit(master.instance().bases.size());
    for (int column = 0; column < master.pool.size(); ++column)
        credit[master.pool[column].base] += to_fixed(master.pool.value(column) * master.pool[column].credit);
    master.team().add_up(credit);
    const double total = from_fixed(std::reduce(credit.begin(), credit.end()));
    if (total <= 0) return {};
    std::vector<double> shares(credit.size());
    std::ranges::transform(credit, shares.begin(), [&](std::int64_t own) { return from_fixed(own) / total; });
    return shares;
}

}  // namespace crewpair
