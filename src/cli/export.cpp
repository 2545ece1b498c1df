#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/plan_source.hpp"
#include "io/run/plan_file.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"
#include "report/pairing_book.hpp"
#include "run/master_export.hpp"

namespace crewpair {

int run_export(const Invocation& invocation) {
    std::filesystem::path plan;
    std::optional<std::filesystem::path> out;
    std::string format = "gerad";
    CommandLine line("export PLAN [OPTIONS]");
    line.positional("PLAN", plan);
    line.choice("format", format, {"gerad", "book", "workbook", "mps", "columns"},
                "a file that ends in .xlsx is a workbook unasked");
    line.optional("out", "FILE", out, "where to write it (default: standard output)");
    PlanSource source(line);
    CommitmentOptions commitments;
    commitments.declare(line);
    if (!line.parse(invocation.arguments)) return exit_code::success;
    if (!line.given("format") && out && out->extension() == ".xlsx") format = "workbook";
    if (format == "workbook" && !out) throw InputError("a workbook needs a file; give --out");
    const bool is_master = format == "mps" || format == "columns";
    for (const char* flag : {"initial", "change-price", "lock"}) {
        if (line.given(flag) && !(is_master && source.instance()))
            throw InputError(fmt::format("--{} has no effect without --instance and --format mps or columns", flag));
    }
    commitments.validate();

    std::string text;
    if (is_master) {
        std::optional<RunProblem> problem;
        if (const auto instance = source.instance()) problem = {{*instance}, commitments};
        text = export_master(plan, format == "mps" ? MasterFormat::mps : MasterFormat::columns, problem, line.warn());
    } else if (format == "gerad") {
        text = format_gerad_plan(read_plan(plan, source.reading()));
    } else {
        const std::vector<BookEntry> book = compile_book(source.read(plan));
        text = format == "book" ? book_as_text(book) : book_as_workbook(book);
    }
    if (out) {
        prepare_output_file(*out);
        replace_files({{*out, text}});
    } else {
        fmt::print("{}", text);
    }
    return exit_code::success;
}

}  // namespace crewpair
