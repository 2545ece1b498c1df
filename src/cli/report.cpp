#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/plan_source.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/output_target.hpp"
#include "report/report_page.hpp"

namespace crewpair {

int run_report(const Invocation& invocation) {
    std::filesystem::path run;
    std::optional<std::filesystem::path> out;
    CommandLine line("report RUN [OPTIONS]");
    line.positional("RUN", run);
    line.optional("out", "FILE", out,
                  "the page (default RUN/report.html; for a plan, its name and .html, in this folder)");
    PlanSource source(line);
    if (!line.parse(invocation.arguments)) return exit_code::success;

    const std::string page = format_report(source.read(run));
    const std::filesystem::path file =
        out.value_or(std::filesystem::is_directory(run) ? run / "report.html" : run.filename().concat(".html"));
    prepare_output_file(file);
    replace_files({{file, page}});
    fmt::print(stream_for_note_on(file), "{}\n", file.string());
    return exit_code::success;
}

}  // namespace crewpair
