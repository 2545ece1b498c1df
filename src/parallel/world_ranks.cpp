#include "parallel/world_ranks.hpp"

#include "parallel/messages.hpp"
#include "parallel/rank_workforce.hpp"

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

/// The master's side of a model on a worker.
class RemoteModel final : public ServedModel {
public:
    RemoteModel(World& world, int rank, const ModelOrder& order) : world_(world), rank_(rank) {
        world.send(rank, Tag::model, encode(order));
        const Message answer = world.receive();
        if (answer.tag == Tag::refusal) throw DeviceError(answer.bytes);
        note_ = answer.bytes;
    }

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] const std::string& device_note() const override { return note_; }
    [[nodiscard]] Forecast forecast(LegId first, LegId end) override {
        world_.send(rank_, Tag::forecast, encode(ForecastOrder{first, end}));
        return decode<Forecast>(world_.receive().bytes);
    }

private:
    World& world_;
    int rank_;
    std::string note_;
};

}  // namespace

std::unique_ptr<Workforce> WorldRanks::employ(const Instance& instance, int threads) {
    if (size() == 1) return master_.employ(instance, threads);
    return std::make_unique<RankWorkforce>(world_, instance, threads);
}

std::unique_ptr<ServedModel> WorldRanks::serve(const Instance& instance, const TrainedModel& model, DeviceChoice device,
                                               double seconds_left) {
    const Deadline deadline(seconds_left);
    const int rank = elect_rank(world_, device);
    if (rank == 0) return master_.serve(instance, model, device, deadline.seconds_left());
    return std::make_unique<RemoteModel>(world_, rank, ModelOrder{model, device, deadline.seconds_left()});
}

std::vector<RankReport> WorldRanks::reports() {
    std::vector<RankReport> all{RankReport::of_this_rank()};
    for (std::string& answer : world_.ask_workers(Tag::report)) all.push_back(decode<RankReport>(std::move(answer)));
    return all;
}

}  // namespace crewpair
