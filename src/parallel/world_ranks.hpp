#pragma once

#include "parallel/world.hpp"
#include "run/ranks.hpp"

namespace crewpair {

/// All ranks of a world, which may be this process alone. The workers must be in serve().
class WorldRanks final : public Ranks {
public:
    explicit WorldRanks(World& world) : world_(world) {}

    [[nodiscard]] int size() const override { return world_.size(); }
    [[nodiscard]] int own_cores() const override { return world_.cores_of(0); }
    [[nodiscard]] bool is_simulated() const override { return World::is_simulated(); }
    void set_patience(double seconds) override { world_.set_patience(seconds); }
    [[nodiscard]] std::unique_ptr<Workforce> employ(const Instance& instance, int threads) override;
    /// On the last rank that has a GPU, or else on the last of all. That rank prices like any other between forecasts.
    [[nodiscard]] std::unique_ptr<ServedModel> serve(const Instance& instance, const TrainedModel& model,
                                                     DeviceChoice device, double seconds_left) override;
    [[nodiscard]] std::vector<RankReport> reports() override;

private:
    World& world_;
    OneProcess master_;
};

}  // namespace crewpair
