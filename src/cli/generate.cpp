#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/schedule_output.hpp"
#include "model/generator.hpp"
#include "model/limits.hpp"

namespace crewpair {

int run_generate(const Invocation& invocation) {
    GeneratorSettings settings;
    std::filesystem::path out;
    bool overwrite = false;
    CommandLine line("generate --out DIR [OPTIONS]");
    line.required("out", "DIR", out, "the folder for flights.csv and bases.csv");
    line.number("legs", "N", settings.legs, 2, static_cast<int>(limits::legs), "legs in all");
    line.number("days", "N", settings.days, 1, limits::horizon_days, "the length of the horizon");
    line.number("bases", "N", settings.hubs, 1, static_cast<int>(limits::bases),
                "hubs, each a base (default: by size)");
    line.number<std::uint64_t>("seed", "N", settings.seed, 0, UINT64_MAX, "decides the schedule");
    line.flag("overwrite", overwrite, "replace a schedule that is in the folder");
    if (line.parse(invocation.arguments)) write_schedule(out, {generate_instance(settings)}, overwrite);
    return exit_code::success;
}

}  // namespace crewpair
