#include "run/learning/local_model.hpp"

#include "platform/time_sheet.hpp"

namespace crewpair {

LocalModel::LocalModel(TrainedModel model, DeviceChoice choice, int threads, const Instance& instance,
                       std::function<bool()> interrupt)
    : model_(std::move(model)), device_(open_device(choice, threads)), predictor_(*device_.backend, model_, instance) {
    predictor_.carry_on = [must_stop = std::move(interrupt)](double /*done*/) { return !must_stop(); };
}

Forecast LocalModel::forecast(LegId first, LegId end) {
    const Booking booking(Activity::prediction);
    return predictor_.forecast(first, end);
}

}  // namespace crewpair
