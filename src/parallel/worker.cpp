#include "parallel/worker.hpp"

#include "parallel/messages.hpp"
#include "solve/reoptimise.hpp"

namespace crewpair {

int serve(World& world) {
    Message message = World::receive();
    if (message.tag == Tag::quit) return std::stoi(message.bytes);
    const auto instance = decode<Instance>(World::receive_broadcast());
    SoloWorkforce workforce(instance);
    PricingRound round;
    Deadline round_deadline;
    const auto reply = [](const auto& result) { World::send(0, Tag::result, encode(result)); };
    for (message = World::receive(); message.tag != Tag::quit; message = World::receive()) {
        if (message.tag == Tag::pricing_round) {
            round = decode<PricingRound>(World::receive_broadcast());
            round_deadline = Deadline(round.seconds_left);
        } else if (message.tag == Tag::pricing_task) {
            const auto task = decode<PricingTask>(std::move(message.bytes));
            reply(workforce.price_task({round.scope, round.duals, round.settings}, task, round_deadline));
        } else if (message.tag == Tag::neighbourhood) {
            const auto order = decode<NeighbourhoodOrder>(std::move(message.bytes));
            reply(solve_neighbourhood({instance, workforce, Deadline(order.seconds_left)}, order.neighbourhood));
        } else {
            const auto order = decode<SliceOrder>(std::move(message.bytes));
            RankTeam team(world, order.windows);
            Deadline deadline(order.seconds_left);
            reply(run_pdhg(order.slice, &team, deadline));
        }
    }
    return std::stoi(message.bytes);
}

void dismiss_workers(const World& world, int exit_code) {
    for (int worker = 1; worker < world.size(); ++worker) World::send(worker, Tag::quit, std::to_string(exit_code));
}

}  // namespace crewpair
