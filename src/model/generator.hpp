#pragma once

#include <cstdint>

#include "model/instance.hpp"

namespace crewpair {

struct GeneratorSettings {
    int legs = 5000;
    int days = 30;
    /// Every hub is a base. Zero chooses the number by the size of a day.
    int hubs = 0;
    std::uint64_t seed = 1;
};

/// A hub-and-spoke airline whose aircraft rotate through daily lines of flying, with a thinner weekend. It has
/// `settings.legs` legs, rounded up to an even number. The same settings give the same
/// instance on every machine.
[[nodiscard]] Instance generate_instance(const GeneratorSettings& settings);

}  // namespace crewpair
