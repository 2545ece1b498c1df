#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/commands.hpp"
#include "cli/learning_options.hpp"
#include "cli/step_progress.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"
#include "io/text/output_target.hpp"
#include "storage/model_file.hpp"

namespace crewpair {
namespace {

void declare_hyperparameters(CommandLine& line, Hyperparameters& target, std::string& optimiser) {
    for (const Hyperparameter& entry : hyperparameter_table()) {
        const std::string name(entry.name);
        const std::string help(entry.help);
        if (entry.is_choice()) {
            line.choice(name, optimiser, {optimiser_names.begin(), optimiser_names.end()}, help);
            continue;
        }
        std::visit(
            [&]<class T>(T Hyperparameters::*member) {
                line.number(name, "N", target.*member, static_cast<T>(entry.least), static_cast<T>(entry.most), help);
            },
            entry.member);
    }
}

}  // namespace

int run_train(const Invocation& invocation) {
    MonthOptions month_options;
    TrainingOptions training;
    DeviceOptions device_options;
    std::filesystem::path out;
    Hyperparameters& hyperparameters = training.given.hyperparameters;
    std::string optimiser(optimiser_names[hyperparameters.optimiser]);
    CommandLine line("train --month INSTANCE PLAN [--month ...] --out MODEL.h5 [OPTIONS]");
    month_options.declare(line);
    line.required("out", "FILE", out, "the model");
    training.declare(line);
    device_options.declare(line);
    device_options.declare_threads(line);
    declare_hyperparameters(line, hyperparameters, optimiser);
    if (!line.parse(invocation.arguments)) return exit_code::success;
    hyperparameters.optimiser = static_cast<int>(std::find(optimiser_names.begin(), optimiser_names.end(), optimiser) -
                                                 optimiser_names.begin());

    const std::vector<SolvedMonth> months = month_options.read();
    const Device device = device_options.open();
    prepare_output_file(out);
    std::vector<const SolvedMonth*> all;
    std::size_t samples = 0;
    for (const SolvedMonth& month : months) {
        all.push_back(&month);
        samples += month.successions.size();
    }
    StepProgress progress("training");
    double last_loss = 0;
    const TrainedModel model = train(*device.backend, all, training.settings(), [&](double done, double loss) {
        if (!std::isfinite(loss)) throw InputError("the training has diverged; give a lower --learning-rate");
        last_loss = loss;
        progress.update(done, fmt::format("loss {:.3f}", loss));
    });
    write_model(out, model);
    fmt::print(stream_for_note_on(out), "{}: trained on {} legs in {:.1f} s, to a loss of {:.3f}\n", out.string(),
               samples, invocation.clock.seconds(), last_loss);
    return exit_code::success;
}

}  // namespace crewpair
