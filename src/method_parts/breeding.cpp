#include "method_parts/breeding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "checker/checker.hpp"
#include "platform/random.hpp"
#include "platform/threads.hpp"

namespace crewpair {
namespace {

struct BreedingSettings {
    int generations = 24;
    /// In a generation: so many for each leg, in litters that threads share.
    int children_per_leg = 3;
    int litter_size = 500;
    int fewest_litters = 4;
    /// The most parents that a child has parts of, beside the first.
    int most_exchanges = 4;
    /// The odds that a child has no first parent, that it ends once it is home, and that a step changes its role.
    double fresh_start = 0.15;
    double early_end = 0.5;
    double change_of_role = 0.2;
    /// Of going on after a layover, by road, and with only a part of the next parent.
    double layover = 0.4;
    double road = 0.3;
    double partial_exchange = 0.3;
    /// A layover lasts up to this much longer than the least rest.
    Minutes layover_range = 26 * minutes_per_hour;
    /// A connection lasts up to this.
    Minutes connection_range = 5 * minutes_per_hour;
    /// What rounding may take off a reduced cost: so much, and such a share of its terms.
    Cost noise = 1e-5;
    double relative_noise = 1e-13;
};
constexpr BreedingSettings breeding;

struct BredPairing {
    Pairing pairing;
    /// Its reduced cost plus its shortfall. The proof says that this is never negative.
    Cost margin = 0;
};
using Parent = std::shared_ptr<const BredPairing>;

/// The margins of pairings, from the checker's verdicts alone.
class MarginJudge {
public:
    MarginJudge(const Instance& instance, const Proof& proof)
        : instance_(instance), proof_(proof), checker_(instance), cuts_of_(instance.legs.size()) {
        for (int cut = 0; cut < std::ssize(proof.cuts); ++cut) {
            for (const LegId leg : proof.cuts[cut]) cuts_of_[leg].push_back(cut);
        }
    }

    /// Empty unless the pairing is legal and operates a leg. Minus infinity if that is called uncoverable.
    [[nodiscard]] std::optional<Cost> margin_of(const Pairing& pairing) const {
        Verdict verdict;
        checker_.judge("", pairing, verdict);
        if (!verdict.violations.empty() || verdict.deadheads == std::ssize(pairing.steps)) return std::nullopt;
        Cost margin = 0;
        const auto add = [&](Cost term) { margin += term + breeding.relative_noise * std::abs(term); };
        add(verdict.cost.of_pairings() + instance_.commitments.price_of(pairing) + breeding.noise);
        add(proof_.prices.bases[pairing.base] * verdict.base_credit[pairing.base]);
        auto price = proof_.prices.quotas.begin();
        for (const int duties : verdict.duties) add(*price++ * duties);
        for (const TripLengthLimit& limit : instance_.mix)
            add(*price++ * (verdict.pairings_by_days.contains(limit.days) ? 1 : 0));
        for (const double sum : verdict.plan_sums) add(*price++ * sum);
        LegId last = no_leg;
        std::map<int, int> legs_in_cut;
        for (const Step step : pairing.steps) {
            if (!step.operated()) continue;
            last = step.leg();
            if (std::ranges::binary_search(proof_.uncoverable, last)) return -infinity;
            add(-proof_.prices.legs[last]);
            for (const int cut : cuts_of_[last]) add(++legs_in_cut[cut] % 2 == 0 ? price[cut] : 0);
        }
        add(proof_.shortfalls[last]);
        return margin;
    }

private:
    const Instance& instance_;
    const Proof& proof_;
    Checker checker_;
    /// By leg.
    std::vector<std::vector<int>> cuts_of_;
};

/// For each leg and base, the pairing of the least margin that takes the leg.
class Herd {
public:
    explicit Herd(const Instance& instance)
        : instance_(instance),
          best_(instance.legs.size() * instance.bases.size()),
          departures_(instance.airport_names.size()),
          roads_(departures_.size()) {
        for (LegId leg = 0; leg < instance.leg_count(); ++leg) departures_[instance.legs[leg].origin].push_back(leg);
        for (const GroundTransfer& road : instance.transfers) roads_[road.from].push_back(road.to);
    }

