#include "method_parts/focus.hpp"

#include <algorithm>
#include <numeric>

#include "master/fixed_point.hpp"
#include "model/limits.hpp"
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

/// The legs that may be worth a deadhead for some rows, with how likely each is to be of use.
class Candidates {
public:
    /// `rows` are in order of departure, and there is one at least.
    Candidates(const Instance& instance, const std::vector<LegId>& rows)
        : instance_(instance),
          airports_(static_cast<int>(instance.airport_names.size())),
          begin_(instance.legs[rows.front()].departure - sampling.reach_days * minutes_per_day),
          end_(instance.legs[rows.back()].departure + (sampling.reach_days + 1) * minutes_per_day),
          first_(instance.first_leg_from(begin_)),
          weights_(instance.first_leg_from(end_) - first_) {
        const Needs needs = needs_of(rows);
        std::vector<double> otherwise(airports_, sampling.idle_end);
        for (const Base& base : instance.bases) otherwise[base.airport] = sampling.base_end;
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

    /// About `wanted` of them, each with a chance in proportion to its weight, as far as a chance can be.
    [[nodiscard]] std::vector<LegId> sample(double wanted, Random& random) const {
        double scale = wanted / std::accumulate(weights_.begin(), weights_.end(), 0.0);
        for (int pass = 0; pass < sampling.refinements; ++pass) {
            double expected = 0;
            for (const double weight : weights_) expected += std::min(1.0, scale * weight);
            scale *= wanted / expected;
        }
        std::vector<LegId> chosen;
        for (LegId index = 0; index < std::ssize(weights_); ++index) {
            if (random.chance(scale * weights_[index])) chosen.push_back(first_ + index);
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
    int airports_;
    Minutes begin_;
    Minutes end_;
    LegId first_;
    std::vector<double> weights_;
};

double sample_size(std::size_t rows) {
    const auto count = static_cast<double>(rows);
    return std::max(sampling.per_row * count, std::clamp(count, sampling.fewest, sampling.at_least));
}

/// The legs that pairings may operate, with or without a row.
std::vector<LegId> legs_in_play(const Scope& scope) {
    std::vector<LegId> legs;
    for (LegId leg = 0; leg < std::ssize(scope.legs); ++leg) {
        if (has_row(scope.legs[leg]) || is_operable(scope.legs[leg])) legs.push_back(leg);
    }
    return legs;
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

struct PoolDeadheads {
    std::vector<LegId> in_use;
    /// Of columns with a low reduced cost.
    std::vector<LegId> good;
};

PoolDeadheads deadheads_of_pool(const MasterProblem& master) {
    constexpr std::uint8_t in_use = 1;
    constexpr std::uint8_t good = 2;
    const ColumnPool& pool = master.pool;
    const Cost limit = sampling.good_column * overhead_scale(master.instance());
    std::vector<std::uint8_t> marks(master.scope.legs.size());
    for (int column = 0; column < pool.size(); ++column) {
        const auto steps = pool.steps(column);
        if (std::ranges::all_of(steps, &Step::operated)) continue;
        const bool is_used = pool.value(column) > 0;
        if (!is_used && master.reduced_cost(column) > limit) continue;
        for (const Step step : steps) {
            if (!step.operated()) marks[step.leg()] |= is_used ? in_use : good;
        }
    }
    master.team().unite(marks);
    PoolDeadheads legs;
    for (LegId leg = 0; leg < std::ssize(marks); ++leg) {
        if (marks[leg] != 0) ((marks[leg] & in_use) != 0 ? legs.in_use : legs.good).push_back(leg);
    }
    return legs;
}

}  // namespace

std::vector<LegId> likely_deadheads(const Instance& instance, const std::vector<LegId>& rows, double wanted,
                                    Random& random) {
    return rows.empty() ? rows : Candidates(instance, rows).sample(wanted, random);
}

std::vector<std::uint8_t> sample_deadheads(const Instance& instance, const Scope& scope, Random& random) {
    if (instance.leg_count() <= sampling.at_least) return {};
    const std::vector<LegId> rows = scope.rows();
    return as_flags(instance, likely_deadheads(instance, rows, sampling.widening * sampling.at_least, random));
}

std::vector<std::uint8_t> choose_deadheads(const MasterProblem& master, Focus focus, Random& random) {
    const Instance& instance = master.instance();
    if (instance.leg_count() <= sampling.at_least || master.rows().empty()) return {};
    auto [in_use, chosen] = deadheads_of_pool(master);
    std::vector<LegId> hard_rows;
    for (const LegId leg : master.rows()) {
        if (is_cheap_deadhead(master, leg)) chosen.push_back(leg);
        if (master.proximal_steps.of(leg) > sampling.hard_proximal_step * master.proximal_steps.common())
            hard_rows.push_back(leg);
    }
    Candidates candidates(instance, legs_in_play(master.scope));
    candidates.favour_rows(hard_rows, sampling.hard_row);
    candidates.favour_routes(in_use, sampling.deadhead_route);
    const double wanted = sample_size(master.rows().size()) * (focus == Focus::wide ? sampling.widening : 1);
    for (const auto& more : {in_use, candidates.sample(wanted, random)})
        chosen.insert(chosen.end(), more.begin(), more.end());
    return as_flags(instance, chosen);
}

std::vector<double> base_shares(const MasterProblem& master) {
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
