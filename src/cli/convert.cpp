#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/schedule_output.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text_file.hpp"
#include "run/options/source_options.hpp"

namespace crewpair {
namespace {

/// One that is there may have been edited.
void save_layout(const std::filesystem::path& file, const std::string& text, bool overwrite) {
    if (!overwrite && !withholds_files() && std::filesystem::is_regular_file(file) &&
        !std::filesystem::is_empty(file) && read_bytes(file) != text)
        throw InputError(file, "exists already; give --overwrite to replace it");
    prepare_output_file(file);
    replace_files({{file, text}});
}

}  // namespace

int run_convert(const Invocation& invocation) {
    InstanceSource source;
    std::optional<std::filesystem::path> out;
    std::optional<std::filesystem::path> layout;
    bool overwrite = false;
    CommandLine line("convert INSTANCE --bases A,B,C --out DIR [OPTIONS]");
    line.optional("out", "DIR", out, "the folder for flights.csv, bases.csv and airports.csv");
    line.optional("save-layout", "FILE", layout,
                  "write down how the table is read, for --layout; also if it is refused");
    line.flag("overwrite", overwrite, "replace a schedule that is in the folder, and a saved layout");
    line.optional("rules", "FILE", source.rules_file,
                  "for the families of --fleet, how far --carry-out reaches, and the columns that its rules read");
    line.positional("INSTANCE", source.path);
    declare_selection(line, source);
    if (!line.parse(invocation.arguments)) return exit_code::success;
    if (!out && !layout) throw OptionError("--out is required");
    if (layout) source.keep_layout = [&](const std::string& text) { save_layout(*layout, text, overwrite); };
    NativeSchedule schedule = read_schedule(source);
    if (out) {
        write_schedule(*out, std::move(schedule), overwrite);
    } else {
        for (const std::string& text : schedule.summary) fmt::print("{}\n", text);
    }
    return exit_code::success;
}

}  // namespace crewpair
