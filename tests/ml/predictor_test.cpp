#include "ml/predictor.hpp"

#include <gmock/gmock.h>

#include <tuple>

#include "methods/methods.hpp"
#include "ml/chains.hpp"
#include "ml/decoding.hpp"
#include "ml/evaluation.hpp"
#include "ml/network/cpu/cpu_backend.hpp"
#include "ml/samples/prices.hpp"
#include "ml/simple_rules.hpp"
#include "ml/training.hpp"
#include "model/flight.hpp"
#include "model/generator.hpp"
#include "storage/model_file.hpp"
#include "support/fixtures.hpp"
#include "support/scratch.hpp"

namespace crewpair {
namespace {

using testing::ElementsAre;

SolvedMonth solve_generated(std::uint64_t seed) {
    Instance instance = generate_instance({.legs = 700, .days = 14, .seed = seed});
    instance.costs.aircraft_change = 50;
    CheckedRun run(instance, {.gap_percent = 3});
    run_method(run.search, run.dispatcher, {}, nullptr);
    SolvedMonth month = make_solved_month(instance, to_plan(run.search.plan()));
    if (const auto& proof = run.search.proof()) month.leg_prices = proof->prices.legs;
    return month;
}

using Learning = ScratchTest;

TEST_F(Learning, CarriesOverToUnseenAirportsAndSurvivesItsFile) {
    const auto backend = make_cpu_backend();
    const SolvedMonth known = solve_generated(1);
    const TrainedModel model =
        train(*backend, std::array{&known}, {.hyperparameters = {}, .epochs = 10}, [](double, double) {});
    SolvedMonth other = solve_generated(2);
    for (std::string& name : other.instance.airport_names) name += " unseen";
    Predictor predictor(*backend, model, other.instance);
    const Forecast forecast = predictor.forecast(0, other.instance.leg_count());
    Evaluation counts;
    counts.add_network(other, forecast, 20);
    EXPECT_GT(counts.among_candidates, 0.95 * counts.connections);
    // It abstains on a fifth of all legs, and the last legs of pairings take a part of that.
    EXPECT_NEAR(counts.answered, 0.8 * counts.connections, 0.03 * counts.connections);
    // On one month the accuracy varies by a tenth, and the gain from abstaining by as much as it is.
    for (std::uint64_t seed = 3; seed <= 5; ++seed) {
        SolvedMonth more = solve_generated(seed);
        for (std::string& name : more.instance.airport_names) name += " unseen";
        counts.add_network(more, Predictor(*backend, model, more.instance).forecast(0, more.instance.leg_count()), 20);
    }
    EXPECT_GT(counts.right, 0.75 * counts.connections);
    EXPECT_GT(1.0 * counts.answered_right / counts.answered, 0.03 + 1.0 * counts.right / counts.connections);

    double network_error = 0;
    double block_time_error = 0;
    const Forecast own = Predictor(*backend, model, known.instance).forecast(0, known.instance.leg_count());
    for (const Succession& flown : known.successions) {
        const auto error = [&](float score) {
            return std::abs(price_of(known.instance, model.prices, flown.leg, score) - known.leg_prices[flown.leg]);
        };
        network_error += error(own.of(flown.leg).price);
        block_time_error += error(0);
    }
    EXPECT_LT(network_error, 0.9 * block_time_error);

    write_model(folder / "model.h5", model);
    const TrainedModel loaded = read_model(folder / "model.h5");
    for (const Instance* instance : {&known.instance, &std::as_const(other.instance)}) {
        const auto before = Predictor(*backend, model, *instance).forecast(0, 300).predictions;
        const auto after = Predictor(*backend, loaded, *instance).forecast(0, 300).predictions;
        const auto all_of = [](const Prediction& p) {
            return std::tie(p.candidates, p.chances, p.layover, p.start, p.confidence, p.end, p.price, p.assigned);
        };
        for (std::size_t leg = 0; leg < 300; ++leg) EXPECT_EQ(all_of(before.at(leg)), all_of(after.at(leg)));
    }
}

/// Legs 0 and 1 fly from the base A to B, and 2, 3 and 4 back; 4 is a day later and of another fleet.
Instance shuttle() {
    Instance instance = index_flights({{"0", "A", "B", 0, 60, "T1"},
                                       {"1", "A", "B", 10, 70, "T2"},
                                       {"2", "B", "A", 100, 160, "T2"},
                                       {"3", "B", "A", 110, 170, "T1"},
                                       {"4", "B", "A", 1500, 1560, "T3", "jet"}});
    instance.bases.push_back({0});
    return instance;
}

TrainedModel model_with(Habits habits) {
    TrainedModel model;
    model.habits = habits;
    model.airports = {"A", "B"};
    return model;
}

Pairing flying(std::initializer_list<LegId> legs) {
    Pairing pairing;
    for (const LegId leg : legs) pairing.steps.push_back(Step::operate(leg));
    return pairing;
}

/// Both outbound legs are predicted to start a pairing, and to prefer leg 2 to leg 3.
Forecast rivalry() {
    Forecast forecast{0, std::vector<Prediction>(5)};
    for (Prediction& prediction : forecast.predictions) prediction.candidates.fill(no_leg);
    for (const LegId leg : {0, 1}) {
        Prediction& prediction = forecast.predictions[leg];
        prediction.candidates[0] = 2;
        prediction.candidates[1] = 3;
        prediction.chances = {0.7F, 0.3F};
        prediction.start = 0.9F;
        prediction.confidence = leg == 0 ? 0.2F : 0.6F;
    }
    return forecast;
}

Plan chains_for(const Forecast& forecast, float least_confidence, const Plan& begun = {}) {
    const Instance instance = shuttle();
    ChainBuilder builder(instance, forecast, {30, 570, 5760}, std::vector<bool>(5, true), least_confidence);
    builder.adopt(begun);
    builder.start_pairings();
    return builder.chains();
}

TEST(Chains, ShiftToTheNextFreeLeg) {
    EXPECT_THAT(chains_for(rivalry(), -1), ElementsAre(flying({0, 2}), flying({1, 3})));
}

TEST(Chains, AreDiscardedWhereThePredictorAbstains) {
    EXPECT_THAT(chains_for(rivalry(), 0.5F), ElementsAre(flying({1, 2})));
}

TEST(Chains, StartAndEndOnlyAtABase) {
    Forecast forecast = rivalry();
    forecast.predictions[4].start = 1;
    forecast.predictions[0].candidates.fill(no_leg);
    EXPECT_THAT(chains_for(forecast, -1), ElementsAre(flying({1, 2})));
}

TEST(Chains, TakeALayoverOnlyWhereTheGapIsLongEnough) {
    Forecast forecast = rivalry();
    forecast.predictions[0].layover = 0.99F;
    EXPECT_EQ(chains_for(forecast, -1).front(), flying({0, 2}));
    forecast.predictions[0].candidates[1] = 4;
    EXPECT_EQ(chains_for(forecast, -1).front(), flying({0, 4}));
}

TEST(Chains, CompleteWhatTheLastWindowBegan) {
    const Pairing begun{0, {Step::operate(1), Step::deadhead(4)}};
    EXPECT_THAT(chains_for(rivalry(), -1, {begun}), ElementsAre(flying({1, 2}), flying({0, 3})));
}

TEST(Decoding, GivesEachDepartureToOneCrew) {
    Forecast forecast = rivalry();
    forecast.predictions[1].chances = {0.9F, 0.1F};
    decode_forecast(shuttle(), {30, 570, 5760, 720, 5}, forecast);
    EXPECT_EQ(forecast.of(0).assigned_leg(), 3);
    EXPECT_EQ(forecast.of(1).assigned_leg(), 2);
}

TEST(Decoding, MakesNoDutyLongerThanThePlansHad) {
    Forecast forecast = rivalry();
    // Only leg 1 and then leg 2 take no more.
    decode_forecast(shuttle(), {30, 570, 5760, 150, 5}, forecast);
    EXPECT_EQ(forecast.of(0).assigned_leg(), no_leg);
    EXPECT_EQ(forecast.of(1).assigned_leg(), 2);
}

TEST(SureLinks, GiveAContestedLegToTheSurerClaim) {
    EXPECT_THAT(sure_links(shuttle(), rivalry(), 0.1F), ElementsAre(no_leg, 2, no_leg, no_leg, no_leg));
}

TEST(Evaluation, CountsANextLegOutsideTheCandidatesAsAMiss) {
    Evaluation counts;
    counts.add_network(make_solved_month(shuttle(), {flying({0, 4}), flying({1, 2})}), rivalry(), 0);
    EXPECT_EQ(counts.connections, 2);
    EXPECT_EQ(counts.among_candidates, 1);
    EXPECT_EQ(counts.right, 1);
}

TEST(Candidates, AreOfOtherFleetsOnlyIfAskedFor) {
    const Instance instance = shuttle();
    std::vector<Departure> departures;
    const Traffic traffic(instance, model_with({30, 570, 5760}));
    list_departures(traffic, 0, true, departures);
    EXPECT_EQ(departures.size(), 3);
    list_departures(traffic, 0, false, departures);
    ASSERT_EQ(departures.size(), 2);
    EXPECT_EQ(departures[0].aircraft, Aircraft::other_turning);
    EXPECT_EQ(departures[1].aircraft, Aircraft::same_next);
}

TEST(SimpleRules, EachGivesItsOwnAnswer) {
    const Instance instance = shuttle();
    TrainedModel model;
    model.airports = {"A", "B"};
    model.last_month = {{.origin = 0, .via = 1, .departure = 30 * minutes_per_day + 5, .destination = 0, .gap = 75}};
    const SimpleRules rules(instance, model);
    EXPECT_EQ(rules.first_departure(0), 2);
    EXPECT_EQ(rules.same_aircraft(0), 3);
    EXPECT_EQ(rules.as_last_month(0), 3);
}

TEST(History, HidesASamplesOwnDays) {
    const SolvedMonth month = make_solved_month(shuttle(), {flying({0, 3})});
    const TrainedModel model = model_with({});
    const std::vector<std::string>& airports = model.airports;
    const std::vector<PastConnection> past = remember(month, model);
    EXPECT_EQ(History(month.instance, past, airports).like(0).size(), 1);
    EXPECT_EQ(History(month.instance, past, airports, 3).like(0).size(), 0);
}

/// It is sure of nonsense: random later departures, however soon or late, and wild prices.
class Liar final : public Forecaster {
public:
    Forecast forecast(LegId first, LegId end) override {
        Forecast forecast{first, std::vector<Prediction>(end - first)};
        for (LegId leg = first; leg < end; ++leg) {
            Prediction& prediction = forecast.predictions[leg - first];
            prediction.candidates.fill(no_leg);
            for (LegId next = leg + 1; next < instance.leg_count() && prediction.candidates[0] == no_leg; ++next) {
                if (instance.legs[next].origin == instance.legs[leg].destination && random.chance(0.3))
                    prediction.candidates[0] = next;
            }
            prediction.chances[0] = prediction.confidence = prediction.start = 1;
            prediction.price = static_cast<float>(random.between(-6, 6));
        }
        return forecast;
    }

