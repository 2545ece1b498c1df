#include "ml/predictor.hpp"

#include <algorithm>
#include <cmath>

#include "ml/decoding.hpp"

namespace crewpair {
namespace {

constexpr int batch_size = 128;
/// Legs this far outside a range compete for the departures of those within it.
constexpr Minutes rivals_within = 2 * minutes_per_day;

/// A model that diverged in training gives NaN, which must not reach a comparison.
float sane(float chance) {
    return std::isfinite(chance) ? chance : 0;
}

}  // namespace

Predictor::Predictor(Backend& backend, const TrainedModel& model, const Instance& instance)
    : model_(model),
      instance_(instance),
      layout_(architecture_of(model).scores),
      features_(instance, model, model.last_month),
      network_(backend, architecture_of(model), batch_size, 0) {
    network_.load(model.weights);
}

Forecast Predictor::forecast(LegId first, LegId end) {
    if (model_.format == 1 || first >= end) return run_network(first, end);
    Forecast forecast = run_network(instance_.first_leg_from(instance_.legs[first].departure - rivals_within),
                                    instance_.first_leg_from(instance_.legs[end - 1].departure + rivals_within));
    decode_forecast(instance_, model_.habits, forecast);
    std::vector<Prediction>& all = forecast.predictions;
    all.resize(std::min(end, forecast.end()) - forecast.first);
    all.erase(all.begin(), all.begin() + (std::min(first, forecast.end()) - forecast.first));
    forecast.first = first;
    return forecast;
}

Forecast Predictor::run_network(LegId first, LegId end) {
    Forecast forecast{first, {}};
    forecast.predictions.reserve(std::max(0, end - first));
    for (bool going = true; going && forecast.end() < end;
         going = carry_on(1.0 * (forecast.end() - first) / (end - first))) {
        Batch batch;
        std::vector<Prediction*> fresh;
        while (batch.size() < batch_size && forecast.end() < end) {
            const LegId leg = forecast.end();
            Prediction& prediction = forecast.predictions.emplace_back();
            prediction.candidates.fill(no_leg);
            if (model_.format > 1 && instance_.legs[leg].cover == Cover::deadhead_only) continue;
            prediction.candidates = features_.append({.leg = leg}, batch);
            fresh.push_back(&prediction);
        }
        if (fresh.empty()) continue;
        network_.forward(batch, Pass::Mode::predict);
        read_heads(fresh);
        if (dropout_passes > 0) measure_confidence(fresh);
    }
    return forecast;
}

void Predictor::read_heads(std::span<Prediction* const> predictions) {
    const std::vector<float> chances = network_.chances();
    const float* row = chances.data();
    for (Prediction* prediction : predictions) {
        std::transform(row, row + layout_.candidates, prediction->chances.begin(), sane);
        const auto head = [&](int which) { return which < layout_.heads ? sane(row[layout_.candidates + which]) : 0; };
        prediction->layover = head(kernel::Scores::layover);
        prediction->start = head(kernel::Scores::start);
        prediction->end = head(kernel::Scores::end);
        prediction->price = head(kernel::Scores::price);
        prediction->confidence = prediction->chances[prediction->best()];
        row += layout_.count();
    }
}

void Predictor::measure_confidence(std::span<Prediction* const> predictions) {
    std::vector<double> sums(predictions.size());
    std::vector<double> squares(predictions.size());
    for (int pass = 0; pass < dropout_passes; ++pass) {
        network_.resample(pass);
        const std::vector<float> chances = network_.chances();
        for (std::size_t i = 0; i < predictions.size(); ++i) {
            const double chance = sane(chances[i * layout_.count() + predictions[i]->best()]);
            sums[i] += chance;
            squares[i] += chance * chance;
        }
    }
    for (std::size_t i = 0; i < predictions.size(); ++i) {
        const double mean = sums[i] / dropout_passes;
        predictions[i]->confidence =
            static_cast<float>(mean - std::sqrt(std::max(0.0, squares[i] / dropout_passes - mean * mean)));
    }
}

}  // namespace crewpair
