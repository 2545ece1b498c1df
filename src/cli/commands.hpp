#pragma once

#include <string>
#include <vector>

#include "decomposition/interrupt.hpp"
#include "parallel/world.hpp"

namespace crewpair {

namespace exit_code {
inline constexpr int success = 0;
inline constexpr int violations = 1;
inline constexpr int bad_input = 2;
inline constexpr int failure = 3;
}  // namespace exit_code

/// What a command is given. Commands run on the master alone; they throw InputError for bad input.
struct Invocation {
    /// After the command's name.
    std::vector<std::string> arguments;
    World& world;
    /// Started with the process.
    const Stopwatch& clock;
};

[[nodiscard]] int run_solve(const Invocation& invocation);
[[nodiscard]] int run_check(const Invocation& invocation);
[[nodiscard]] int run_generate(const Invocation& invocation);

}  // namespace crewpair
