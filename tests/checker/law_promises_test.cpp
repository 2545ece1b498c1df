// What the bound takes on trust from a Law, on random trips that are far longer and more alike than brute force can
// list, and that make ground transfers.
#include <gmock/gmock.h>

#include <cstdlib>

#include "checker/law_examination.hpp"
#include "platform/random.hpp"
#include "pricing/usage.hpp"
#include "rules/rule_book.hpp"

namespace crewpair {
namespace {

constexpr Minutes tick = 30;
constexpr int airport_count = 5;

struct Move {
    Leg leg;
    bool operates = true;
};

/// A trip, and a twin that differs a little before `split` and then takes the same legs.
class TwinTrips {
public:
    TwinTrips(Regulation regulation, int seed) : random_(seed) {
        instance.rules = {.min_rest = tick * random_.between(18, 22),
                          .briefing = tick * random_.between(0, 2),
                          .debriefing = tick * random_.between(0, 1),
                          .regulation = regulation,
                          .fdp_margin = tick * random_.between(0, 2)};
        instance.bases = {{0}};
        place_airports();
        std::vector<Move> moves = random_moves();
        split = random_.between(1, static_cast<int>(moves.size()) - 1);
        // The first leg dates the instance.
        instance.legs = {Leg{}};
        trip = add(moves);
        for (int changes = random_.between(1, 3); changes > 0; --changes) change(moves);
        twin = add(moves);
        set_tightest_limits();
    }

    [[nodiscard]] const Leg& leg(Step step) const { return instance.legs[step.leg()]; }

    /// Whether time runs forwards, and each transfer lies in a rest that is long enough and not at the base.
    [[nodiscard]] bool is_possible(const Pairing& pairing) const {
        const Rules& rules = instance.rules;
        for (std::size_t next = 1; next < pairing.steps.size(); ++next) {
            const Leg& from = leg(pairing.steps[next - 1]);
            const Leg& to = leg(pairing.steps[next]);
            const bool has_road = instance.transfer(from.destination, to.origin) != nullptr;
            if (to.departure < from.arrival || (from.destination != to.origin && !has_road)) return false;
            if (has_road && (to.origin == 0 || instance.rest_between(rules, from, to) < rules.min_rest)) return false;
        }
        return true;
    }

    Instance instance;
    Pairing trip;
    Pairing twin;
    int split = 0;

private:
    AirportId any_airport() { return random_.between(0, airport_count - 1); }

    void place_airports() {
        const int widest = random_.chance(0.6) ? 2 : 11;
        for (AirportId airport = 0; airport < airport_count; ++airport) {
            const int zone = random_.between(-widest, widest);
            instance.longitudes.push_back(15 * zone);
            AirportClock& clock = instance.clocks.emplace_back(AirportClock{zone * minutes_per_hour});
            if (random_.chance(0.2))
                clock.set_offset(tick * random_.between(100, 400), (zone + random_.between(-1, 1)) * minutes_per_hour);
        }
        if (random_.chance(0.5)) return;
        for (AirportId from = 0; from < airport_count; ++from) {
            for (AirportId to = 0; to < airport_count; ++to) {
                if (from != to && random_.chance(0.2))
                    instance.transfers.push_back({from, to, tick * random_.between(1, 6)});
            }
        }
    }

    std::vector<Move> random_moves() {
        const int most_legs = random_.between(1, 6);
        // Duties of one size come close to the limits more often.
        const int fewest_legs = std::max(1, most_legs - random_.between(0, 3));
        const int longest_leg = random_.between(16, 36) / most_legs + (most_legs <= 2 ? random_.between(0, 8) : 0);
        const int longest_rest = random_.chance(0.5) ? 44 : 90;
        const double augmented = random_.chance(0.5) ? 0 : 0.9;
        std::vector<Move> moves;
        AirportId at = 0;
        Minutes now = tick * random_.between(100, 148);
        for (int duties = random_.chance(0.6) ? random_.between(2, 3) : random_.between(4, 8); duties > 0; --duties) {
            if (const GroundTransfer* road = instance.transfer(at, random_.between(1, airport_count - 1))) {
                at = road->to;
                now += road->minutes;
            }
            for (int legs = random_.between(fewest_legs, most_legs); legs > 0; --legs) {
                Leg leg{at, any_airport(), now, now + tick * random_.between(1, longest_leg)};
                leg.pilots = random_.chance(augmented) ? random_.between(3, 4) : 2;
                leg.rest_facility = random_.between(0, 3);
                moves.push_back({leg, random_.chance(0.8)});
                at = leg.destination;
                now = leg.arrival + tick * random_.between(0, 2);
            }
            now += instance.rules.briefings() + tick * random_.between(22, longest_rest);
        }
        return moves;
    }

