#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/schedule_output.hpp"
#include "run/options/source_options.hpp"

namespace crewpair {

int run_convert(const Invocation& invocation) {
    InstanceSource source;
    std::filesystem::path out;
    bool overwrite = false;
    CommandLine line("convert INSTANCE --bases A,B,C --out DIR [OPTIONS]");
    line.required("out", "DIR", out, "the folder for flights.csv, bases.csv and airports.csv");
    line.flag("overwrite", overwrite, "replace a schedule that is in the folder");
    line.optional("rules", "FILE", source.rules_file,
                  "for the families of --fleet, how far --carry-out reaches, and the columns that its rules read");
    line.positional("INSTANCE", source.path);
    declare_selection(line, source);
    if (line.parse(invocation.arguments)) write_schedule(out, read_schedule(source), overwrite);
    return exit_code::success;
}

}  // namespace crewpair
