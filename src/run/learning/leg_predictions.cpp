#include "run/learning/leg_predictions.hpp"

#include <fmt/format.h>

#include "io/text/atomic_file.hpp"
#include "io/text/csv.hpp"
#include "ml/predictor.hpp"
#include "ml/samples/prices.hpp"
#include "storage/model_file.hpp"

namespace crewpair {
namespace {

std::vector<LegPrediction> name_predictions(const Instance& instance, const PriceScale& prices,
                                            const Forecast& forecast, double abstain_percent) {
    const float threshold = abstention_threshold(forecast, abstain_percent);
    const auto name_of = [&](LegId leg) { return leg == no_leg ? "" : instance.leg_names[leg]; };
    std::vector<LegPrediction> named;
    for (LegId leg = forecast.first; leg < forecast.end(); ++leg) {
        const Prediction& prediction = forecast.of(leg);
        const LegId next = prediction.next_leg();
        const bool has_price = prices.unit > 0 && instance.legs[leg].cover != Cover::deadhead_only;
        named.push_back(
            {.leg = name_of(leg),
             .next_leg = name_of(next),
             .probability = prediction.chances[prediction.best()],
             .confidence = prediction.confidence,
             .abstains = next == no_leg || prediction.confidence < threshold,
             .layover = prediction.layover,
             .start = prediction.start,
             .assigned_leg = name_of(prediction.assigned_leg()),
             .price = has_price ? std::optional(price_of(instance, prices, leg, prediction.price)) : std::nullopt});
    }
    return named;
}

}  // namespace

void PredictOptions::declare(OptionTable& table) {
    table.required("model", "FILE", model, "what train wrote");
    table.optional("out", "FILE", out, "a table with a row for each leg (default: standard output)");
    declare_abstention(table, abstain_percent);
    device.declare(table);
    device.declare_threads(table);
}

std::vector<LegPrediction> predict_legs(const PredictOptions& options, const NetworkListener& listener) {
    const TrainedModel model = read_model(options.model);
    const Instance instance = options.instance.load().instance;
    const Device device = options.device.open();
    listener.on_device(device.note);
    if (options.out) prepare_output_file(*options.out);
    Predictor predictor(*device.backend, model, instance);
    predictor.carry_on = [&](double done) {
        listener.on_step(done, "");
        return true;
    };
    std::vector<LegPrediction> predictions =
        name_predictions(instance, model.prices, predictor.forecast(0, instance.leg_count()), options.abstain_percent);
    if (options.out) replace_files({{*options.out, format_predictions(predictions)}});
    return predictions;
}

std::string format_predictions(const std::vector<LegPrediction>& predictions) {
    std::string text = "leg,next_leg,probability,confidence,abstains,layover,start,assigned_leg,price\n";
    for (const LegPrediction& row : predictions) {
        text += fmt::format("{},{},{:.4f},{:.4f},{:d},{:.4f},{:.4f},{},{}\n", csv_cell(row.leg), csv_cell(row.next_leg),
                            row.probability, row.confidence, row.abstains, row.layover, row.start,
                            csv_cell(row.assigned_leg), row.price ? fmt::format("{:.2f}", *row.price) : "");
    }
    return text;
}

}  // namespace crewpair
