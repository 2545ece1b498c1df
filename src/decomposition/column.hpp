#pragma once

#include "model/pairing.hpp"

namespace crewpair {

/// A legal pairing with the two numbers that the master needs of it.
struct Column {
    Pairing pairing;
    Cost cost = 0;
    /// Minutes that count against its base's limit.
    double credit = 0;
};

}  // namespace crewpair