    Instance instance = generate_instance({.legs = 130, .days = 5});
    Random random{1};
};

TEST(PoorModel, CostsNeitherLegalityNorTheBound) {
    Liar liar;
    TrainedModel model = model_with({0, 570, 5760});
    model.prices = {.unit = 5000, .per_minute = 3};
    const ModelAdvice advice{liar, model};
    CheckedRun unaided(liar.instance, {.gap_percent = 5});
    run_method(unaided.search, unaided.dispatcher, {}, nullptr);
    CheckedRun aided(liar.instance, {.gap_percent = 5});
    run_method(aided.search, aided.dispatcher, {}, &advice);
    EXPECT_LE(aided.search.progress().bound.value_or(infinity), unaided.search.progress().cost);
    EXPECT_EQ(stop_reason(aided.search.limits(), aided.search.progress()), StopReason::gap);
    for (const char* clusters : {"h1", "adapt-h2"}) {
        MethodSettings settings{"dca", clusters, RollingSettings::dca(), 1, true};
        settings.rolling.window_days = 4;
        CheckedRun run(liar.instance);
        run_method(run.search, run.dispatcher, settings, &advice);
        EXPECT_EQ(run.search.progress().uncovered_penalty, 0) << clusters;
    }
}

}  // namespace
}  // namespace crewpair
