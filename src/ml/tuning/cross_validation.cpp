#include "ml/tuning/cross_validation.hpp"

#include "ml/evaluation.hpp"
#include "ml/predictor.hpp"
#include "platform/interrupt.hpp"

namespace crewpair {

Trial cross_validate(Backend& backend, const Study& study, const Hyperparameters& hyperparameters,
                     const std::function<void()>& poll) {
    const Stopwatch watch;
    TrainingSettings settings = study.training;
    settings.hyperparameters = hyperparameters;
    double score = 0;
    for (int fold = 1; fold <= study.folds; ++fold) {
        const SolvedMonth& held_out = study.months[study.months.size() - fold];
        std::vector<const SolvedMonth*> others;
        for (const SolvedMonth& month : study.months) {
            if (&month != &held_out) others.push_back(&month);
        }
        const TrainedModel model = train(backend, others, settings, [&](double /*done*/, double /*loss*/) { poll(); });
        Predictor predictor(backend, model, held_out.instance);
        predictor.dropout_passes = 0;
        predictor.carry_on = [&](double /*done*/) {
            poll();
            return true;
        };
        Evaluation evaluation;
        evaluation.add_network(held_out, forecast_for(held_out, predictor), 0);
        score += 1.0 * evaluation.right / std::max(evaluation.connections, 1) / study.folds;
    }
    return {hyperparameters, score, watch.seconds()};
}

}  // namespace crewpair
