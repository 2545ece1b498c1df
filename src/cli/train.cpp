#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/month_options.hpp"
#include "cli/step_progress.hpp"
#include "io/text/output_target.hpp"
#include "run/learning/model_training.hpp"

namespace crewpair {

int run_train(const Invocation& invocation) {
    MonthOptions months;
    TrainOptions options;
    CommandLine line("train --month INSTANCE PLAN [--month ...] --out MODEL.h5 [OPTIONS]");
    months.declare(line);
    options.declare(line);
    if (!line.parse(invocation.arguments)) return exit_code::success;

    StepProgress progress("training");
    const FinishedTraining finished = train_model(months.read(options.days), options, progress.listener());
    fmt::print(stream_for_note_on(options.out), "{}: trained on {} legs in {:.1f} s, to a loss of {:.3f}\n",
               options.out.string(), finished.legs, invocation.clock.seconds(), finished.loss);
    return exit_code::success;
}

}  // namespace crewpair
