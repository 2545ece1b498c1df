#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/learning_options.hpp"
#include "cli/step_progress.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/csv.hpp"
#include "io/text/output_target.hpp"
#include "ml/predictor.hpp"
#include "ml/samples/prices.hpp"
#include "storage/model_file.hpp"

namespace crewpair {
namespace {

std::string format_forecast(const Instance& instance, const PriceScale& prices, const Forecast& forecast,
                            double abstain_percent) {
    const float threshold = abstention_threshold(forecast, abstain_percent);
    std::string text = "leg,next_leg,probability,confidence,abstains,layover,start,assigned_leg,price\n";
    const auto name_of = [&](LegId leg) { return leg == no_leg ? "" : csv_cell(instance.leg_names[leg]); };
    for (LegId leg = forecast.first; leg < forecast.end(); ++leg) {
        const Prediction& prediction = forecast.of(leg);
        const LegId next = prediction.next_leg();
        const bool has_price = prices.unit > 0 && instance.legs[leg].cover != Cover::deadhead_only;
        const std::string price =
            has_price ? fmt::format("{:.2f}", price_of(instance, prices, leg, prediction.price)) : "";
        text += fmt::format("{},{},{:.4f},{:.4f},{:d},{:.4f},{:.4f},{},{}\n", csv_cell(instance.leg_names[leg]),
                            name_of(next), prediction.chances[prediction.best()], prediction.confidence,
                            next == no_leg || prediction.confidence < threshold, prediction.layover, prediction.start,
                            name_of(prediction.assigned_leg()), price);
    }
    return text;
}

}  // namespace

int run_predict(const Invocation& invocation) {
    InstanceSource source;
    DeviceOptions device_options;
    std::filesystem::path model_file;
    std::optional<std::filesystem::path> out;
    double abstain_percent = default_abstention;
    CommandLine line("predict INSTANCE --model MODEL.h5 [OPTIONS]");
    line.required("model", "FILE", model_file, "what train wrote");
    line.optional("out", "FILE", out, "a table with a row for each leg (default: standard output)");
    declare_instance(line, source);
    declare_abstention(line, abstain_percent);
    device_options.declare(line);
    device_options.declare_threads(line);
    if (!line.parse(invocation.arguments)) return exit_code::success;

    const TrainedModel model = read_model(model_file);
    const Instance instance = read_instance(source);
    const Device device = device_options.open();
    if (out) prepare_output_file(*out);
    Predictor predictor(*device.backend, model, instance);
    StepProgress progress("predicting");
    predictor.carry_on = [&](double done) {
        progress.update(done);
        return true;
    };
    const std::string table =
        format_forecast(instance, model.prices, predictor.forecast(0, instance.leg_count()), abstain_percent);
    if (out) {
        replace_files({{*out, table}});
        fmt::print(stream_for_note_on(*out), "{}: {} legs in {:.1f} s\n", out->string(), instance.legs.size(),
                   invocation.clock.seconds());
    } else {
        fmt::print("{}", table);
    }
    return exit_code::success;
}

}  // namespace crewpair
