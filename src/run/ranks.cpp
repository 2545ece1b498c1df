#include "run/ranks.hpp"

#include "platform/cores.hpp"

namespace crewpair {

Ranks::Cores OneProcess::hire(const Instance& /*instance*/, int threads) {
    const int cores = threads > 0 ? threads : usable_cores();
    return {{cores}, cores};
}

}  // namespace crewpair
