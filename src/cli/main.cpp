#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <exception>

#include "cli/commands.hpp"
#include "cli/version.hpp"
#include "io/text/input_error.hpp"
#include "io/text/suggestion.hpp"
#include "parallel/launch.hpp"
#include "parallel/worker.hpp"

namespace crewpair {
namespace {

struct Command {
    std::string_view name;
    std::string_view purpose;
    int (*run)(const Invocation&);
};

constexpr std::array commands{
    Command{"solve", "build the cheapest legal pairings, and prove how near the optimum they are", run_solve},
    Command{"check", "judge and cost a plan", run_check},
    Command{"verify", "work out a run's lower bound again from its proof", run_verify},
    Command{"report", "show a run or any plan as one HTML page", run_report},
    Command{"compare", "set two runs or plans side by side", run_compare},
    Command{"convert", "turn an SSIM file, a BTS file or a table of flights into a native folder", run_convert},
    Command{"export", "write a plan as a pairing book, or in GERAD's format", run_export},
    Command{"generate", "make an airline-like schedule of any size", run_generate},
    Command{"train", "teach the connection predictor from solved months", run_train},
    Command{"evaluate", "measure a predictor on a solved month", run_evaluate},
    Command{"predict", "list each leg's likeliest next leg", run_predict},
    Command{"tune", "search for the predictor's best hyperparameters", run_tune},
};

std::string usage() {
    std::string text = "usage: crewpair COMMAND [ARGUMENTS]\n\n";
    for (const Command& command : commands) text += fmt::format("  {:<10}{}\n", command.name, command.purpose);
    return text + "\n'crewpair COMMAND --help' lists a command's options.";
}

int dispatch(const std::vector<std::string>& words, World& world, const Stopwatch& clock) {
    if (words.empty()) throw InputError("no command was given\n" + usage());
    const std::string& name = words.front();
    if (name == "--help" || name == "-h" || name == "help" || name == "--version") {
        fmt::print("{}\n", name == "--version" ? fmt::format("crewpair {} (commit {})", version, commit) : usage());
        return exit_code::success;
    }
    std::vector<std::string> names;
    for (const Command& command : commands) {
        if (command.name == name) return command.run({{words.begin() + 1, words.end()}, world, clock});
        names.emplace_back(command.name);
    }
    throw InputError(fmt::format("unknown command '{}'{}\n{}", name, did_you_mean(name, names), usage()));
}

int run_master(const std::vector<std::string>& words, World& world, const Stopwatch& clock) {
    int code = exit_code::bad_input;
    try {
        code = dispatch(words, world, clock);
    } catch (const InputError& error) {
        std::fprintf(stderr, "crewpair: %s\n", error.what());
    }
    dismiss_workers(world, code);
    return code;
}

bool can_use_ranks(const std::vector<std::string>& words) {
    constexpr std::array with_ranks{"solve", "tune", "verify"};
    return !words.empty() && std::ranges::count(with_ranks, words.front()) > 0 &&
           std::ranges::count(words, "--help") == 0;
}

/// A solve stops in good order. The other commands keep nothing that a plain end would lose.
void handle_signals(bool is_solve) {
    // A reader of the progress table that goes away must not end the run, and a file past its quota is an error.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    if (!is_solve) return;
    for (const int number : {SIGUSR1, SIGTERM, SIGINT})
        std::signal(number, [](int /*number*/) { stop_requested = true; });
}

}  // namespace
}  // namespace crewpair

// A simulated cluster loads the program as a library.
[[gnu::visibility("default")]] int main(int argc, char** argv) {
    using namespace crewpair;
    const Stopwatch clock;
    handle_signals(argc > 1 && std::string_view(argv[1]) == "solve");
    const std::vector<std::string> words(argv + 1, argv + argc);
    const Launch launch = Launch::of_this_process();
    // A rank can start MPI only once, so a script may call this program again only if it leaves MPI alone.
    if (!can_use_ranks(words) && launch.rank > 0) return exit_code::success;
    if (can_use_ranks(words) && launch.is_one_of_strangers)
        std::fputs(
            "warning: srun started several tasks without MPI, so each runs alone; give it --mpi=pmix to join them\n",
            stderr);
    World world(can_use_ranks(words) && launch.is_rank && launch.ranks != 1);
    try {
        return world.is_master() ? run_master(words, world, clock) : serve(world);
    } catch (const std::exception& error) {
        // Other ranks may be in the middle of an exchange, so they cannot be asked to leave.
        std::fprintf(stderr, "crewpair: rank %d failed: %s\n", world.rank(), error.what());
        std::fflush(nullptr);
        world.abort(exit_code::failure);
    }
}
