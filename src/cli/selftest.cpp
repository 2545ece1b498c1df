#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "io/text/input_error.hpp"
#include "ml/network/device.hpp"
#include "ml/network/self_test/self_test.hpp"

namespace crewpair {
namespace {

/// Nothing if it passes.
std::optional<std::string> fault_in(const SelfTest& test, Backend& backend) {
    try {
        test.run(backend);
        return std::nullopt;
    } catch (const DeviceError& error) {
        return error.what();
    }
}

}  // namespace

int run_selftest(const Invocation& invocation) {
    bool is_brief = false;
    CommandLine line("selftest [OPTIONS]");
    line.flag("brief", is_brief, "leave out the large shapes, and most of the finite differences");
    if (!line.parse(invocation.arguments)) return exit_code::success;

    std::unique_ptr<Backend> gpu;
    try {
        gpu = open_gpu();
    } catch (const DeviceError& error) {
        throw InputError(
            fmt::format("nothing was tested, because {}. All commands also work on the CPU", error.what()));
    }
    fmt::print("testing {}\n", name_of_gpu());
    int failures = 0;
    for (const SelfTest& test : self_tests(is_brief ? Extent::brief : Extent::full)) {
        const Stopwatch watch;
        const std::optional<std::string> fault = fault_in(test, *gpu);
        fmt::print("{:<6} {:5.1f} s  {}\n", fault ? "FAILED" : "ok", watch.seconds(), test.claim);
        if (fault) fmt::print("{:16}{}\n", "", *fault);
        std::fflush(stdout);
        failures += fault ? 1 : 0;
    }
    fmt::print("{}\n", failures == 0 ? "all tests passed" : "do not use this GPU: give --device cpu");
    return failures == 0 ? exit_code::success : exit_code::violations;
}

}  // namespace crewpair
