#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "io/run/report_page.hpp"
#include "io/text/atomic_file.hpp"

namespace crewpair {

int run_report(const Invocation& invocation) {
    std::filesystem::path run;
    std::optional<std::filesystem::path> out;
    CommandLine line("report RUN [OPTIONS]");
    line.positional("RUN", run);
    line.optional("out", "FILE", out, "the page (default RUN/report.html)");
    if (!line.parse(invocation.arguments)) return exit_code::success;

    const std::string page = format_report(run);
    const std::filesystem::path file = out.value_or(run / "report.html");
    prepare_output_file(file);
    replace_files({{file, page}});
    fmt::print("{}\n", file.string());
    return exit_code::success;
}

}  // namespace crewpair
