#include "parallel/world_ranks.hpp"

#include "io/text/input_error.hpp"
#include "parallel/messages.hpp"
#include "parallel/mpi_carrier.hpp"

namespace crewpair {

Ranks::Cores WorldRanks::hire(const Instance& instance, int threads) {
    Hiring hiring{{0}, current_tuning()};
    Cores cores;
    for (int rank = 0; rank < world_.size(); ++rank) {
        // A simulated process has one thread, so the desk needs one of its own.
        const int own = is_simulated() ? std::min(rank, 1) : threads > 0 ? threads : world_.cores_of(rank);
        hiring.first_cores.push_back(hiring.first_cores.back() + own);
        if (own > 0) cores.by_rank.push_back(own);
    }
    if (cores.by_rank.empty()) throw InputError("a simulation needs one process more than it has ranks");
    cores.own = hiring.first_cores[1];
    if (world_.size() == 1) return cores;
    world_.broadcast(Tag::hiring, encode(hiring, instance));
    carrier_ = make_carrier(world_, hiring.first_cores);
    cores.carrier = carrier_.get();
    return cores;
}

}  // namespace crewpair