    [[nodiscard]] bool would_keep(const BredPairing& child) const {
        return std::ranges::any_of(child.pairing.steps,
                                   [&](Step step) { return beats(child, best(step.leg(), child.pairing.base)); });
    }
    void keep(const Parent& child) {
        for (const Step step : child->pairing.steps) {
            Parent& place = best_[index_of(step.leg(), child->pairing.base)];
            if (beats(*child, place)) place = child;
        }
    }

    /// It leads from a base back to it, and may break any other rule. It has no steps if it has not got home.
    [[nodiscard]] Pairing child(Random& random) const {
        const LegId leg = random.between(0, instance_.leg_count() - 1);
        Pairing pairing{random.between(0, instance_.base_count() - 1), {}};
        const Parent& first = any_parent(leg, pairing.base, random);
        if (first && !random.chance(breeding.fresh_start)) {
            pairing.base = first->pairing.base;
            pairing.steps.assign(first->pairing.steps.begin(), std::next(position_in(*first, leg)));
        } else {
            go_on(pairing, instance_.bases[pairing.base].airport,
                  instance_.legs[leg].departure - random.between(0, breeding.connection_range), random);
        }
        for (int exchange = 0; exchange < breeding.most_exchanges && !pairing.steps.empty(); ++exchange) {
            if (is_home(pairing) && (exchange > 0 || random.chance(breeding.early_end))) break;
            const Leg& last = instance_.legs[pairing.steps.back().leg()];
            const Rules& rules = instance_.rules_of(instance_.family_of(pairing.steps));
            const Minutes wait = random.chance(breeding.layover)
                                     ? rules.min_rest + rules.briefings() + short_of(breeding.layover_range, random)
                                     : short_of(breeding.connection_range, random);
            go_on(pairing, last.destination, last.arrival + wait, random);
        }
        if (pairing.steps.empty() || !is_home(pairing)) return {};
        while (random.chance(breeding.change_of_role)) {
            Step& step = pairing.steps[random.between(0, static_cast<int>(pairing.steps.size()) - 1)];
            step = step.operated() ? Step::deadhead(step.leg()) : own_step(step.leg());
        }
        return pairing;
    }

private:
    [[nodiscard]] static bool beats(const BredPairing& child, const Parent& other) {
        return !other || child.margin < other->margin;
    }
    /// Short waits are the likeliest.
    [[nodiscard]] static Minutes short_of(Minutes range, Random& random) {
        const double share = random.unit();
        return static_cast<Minutes>(range * share * share);
    }
    [[nodiscard]] static std::vector<Step>::const_iterator position_in(const BredPairing& parent, LegId leg) {
        return std::ranges::find(parent.pairing.steps, leg, &Step::leg);
    }
    [[nodiscard]] std::size_t index_of(LegId leg, BaseId base) const { return leg * instance_.bases.size() + base; }
    [[nodiscard]] const Parent& best(LegId leg, BaseId base) const { return best_[index_of(leg, base)]; }
    /// That of the base, or else that of another. It may be null.
    [[nodiscard]] const Parent& any_parent(LegId leg, BaseId base, Random& random) const {
        const BaseId start = random.between(0, instance_.base_count() - 1);
        for (BaseId other = 0; other < instance_.base_count() && !best(leg, base); ++other)
            base = (start + other) % instance_.base_count();
        return best(leg, base);
    }
    [[nodiscard]] Step own_step(LegId leg) const {
        return instance_.legs[leg].cover == Cover::deadhead_only ? Step::deadhead(leg) : Step::operate(leg);
    }
    [[nodiscard]] bool is_home(const Pairing& pairing) const {
        const AirportId at = instance_.legs[pairing.steps.back().leg()].destination;
        const AirportId home = instance_.bases[pairing.base].airport;
        return at == home || instance_.transfer(at, home) != nullptr;
    }

