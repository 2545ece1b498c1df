#pragma once

#include "parallel/world.hpp"
#include "run/ranks.hpp"

namespace crewpair {

/// All ranks of a world, which may be this process alone. The workers must be in serve().
class WorldRanks final : public Ranks {
public:
    explicit WorldRanks(World& world) : world_(world) {}

    [[nodiscard]] bool is_simulated() const override { return World::is_simulated(); }
    void set_patience(double seconds) override { world_.set_patience(seconds); }
    [[nodiscard]] Cores hire(const Instance& instance, int threads) override;

private:
    World& world_;
    std::unique_ptr<Carrier> carrier_;
};

}  // namespace crewpair