    void change(std::vector<Move>& moves) {
        const int at = std::max(0, split - random_.between(1, random_.chance(0.7) ? 3 : split));
        Leg& leg = moves[at].leg;
        switch (random_.between(0, 4)) {
            case 0:
                moves[at].operates = !moves[at].operates;
                return;
            case 1:
                if (at + 1 < split) leg.destination = any_airport();
                if (at + 1 < split && random_.chance(0.7)) moves[at + 1].leg.origin = leg.destination;
                return;
            case 2:
                leg.departure = std::min(leg.departure + tick * random_.between(-2, 6), leg.arrival - tick);
                return;
            case 3:
                for (int earlier = 0, by = tick * random_.between(1, 8); earlier <= at; ++earlier) {
                    moves[earlier].leg.departure -= by;
                    moves[earlier].leg.arrival -= by;
                }
                return;
            default:
                leg.arrival = std::max(leg.arrival + tick * random_.between(-6, 2), leg.departure + tick);
        }
    }

    Pairing add(const std::vector<Move>& moves) {
        Pairing pairing;
        for (const auto& [leg, operates] : moves) {
            pairing.steps.push_back(operates ? Step::operate(instance.leg_count())
                                             : Step::deadhead(instance.leg_count()));
            instance.legs.push_back(leg);
        }
        return pairing;
    }

    /// Resources leave out what the common limits rule out, so those should be near.
    void set_tightest_limits() {
        Rules& rules = instance.rules;
        rules.max_duties = rules.max_duty_legs = rules.max_duty_span = rules.max_pairing_span = 1;
        for (const Pairing* pairing : {&trip, &twin}) {
            const Itinerary whole(instance, *pairing);
            rules.max_duties = std::max<int>(rules.max_duties, std::ssize(whole.duties()));
            rules.max_pairing_span = std::max(rules.max_pairing_span, whole.span(whole.steps()));
            for (const auto duty : whole.duties()) {
                rules.max_duty_legs = std::max<int>(rules.max_duty_legs, std::ssize(duty));
                rules.max_duty_span = std::max(rules.max_duty_span, whole.span(duty));
            }
        }
    }

    Random random_;
};

/// How many of the steps the law allows. The way home after the last counts as one more.
int legal_steps(const RuleBook& book, std::span<const Step> steps, TripState& state) {
    book.begin(0, state);
    int taken = 0;
    while (taken < std::ssize(steps) && book.take(state, steps[taken], {}) != forbidden) ++taken;
    return taken + (taken == std::ssize(steps) && book.finish(state, {}) != forbidden ? 1 : 0);
}

/// What dominance compares a trip by, as it waits for the step at `split`. In each of `amounts`, less is better.
struct Standing {
    Standing(const RuleBook& book, const Pairing& pairing, int split) {
        const Instance& instance = book.instance();
        const Pairing begun{0, {pairing.steps.begin(), pairing.steps.begin() + split}};
        TripState state;
        (void)legal_steps(book, begun.steps, state);
        const Itinerary so_far(instance, begun);
        rests = book.rules().is_layover(so_far.gap(begun.steps.back(), pairing.steps[split]));
        book.list_resources(state, {.resting = rests}, resources);
        amounts.insert(amounts.end(), {-so_far.report(begun.steps), static_cast<int>(so_far.duties().size())});
        if (rests) return;
        const auto duty = so_far.duties().back();
        const auto period = law_measures::up_to_last_landing(duty);
        const auto crew = period.empty() ? law_measures::Crew{4, 1} : law_measures::weakest_crew(so_far, period);
        amounts.insert(amounts.end(), {-so_far.report(duty), static_cast<int>(duty.size()), Itinerary::landings(duty),
                                       so_far.block(duty), -crew.pilots, crew.rest_facility});
    }