    /// Adds the first leg that leaves from `time` on, and what a parent has after it.
    void go_on(Pairing& pairing, AirportId airport, Minutes time, Random& random) const {
        const std::vector<AirportId>& roads = roads_[airport];
        if (!roads.empty() && random.chance(breeding.road))
            airport = roads[random.between(0, static_cast<int>(roads.size()) - 1)];
        const std::vector<LegId>& legs = departures_[airport];
        const auto departure_of = [&](LegId leg) { return instance_.legs[leg].departure; };
        const auto next = std::ranges::lower_bound(legs, time, {}, departure_of);
        if (next == legs.end()) return;
        const auto at_once = std::ranges::upper_bound(next, legs.end(), departure_of(*next), {}, departure_of) - next;
        const LegId leg = next[random.between(0, static_cast<int>(at_once) - 1)];
        const Parent& parent = any_parent(leg, pairing.base, random);
        if (!parent) return pairing.steps.push_back(own_step(leg));
        const auto from = position_in(*parent, leg);
        const int left = static_cast<int>(parent->pairing.steps.end() - from);
        const bool is_partial = parent->pairing.base != pairing.base || random.chance(breeding.partial_exchange);
        pairing.steps.insert(pairing.steps.end(), from, from + (is_partial ? random.between(1, left) : left));
    }

    const Instance& instance_;
    std::vector<Parent> best_;
    /// By airport.
    std::vector<std::vector<LegId>> departures_;
    std::vector<std::vector<AirportId>> roads_;
};

struct Litter {
    std::int64_t legal = 0;
    /// Those that the herd may keep, or that refute the proof.
    std::vector<BredPairing> promising;

    void add(const MarginJudge& judge, const Herd& herd, Pairing pairing) {
        const std::optional<Cost> margin = pairing.steps.empty() ? std::nullopt : judge.margin_of(pairing);
        if (!margin) return;
        ++legal;
        BredPairing child{std::move(pairing), *margin};
        if (herd.would_keep(child)) promising.push_back(std::move(child));
    }
};

std::string describe_refutation(const Instance& instance, const BredPairing& bred) {
    std::vector<std::string> steps;
    for (const Step step : bred.pairing.steps)
        steps.push_back((step.operated() ? "" : "deadhead ") + instance.leg_names[step.leg()]);
    return fmt::format("the checker passes the pairing of {} on {}, which {}", instance.base_name(bred.pairing.base),
                       fmt::join(steps, ", "),
                       bred.margin == -infinity ? "operates a leg that it calls uncoverable"
                                                : fmt::format("prices {:.6f} below its shortfall", -bred.margin));
}

}  // namespace

BreedingResult breed_against(const Instance& instance, const Proof& proof, const Plan& plan, int threads) {
    const MarginJudge judge(instance, proof);
    Herd herd(instance);
    BreedingResult result;
    const auto take_in = [&](Litter& litter) {
        result.pairings += litter.legal;
        for (BredPairing& child : litter.promising) {
            if (child.margin < 0 && !result.flaw) result.flaw = describe_refutation(instance, child);
            herd.keep(std::make_shared<const BredPairing>(std::move(child)));
        }
    };
    Litter founders;
    for (const Pairing& pairing : plan) founders.add(judge, herd, pairing);
    take_in(founders);
    const int count = breeding.fewest_litters + breeding.children_per_leg * instance.leg_count() / breeding.litter_size;
    for (int generation = 0; generation < breeding.generations && !result.flaw; ++generation) {
        std::vector<Litter> litters(count);
        in_parallel(threads, litters.size(), [&](std::size_t index) {
            Random random(generation * litters.size() + index);
            for (int born = 0; born < breeding.litter_size; ++born) litters[index].add(judge, herd, herd.child(random));
        });
        for (Litter& litter : litters) take_in(litter);
    }
    return result;
}

}  // namespace crewpair
