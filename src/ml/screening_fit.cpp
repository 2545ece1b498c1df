#include "ml/screening_fit.hpp"

#include <deque>

#include "ml/samples/screening.hpp"

namespace crewpair {
namespace {

constexpr int most_steps = 100'000;
constexpr int most_epochs = 4;
constexpr double share_without_history = 0.15;
constexpr std::array candidate_counts{20, 32, 48, most_candidates};
constexpr double wanted_recall = 0.995;

struct ScreenedLesson {
    ScreenedLesson(const Lesson& lesson, const TrainedModel& model)
        : traffic(lesson.month->instance, model),
          history(traffic.instance, lesson.past, model.airports, Lesson::blind_days),
          precedents(traffic.instance, model.habits, history) {}

    Traffic traffic;
    History history;
    PrecedentTable precedents;
    Screening screening{traffic, history, precedents};
};

}  // namespace

void fit_screening(const std::vector<Lesson>& lessons, TrainedModel& model, Random& random) {
    std::deque<ScreenedLesson> screened;
    int samples = 0;
    for (const Lesson& lesson : lessons) {
        screened.emplace_back(lesson, model);
        samples += static_cast<int>(lesson.month->successions.size());
    }
    model.screening_weights.assign(Screening::weight_count, 0);
    std::vector<float> squares(Screening::weight_count);
    Screening::Choices choices;
    std::vector<int> ranks;
    const int last = static_cast<int>(lessons.size()) - 1;
    const int steps = std::min(most_steps, most_epochs * samples);
    for (int step = 0; step < steps; ++step) {
        const int lesson = random.chance(share_without_history) ? last : random.between(0, last - 1);
        const std::vector<Succession>& all = lessons[lesson].month->successions;
        const Succession& truth = all[random.between(0, static_cast<int>(all.size()) - 1)];
        screened[lesson].screening.weigh(truth.leg, model.screening_weights, choices);
        const auto rank = Screening::learn(choices, truth.next, model.screening_weights, squares);
        if (rank && lesson != last && 2 * step > steps) ranks.push_back(*rank);
    }
    for (const int count : candidate_counts) {
        model.candidates = count;
        const auto held = std::ranges::count_if(ranks, [count](int rank) { return rank < count; });
        if (static_cast<double>(held) >= wanted_recall * static_cast<double>(ranks.size())) return;
    }
}

}  // namespace crewpair
