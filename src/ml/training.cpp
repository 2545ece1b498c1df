#include "ml/training.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>

#include "ml/network/optimiser.hpp"
#include "ml/samples/features.hpp"
#include "ml/samples/prices.hpp"
#include "ml/screening_fit.hpp"
#include "platform/interrupt.hpp"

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
            const Minutes block = month->instance.legs[succession.leg].duration();
            habits.longest_pairing = std::max(habits.longest_pairing, succession.away_before + block);
            habits.longest_duty = std::max(habits.longest_duty, succession.duty_before + block);
            habits.most_duty_legs = std::max(habits.most_duty_legs, succession.legs_so_far);
            if (succession.next == no_leg) continue;
            has_connection = true;
            const auto& legs = month->instance.legs;
            const Minutes gap = std::max<Minutes>(0, legs[succession.next].departure - legs[succession.leg].arrival);
            habits.shortest_connection = std::min(habits.shortest_connection, gap);
            if (succession.rests) habits.shortest_layover = std::min(habits.shortest_layover, gap);
        }
    }
    if (!has_connection) throw std::invalid_argument("the plans hold no connection to learn from");
    return habits;
}

/// All of a model that needs no descent.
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
        rates.count(Traffic(month->instance, model), month->successions);
    }
    model.airports.assign(airports.begin(), airports.end());
    model.fleets.assign(fleets.begin(), fleets.end());
    model.candidate_rates = rates.rates();
    model.prices = fit_price_scale(months);
    model.base_prices.resize(model.airports.size());
    for (const SolvedMonth* month : months) {
        const std::vector<std::int32_t> positions = positions_in(model.airports, month->instance.airport_names);
        for (std::size_t base = 0; base < month->base_prices.size(); ++base)
            model.base_prices[positions[month->instance.bases[base].airport]] = month->base_prices[base];
    }
    model.last_month = remember(*months.back(), model);
    return model;
}

/// The samples of each month with a history, and then those of the last without one. A sample must never see its own
/// answer. So its history is the month before, as in use; for the first month the one after; and for a lone month its
/// own other weeks.
std::vector<Lesson> plan_lessons(Months months, const TrainedModel& model) {
    std::vector<Lesson> lessons;
    for (std::size_t i = 0; i < months.size(); ++i) {
        const std::size_t other = i > 0 ? i - 1 : std::min<std::size_t>(1, months.size() - 1);
        lessons.push_back(
            {months[i], model.uses_history ? remember(*months[other], model) : std::vector<PastConnection>()});
    }
    lessons.push_back({months.back(), {}});
    return lessons;
}

/// The samples of all lessons, in a new random order in each epoch.
class SampleStream {
public:
    SampleStream(const std::vector<Lesson>& lessons, const TrainedModel& model, Random& random)
        : lessons_(lessons), prices_(model.prices), random_(random) {
        for (std::size_t i = 0; i < lessons.size(); ++i) {
            features_.emplace_back(lessons[i].month->instance, model, lessons[i].past, Lesson::blind_days);
            if (i + 1 == lessons.size()) break;
            for (const Succession& succession : lessons[i].month->successions) samples_.emplace_back(i, &succession);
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
            auto [lesson, truth] = samples_[position_];
            if (is_stranger) {
                lesson = lessons_.size() - 1;
                const std::vector<Succession>& all = lessons_.back().month->successions;
                truth = &all[random_.between(0, static_cast<int>(all.size()) - 1)];
            }
            features_[lesson].append(*truth, batch_);
            if (const auto price = price_score(*lessons_[lesson].month, prices_, truth->leg)) {
                batch_.targets.back().price = *price;
                batch_.targets.back().price_weight = 1;
            }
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

    const std::vector<Lesson>& lessons_;
    PriceScale prices_;
    Random& random_;
    std::deque<Features> features_;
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
    const std::vector<Lesson> lessons = plan_lessons(months, model);
    fit_screening(lessons, model, random);
    SampleStream samples(lessons, model, random);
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
