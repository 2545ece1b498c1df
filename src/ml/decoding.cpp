#include "ml/decoding.hpp"

#include <algorithm>

#include "ml/samples/crew_flow.hpp"

namespace crewpair {
namespace {

CrewFlow flow_of(const Instance& instance, const Forecast& forecast) {
    CrewFlow flow;
    for (const Prediction& prediction : forecast.predictions) {
        for (int i = 0; i < most_candidates && prediction.candidates[i] != no_leg; ++i) {
            const LegId next = prediction.candidates[i];
            const bool is_contested = forecast.holds(next) && instance.legs[next].cover != Cover::deadhead_only;
            flow.links.push_back(
                {is_contested ? next - forecast.first : -1, (1 - prediction.end) * prediction.chances[i]});
        }
        flow.add_leg(prediction.start, prediction.end);
    }
    return flow;
}

/// Follows the assigned links in order of time. Where a duty passes the habits, its least likely link is barred.
/// Returns whether there was one.
bool bar_long_duties(const Instance& instance, const Habits& habits, LegId first, const std::vector<int>& chosen,
                     CrewFlow& flow) {
    struct Duty {
        Minutes start = 0;
        int legs = 0;
        CrewFlow::Link* weakest = nullptr;
    };
    std::vector<Duty> duties(flow.size());
    bool has_barred = false;
    for (int index = 0; index < flow.size(); ++index) {
        const Leg& leg = instance.legs[first + index];
        Duty duty = duties[index].legs > 0 ? duties[index] : Duty{leg.departure, 1};
        if (chosen[index] < 0) continue;
        CrewFlow::Link& link = flow.after(index)[chosen[index]];
        if (link.to < 0) continue;
        const Leg& next = instance.legs[first + link.to];
        if (next.departure - leg.arrival >= habits.shortest_layover) continue;
        if (duty.weakest == nullptr || link.chance < duty.weakest->chance) duty.weakest = &link;
        if (++duty.legs <= habits.most_duty_legs && next.arrival - duty.start <= habits.longest_duty) {
            duties[link.to] = duty;
        } else {
            duty.weakest->chance = 0;
            has_barred = true;
        }
    }
    return has_barred;
}

}  // namespace

void decode_forecast(const Instance& instance, const Habits& habits, Forecast& forecast) {
    CrewFlow flow = flow_of(instance, forecast);
    flow.balance();
    for (int leg = 0; leg < flow.size(); ++leg) {
        Prediction& prediction = forecast.predictions[leg];
        const float doubt = prediction.chances[prediction.best()] - prediction.confidence;
        constexpr float least_going_on = 1e-6F;
        const float goes_on = std::max(1 - flow.ends[leg], least_going_on);
        std::ranges::transform(flow.after(leg), prediction.chances.begin(),
                               [&](CrewFlow::Link link) { return std::min(1.0F, link.chance / goes_on); });
        prediction.confidence = -doubt;
    }
    // A barred link is never assigned again, so this ends.
    std::vector<int> chosen = flow.assign();
    while (bar_long_duties(instance, habits, forecast.first, chosen, flow)) chosen = flow.assign();
    for (int leg = 0; leg < flow.size(); ++leg) {
        Prediction& prediction = forecast.predictions[leg];
        prediction.assigned = chosen[leg];
        prediction.confidence = std::clamp(prediction.confidence + prediction.chances[prediction.best()], 0.0F, 1.0F);
    }
}

}  // namespace crewpair
