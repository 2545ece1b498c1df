#pragma once

#include "model/pairing.hpp"

namespace crewpair {

/// What a pairing adds to one of the instance's quotas.
struct QuotaUse {
    int quota = 0;
    double amount = 0;

    bool operator==(const QuotaUse&) const = default;
};

/// A legal pairing with the numbers that the master needs of it.
struct Column {
    Pairing pairing;
    Cost cost = 0;
    /// Minutes that count against its base's limit.
    double credit = 0;
    /// A quota may come up more than once.
    std::vector<QuotaUse> quotas = {};
};

}  // namespace crewpair
