#include "api/translation.hpp"
#include "api/turn.hpp"
#include "run/learning/leg_predictions.hpp"
#include "run/learning/model_training.hpp"
#include "run/learning/month_reader.hpp"

namespace crewpair::api {
namespace {

NetworkListener listener_for(const Turn& turn, std::string& device) {
    return {[&device](const std::string& note) { device = note; },
            [&turn](double /*done*/, const std::string& /*detail*/) { turn.throw_if_stopped(); }};
}

OptionWords words_with(const CallSettings& settings, const char* name, const std::filesystem::path& file) {
    require_whole_path(file);
    OptionWords words = to_words(settings.options);
    words.try_emplace(name, std::vector{file.string()});
    return words;
}

}  // namespace

TrainingOutcome train(const std::vector<PlannedMonth>& months, const std::filesystem::path& out,
                      const CallSettings& settings) {
    if (months.empty()) throw Error("a training needs at least one month");
    return with_public_errors([&] {
        OptionTable table(to_warn(settings.on_warning));
        TrainOptions options;
        options.declare(table);
        table.assign(words_with(settings, "out", out));
        std::vector<SolvedMonth> solved;
        for (const auto& [problem, plan] : months) {
            require_whole_path(plan);
            const InstanceChoice month = problem.data_->choice(table.warn());
            solved.push_back(read_solved_month(month.load().instance, plan, month.source.reading, options.days));
        }
        const Turn turn(settings.stop);
        std::string device;
        const FinishedTraining finished = train_model(solved, options, listener_for(turn, device));
        return TrainingOutcome{finished.legs, finished.loss, device};
    });
}

std::vector<LegForecast> Problem::predict(const std::filesystem::path& model, const CallSettings& settings) const {
    return with_public_errors([&] {
        OptionTable table(to_warn(settings.on_warning));
        PredictOptions options;
        options.instance = data_->choice(table.warn());
        options.declare(table);
        table.assign(words_with(settings, "model", model));
        const Turn turn(settings.stop);
        std::string device;
        std::vector<LegForecast> forecasts;
        for (const LegPrediction& row : predict_legs(options, listener_for(turn, device))) {
            forecasts.push_back({row.leg, row.next_leg, row.probability, row.confidence, row.abstains, row.layover,
                                 row.start, row.assigned_leg, row.price});
        }
        return forecasts;
    });
}

}  // namespace crewpair::api
