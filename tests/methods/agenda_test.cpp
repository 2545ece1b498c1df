#include "methods/auto/agenda.hpp"

#include <gmock/gmock.h>

#include <deque>

#include "model/generator.hpp"
#include "support/fixtures.hpp"

namespace crewpair {
namespace {

/// Its remedies raise a made-up bound by a fixed amount.
struct Remedies {
    Remedy gaining(int& turns, Cost gain, double work) {
        const auto begin = [&turns, gain, work, this](Turn& turn) {
            ++turns;
            --turns_left;
            Proof proof;
            proof.bound = search.progress().bound.value_or(0) + gain;
            search.offer_proof(proof);
            turn.work = work;
        };
        return {begin, [this] { return turns_left > 0 ? 100 : 0; }, records.emplace_back()};
    }

    Instance instance = generate_instance({.legs = 100, .days = 5});
    CheckedRun run{instance};
    Search& search = run.search;
    Tickets tickets{search, run.dispatcher};
    Agenda agenda{search, tickets, 1};
    int turns_left = 500;
    std::deque<TrackRecord> records;
};

TEST(Agenda, GivesMostWorkToWhatGainsMostForItAndForgetsNothing) {
    Remedies remedies;
    int cheap = 0;
    int dear = 0;
    int useless = 0;
    remedies.agenda.add(remedies.gaining(useless, 0, 1));
    remedies.agenda.add(remedies.gaining(dear, 20, 10));
    remedies.agenda.add(remedies.gaining(cheap, 10, 1));
    remedies.agenda.run();
    EXPECT_EQ(remedies.turns_left, 0);
    EXPECT_GT(cheap, 5 * 10 * dear);
    EXPECT_GT(dear, 1);
    EXPECT_GT(useless, 1);
    EXPECT_LT(useless, cheap / 20);
}

TEST(Agenda, EndsWhenNothingIsLeftToGain) {
    Remedies remedies;
    int turns = 0;
    remedies.agenda.add(remedies.gaining(turns, 1, 1));
    remedies.turns_left = 0;
    remedies.agenda.run();
    EXPECT_EQ(turns, 0);
}

}  // namespace
}  // namespace crewpair
