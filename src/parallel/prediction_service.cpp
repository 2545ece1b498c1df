#include "parallel/prediction_service.hpp"

#include "parallel/messages.hpp"
#include "platform/threads.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {
namespace {

int elect_rank(World& world, DeviceChoice choice) {
    if (choice == DeviceChoice::cpu) return world.size() - 1;
    const std::vector<std::string> answers = world.ask_workers(Tag::gpu_query);
    for (int worker = world.size() - 1; worker > 0; --worker) {
        if (decode<bool>(answers[worker - 1])) return worker;
    }
    return sees_gpu() ? 0 : world.size() - 1;
}

}  // namespace

LocalModel::LocalModel(TrainedModel model, DeviceChoice choice, int threads, const Instance& instance,
                       std::function<bool()> interrupt)
    : model_(std::move(model)), device_(open_device(choice, threads)), predictor_(*device_.backend, model_, instance) {
    predictor_.carry_on = [must_stop = std::move(interrupt)](double /*done*/) { return !must_stop(); };
}

Forecast LocalModel::forecast(LegId first, LegId end) {
    const Booking booking(Activity::prediction);
    return predictor_.forecast(first, end);
}

PredictionService::PredictionService(World& world, const Instance& instance, TrainedModel model, DeviceChoice choice,
                                     double seconds_left)
    : world_(world), deadline_(seconds_left), rank_(elect_rank(world, choice)) {
    if (rank_ == 0) {
        local_ = std::make_unique<LocalModel>(std::move(model), choice, thread_count(), instance,
                                              [this] { return deadline_.passed(); });
        note_ = local_->device_note();
        return;
    }
    world.send(rank_, Tag::model, encode(ModelOrder{std::move(model), choice, deadline_.seconds_left()}));
    const Message answer = world.receive();
    if (answer.tag == Tag::refusal) throw DeviceError(answer.bytes);
    note_ = answer.bytes;
}

Forecast PredictionService::forecast(LegId first, LegId end) {
    if (local_) return local_->forecast(first, end);
    world_.send(rank_, Tag::forecast, encode(ForecastOrder{first, end}));
    return decode<Forecast>(world_.receive().bytes);
}

}  // namespace crewpair