    [[nodiscard]] bool dominates(const Standing& other) const {
        if (rests != other.rests) return false;
        for (std::size_t word = 0; word < resources.words().size(); ++word) {
            if (!within(resources.words()[word], other.resources.words()[word], resources.guards()[word])) return false;
        }
        return resources.kind() == other.resources.kind() &&
               std::equal(amounts.begin(), amounts.end(), other.amounts.begin(), other.amounts.end(),
                          std::less_equal());
    }

    bool rests = false;
    ResourceKey resources;
    std::vector<int> amounts;
};

bool is_no_looser(const FdpLimits& one, const FdpLimits& other) {
    return std::equal(one.period.begin(), one.period.end(), other.period.begin(), std::less_equal());
}

class LawPromises : public testing::TestWithParam<Regulation> {
protected:
    template <class Check>
    static void for_many_trips(int count, const Check& check) {
        const char* factor = std::getenv("CREWPAIR_CASES_FACTOR");
        count *= factor == nullptr ? 1 : std::stoi(factor);
        for (int seed = 0; seed < count && !HasFailure(); ++seed) {
            const TwinTrips trips(GetParam(), seed);
            if (!trips.is_possible(trips.trip) || !trips.is_possible(trips.twin)) continue;
            SCOPED_TRACE(seed);
            check(trips, RuleBook(trips.instance, any_fleet));
        }
    }
};

TEST_P(LawPromises, PricingAndTheCheckerFindTheSameFirstFault) {
    for_many_trips(2000, [](const TwinTrips& trips, const RuleBook& book) {
        Instance named = trips.instance;
        named.leg_names.resize(named.legs.size());
        const std::vector<Step>& steps = trips.trip.steps;
        Instance stays_away = named;
        std::erase_if(stays_away.transfers, [](const GroundTransfer& road) { return road.to == 0; });
        const auto is_legal_up_to = [&](int count) {
            const Instance& instance = count > std::ssize(steps) ? named : stays_away;
            std::vector<Violation> faults;
            ViolationLog log(named, "", faults);
            examine_under_law(
                Itinerary(instance, {0, {steps.begin(), steps.begin() + std::min<int>(count, std::ssize(steps))}}),
                log);
            return faults.empty();
        };
        TripState state;
        const int legal = legal_steps(book, steps, state);
        EXPECT_TRUE(legal == 0 || is_legal_up_to(legal));
        EXPECT_TRUE(legal > std::ssize(steps) || !(is_legal_up_to(legal + 1) || is_legal_up_to(std::ssize(steps) + 1)));
    });
}

TEST_P(LawPromises, ATripThatDominatesAnotherCanGoOnAsFar) {
    int compared = 0;
    for_many_trips(20000, [&](const TwinTrips& trips, const RuleBook& book) {
        TripState state;
        const int own = legal_steps(book, trips.trip.steps, state);
        const int twins = legal_steps(book, trips.twin.steps, state);
        if (own == twins || std::min(own, twins) < trips.split) return;
        const Standing stops(book, own < twins ? trips.trip : trips.twin, trips.split);
        const Standing goes_on(book, own < twins ? trips.twin : trips.trip, trips.split);
        EXPECT_FALSE(stops.dominates(goes_on));
        ++compared;
    });
    EXPECT_GT(compared, 100);
}

TEST_P(LawPromises, ACrewLeavesItsHomeClockOnlyWhereItMayAcclimate) {
    for_many_trips(2000, [](const TwinTrips& trips, const RuleBook& book) {
        const Law& law = *book.law();
        TripState state;
        book.begin(0, state);
        bool is_on_it = true;
        for (const Step step : trips.trip.steps) {
            const Leg& leg = trips.leg(step);
            const Leg* last = state.trip.last;
            if (book.take(state, step, {}) == forbidden) return;
            if (state.trip.duty_legs > 1) continue;
            if (last != nullptr && law.may_acclimate(0, last->destination) && law.may_acclimate(0, leg.origin))
                is_on_it = false;
            const FdpLimits& in_force = law.tables()[law.table_in_force(state.counters)];
            EXPECT_TRUE(is_no_looser(in_force, law.tables()[is_on_it ? law.table_for(0, leg) : Law::loosest]));
            is_on_it = is_on_it || law.keeps_home_clock(state.trip, state.counters);
        }
    });
}

INSTANTIATE_TEST_SUITE_P(Laws, LawPromises, testing::Values(Regulation::far117, Regulation::easa),
                         [](const auto& test) { return test.param == Regulation::easa ? "easa" : "far117"; });

}  // namespace
}  // namespace crewpair
