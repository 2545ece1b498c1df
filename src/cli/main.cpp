#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "cli/commands.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"
#include "io/text/standard_streams.hpp"
#include "io/text/suggestion.hpp"
#include "parallel/exit_note.hpp"
#include "parallel/failure.hpp"
#include "parallel/worker.hpp"
#include "platform/launch.hpp"
#include "run/version.hpp"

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
    Command{"selftest", "hold this machine's GPU against its CPU, before the predictor relies on it", run_selftest},
    Command{"constants", "print the tuning constants of the search, as a file for solve --tuning", run_constants},
};

std::string usage() {
    std::string text = "usage: crewpair COMMAND [ARGUMENTS]\n\n";
    for (const Command& command : commands) text += fmt::format("  {:<11}{}\n", command.name, command.purpose);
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

void report_lost_output(const std::string& cause) {
    std::fprintf(stderr, "crewpair: standard output cannot be written: %s\n", cause.c_str());
}

int run_command(const std::vector<std::string>& words, World& world, const Stopwatch& clock) {
    try {
        const int code = dispatch(words, world, clock);
        const auto loss = loss_of_standard_output();
        if (loss) report_lost_output(*loss);
        // A job script must still learn that it can resume.
        return loss && code != exit_code::stopped ? exit_code::failure : code;
    } catch (const InputError& error) {
        std::fprintf(stderr, "crewpair: %s\n", error.what());
        return exit_code::bad_input;
    } catch (const std::system_error& error) {
        // fmt::print throws as soon as a write fails.
        if (!std::string_view(error.what()).starts_with("cannot write to file")) throw;
        report_lost_output(error.code().message());
        world.abort(exit_code::failure);
    }
}

int run_on_all_ranks(const std::vector<std::string>& words, World& world, const Launch& launch,
                     const Stopwatch& clock) {
    if (launch.is_one_of_strangers) {
        std::fputs(
            "warning: srun started several tasks without MPI, so each runs alone; give it --mpi=pmix to join them\n",
            stderr);
    }
    if (launch.is_rank && world.size() < launch.least_ranks()) {
        std::fprintf(
            stderr,
            "crewpair: the launcher started at least %d ranks, but MPI joined only %d. Use the mpirun of the Open MPI "
            "that crewpair was built with, or srun --mpi=pmix\n",
            launch.least_ranks(), world.size());
        return exit_code::bad_input;
    }
    if (!world.is_master()) return serve(world);
    const int code = run_command(words, world, clock);
    dismiss_workers(world, code);
    return code;
}

/// A rank can start MPI only once, so a script may call this program again only if it leaves MPI alone.
int run_on_rank_0(const std::vector<std::string>& words, World& world, const Launch& launch, const Stopwatch& clock) {
    if (launch.rank == 0) {
        std::optional<ExitNote> note;
        if (launch.is_rank && launch.ranks != 1) note.emplace(launch, words);
        const int code = run_command(words, world, clock);
        if (note) note->close_with(code);
        return code;
    }
    // Only the launcher sees this code, and it reports that of rank 0.
    if (launch.is_child_of_launcher()) return exit_code::success;
    if (const auto code = await_exit_code_of_rank_0(launch, words)) return *code;
    // Out of rank 0's reach, the only way to learn the outcome is to repeat the work.
    discard_standard_output();
    withhold_files();
    return run_command(words, world, clock);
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
    plug_closed_standard_streams();
    const bool is_solve = argc > 1 && std::string_view(argv[1]) == "solve";
    handle_signals(is_solve);
    const std::vector<std::string> words(argv + 1, argv + argc);
    const Launch launch = Launch::of_this_process();
    const bool uses_ranks = can_use_ranks(words) || World::is_simulated();
    World world(uses_ranks && launch.is_rank && launch.ranks != 1);
    const FailureHandler failures(world);
    try {
        return uses_ranks ? run_on_all_ranks(words, world, launch, clock) : run_on_rank_0(words, world, launch, clock);
    } catch (...) {
        end_job_on_exception();
    }
}
