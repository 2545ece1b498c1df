#pragma once

#include <string>
#include <vector>

#include "parallel/exit_code.hpp"
#include "parallel/world.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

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
[[nodiscard]] int run_verify(const Invocation& invocation);
[[nodiscard]] int run_report(const Invocation& invocation);
[[nodiscard]] int run_compare(const Invocation& invocation);
[[nodiscard]] int run_convert(const Invocation& invocation);
[[nodiscard]] int run_export(const Invocation& invocation);
[[nodiscard]] int run_generate(const Invocation& invocation);
[[nodiscard]] int run_train(const Invocation& invocation);
[[nodiscard]] int run_evaluate(const Invocation& invocation);
[[nodiscard]] int run_predict(const Invocation& invocation);
[[nodiscard]] int run_tune(const Invocation& invocation);
[[nodiscard]] int run_selftest(const Invocation& invocation);
[[nodiscard]] int run_constants(const Invocation& invocation);

}  // namespace crewpair
