#include <fmt/core.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "io/atomic_file.hpp"
#include "io/input_error.hpp"
#include "io/native_folder.hpp"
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
    if (!line.parse(invocation.arguments)) return exit_code::success;

    prepare_output_folder(out);
    if (!overwrite && std::filesystem::exists(out / "flights.csv")) {
        throw InputError(out / "flights.csv", "exists already; give --overwrite to replace it");
    }
    const Instance instance = generate_instance(settings);
    write_native_folder(out, instance);
    fmt::print("{}: {} legs, {} airports, {} bases, {} aircraft\n", out.string(), instance.legs.size(),
               instance.airport_names.size(), instance.bases.size(), instance.tail_names.size());
    return exit_code::success;
}

}  // namespace crewpair
