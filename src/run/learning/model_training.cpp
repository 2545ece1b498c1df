#include "run/learning/model_training.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/atomic_file.hpp"
#include "storage/model_file.hpp"

namespace crewpair {
namespace {

void declare_hyperparameters(OptionTable& table, Hyperparameters& target, std::string& optimiser) {
    for (const Hyperparameter& entry : hyperparameter_table()) {
        const std::string name(entry.name);
        const std::string help(entry.help);
        if (entry.is_choice()) {
            table.choice(name, optimiser, {optimiser_names.begin(), optimiser_names.end()}, help);
            continue;
        }
        std::visit(
            [&]<class T>(T Hyperparameters::*member) {
                table.number(name, "N", target.*member, static_cast<T>(entry.least), static_cast<T>(entry.most), help);
            },
            entry.member);
    }
}

}  // namespace

void TrainOptions::declare(OptionTable& table) {
    table.required("out", "FILE", out, "the model");
    days.declare(table);
    training.declare(table);
    device.declare(table);
    device.declare_threads(table);
    declare_hyperparameters(table, training.given.hyperparameters, optimiser);
}

FinishedTraining train_model(const std::vector<SolvedMonth>& months, const TrainOptions& options,
                             const NetworkListener& listener) {
    TrainingSettings settings = options.training.settings();
    settings.hyperparameters.optimiser =
        static_cast<int>(std::ranges::find(optimiser_names, options.optimiser) - optimiser_names.begin());
    const Device device = options.device.open();
    listener.on_device(device.note);
    prepare_output_file(options.out);
    FinishedTraining finished;
    std::vector<const SolvedMonth*> all;
    for (const SolvedMonth& month : months) {
        all.push_back(&month);
        finished.legs += month.successions.size();
    }
    const TrainedModel model = train(*device.backend, all, settings, [&](double done, double loss) {
        if (!std::isfinite(loss)) throw InputError("the training has diverged; give a lower --learning-rate");
        finished.loss = loss;
        listener.on_step(done, fmt::format("loss {:.3f}", loss));
    });
    write_model(options.out, model);
    return finished;
}

}  // namespace crewpair
