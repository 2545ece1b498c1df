#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/step_progress.hpp"
#include "io/text/output_target.hpp"
#include "run/learning/leg_predictions.hpp"
#include "run/options/source_options.hpp"

namespace crewpair {

int run_predict(const Invocation& invocation) {
    PredictOptions options;
    CommandLine line("predict INSTANCE --model MODEL.h5 [OPTIONS]");
    options.declare(line);
    line.positional("INSTANCE", options.instance.source.path);
    declare_instance(line, options.instance.source);
    if (!line.parse(invocation.arguments)) return exit_code::success;

    StepProgress progress("predicting");
    const std::vector<LegPrediction> predictions = predict_legs(options, progress.listener());
    if (const auto& out = options.out) {
        fmt::print(stream_for_note_on(*out), "{}: {} legs in {:.1f} s\n", out->string(), predictions.size(),
                   invocation.clock.seconds());
    } else {
        fmt::print("{}", format_predictions(predictions));
    }
    return exit_code::success;
}

}  // namespace crewpair
