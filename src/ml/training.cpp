#include "ml/training.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "decomposition/interrupt.hpp"
#include "ml/network/optimiser.hpp"
#include "ml/samples/features.hpp"

namespace crewpair {
namespace {

using Months = std::span<const SolvedMonth* const>;

constexpr int largest_batch = 128;
/// Training hides this share of the names, so that the embedding for unknown ones is learnt too; and of the samples it
/// shows this share as from another airline, with no names and no history at all.
constexpr double hidden_names = 0.03;
constexpr double strangers = 0.12;

Habits observe_habits(Months months) {
    constexpr Minutes never = 2 * minutes_per_day;
    Habits habits{never, never, 0};
    bool has_connection = false;
    for (const SolvedMonth* month : months) {
        for (const Succession& succession : month->successions) {
            habits.longest_pairing = std::max(habits.longest_pairing, succession.away);
            if (succession.next == no_leg) continue;
            has_connection = true;
            const auto& legs = month->instance.legs;
            const Minutes gap = std::max(0, legs[succession.next].departure - legs[succession.leg].arrival);
            habits.shortest_connection = std::min(habits.shortest_connection, gap);
            if (succession.rests) habits.shortest_layover = std::min(habits.shortest_layover, gap);
        }
    }
    if (!has_connection) throw std::invalid_argument("the plans hold no connection to learn from");
    return habits;
}

/// All of a model but its weights.
TrainedModel outline_model(Months months, const TrainingSettings& settings) {
    std::set<std::string> airports;
    std::set<std::string> fleets;
    TrainedModel model;
    model.hyperparameters = settings.hyperparameters;
    model.uses_aircraft = settings.uses_aircraft;
    model.uses_history = settings.uses_history;
    model.habits = observe_habits(months);
    CandidateRates rates;
    for (const SolvedMonth* month : months) {
        airports.insert(month->instance.airport_names.begin(), month->instance.airport_names.end());
        fleets.insert(month->instance.fleet_names.begin(), month->instance.fleet_names.end());
        rates.count(Traffic(month->instance, model.habits, model.uses_aircraft), month->successions);
    }
    model.airports.assign(airports.begin(), airports.end());
    model.fleets.assign(fleets.begin(), fleets.end());
    model.candidate_rates = rates.rates();
    model.last_month = remember(*months.back(), model.airports);
    return model;
}

/// The samples of all months, in a new random order in each epoch.
class SampleStream {
public:
    SampleStream(Months months, const TrainedModel& model, Random& random) : random_(random) {
        pasts_.reserve(months.size());
        for (std::size_t i = 0; i < months.size(); ++i) {
            for (const Succession& succession : months[i]->successions) samples_.emplace_back(i, &succession);
            // A sample must never see its own answer. So its history is the month before, as in use; for the first
            // month the one after; and for a lone month its own other weeks.
            const std::size_t other = i > 0 ? i - 1 : std::min<std::size_t>(1, months.size() - 1);
            constexpr int blind_days = 3;
            features_.emplace_back(months[i]->instance, model,
                                   pasts_.emplace_back(remember(*months[other], model.airports)), blind_days);
        }
    }

    [[nodiscard]] int size() const { return static_cast<int>(samples_.size()); }

    const Batch& next(int count) {
        batch_.names.clear();
        batch_.numbers.clear();
        batch_.targets.clear();
        for (; count > 0; --count, position_ = (position_ + 1) % samples_.size()) {
            if (position_ == 0) random_.shuffle(samples_);
            const std::size_t first_name = batch_.names.size();
            const bool is_stranger = random_.chance(strangers);
            features_[samples_[position_].first].append(*samples_[position_].second, batch_, is_stranger);
            hide_names(std::span(batch_.names).subspan(first_name), is_stranger ? 1 : hidden_names);
        }
        return batch_;
    }

private:
    void hide_names(std::span<std::int32_t> names, double share) {
        for (std::size_t kind = 0; kind < Batch::names_per_candidate; ++kind) {
            if (!random_.chance(share)) continue;
            for (std::size_t i = kind; i < names.size(); i += Batch::names_per_candidate)
                names[i] = Features::unknown_name;
        }
    }

    Random& random_;
    std::vector<std::vector<PastConnection>> pasts_;
    std::vector<Features> features_;
    std::vector<std::pair<std::size_t, const Succession*>> samples_;
    std::size_t position_ = 0;
    Batch batch_;
};

/// Four, or more for a small set, which would otherwise get too few steps.
int default_epochs(int samples) {
    return std::clamp(100'000 / samples, 4, 20);
}

}  // namespace

TrainedModel train(Backend& backend, Months months, const TrainingSettings& settings, const TrainingReport& report) {
    const Stopwatch watch;
    TrainedModel model = outline_model(months, settings);
    Random random(settings.seed);
    SampleStream samples(months, model, random);
    // cuDNN normalises no batch of one.
    const int batch = std::clamp(samples.size(), 2, largest_batch);
    NeuralNetwork network(backend, architecture_of(model), batch, random.next());
    Optimiser optimiser(backend, model.hyperparameters.optimiser, network.weights());

    const double steps = std::ceil(1.0 * (settings.epochs > 0 ? settings.epochs : default_epochs(samples.size())) *
                                   samples.size() / batch);
    constexpr double warm_up_steps = 20;
    double loss = 0;
    double done = 0;
    for (double step = 1; done < 1; ++step) {
        network.forward(samples.next(batch), Pass::Mode::train, random.next());
        network.backward();
        optimiser.step(model.hyperparameters.learning_rate * std::min(1 - done, step / warm_up_steps));
        loss += (network.loss() - loss) / std::min(step, 100.0);
        done = std::min(1.0, std::max(step / steps, watch.seconds() / settings.seconds));
        report(done, loss);
    }
    model.weights = network.save();
    return model;
}

}  // namespace crewpair
