#pragma once

#include <memory>
#include <string>
#include <vector>

#include "method_parts/workforce.hpp"
#include "ml/forecast.hpp"
#include "ml/network/device.hpp"
#include "ml/trained_model.hpp"
#include "platform/time_sheet.hpp"

namespace crewpair {

/// What a rank says of itself.
struct RankReport {
    std::string host;
    double peak_megabytes = 0;
    TimeSheet seconds{};
    int threads = 1;

    [[nodiscard]] static RankReport of_this_rank();
};

/// A model on the device of some rank.
class ServedModel : public Forecaster {
public:
    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual const std::string& device_note() const = 0;
};

/// The processes that a run may use, as its master sees them. Nothing above this knows of MPI.
class Ranks {
public:
    virtual ~Ranks() = default;

    [[nodiscard]] virtual int size() const = 0;
    /// How many threads the master can keep busy.
    [[nodiscard]] virtual int own_cores() const = 0;
    [[nodiscard]] virtual bool is_simulated() const = 0;
    /// The ranks give up on one another after so long without a sign of life.
    virtual void set_patience(double seconds) = 0;
    /// Each worker takes so many threads; for zero, one a core. The instance must outlive the workforce.
    [[nodiscard]] virtual std::unique_ptr<Workforce> employ(const Instance& instance, int threads) = 0;
    /// After employ(), with the same instance. Forecasts end early once `seconds_left` have passed. Throws DeviceError.
    [[nodiscard]] virtual std::unique_ptr<ServedModel> serve(const Instance& instance, const TrainedModel& model,
                                                             DeviceChoice device, double seconds_left) = 0;
    /// Between batches of work. By rank.
    [[nodiscard]] virtual std::vector<RankReport> reports() = 0;
};

/// The calling thread and its helpers, for one run.
class OneProcess final : public Ranks {
public:
    [[nodiscard]] int size() const override { return 1; }
    [[nodiscard]] int own_cores() const override;
    [[nodiscard]] bool is_simulated() const override { return false; }
    void set_patience(double /*seconds*/) override {}
    [[nodiscard]] std::unique_ptr<Workforce> employ(const Instance& instance, int threads) override;
    [[nodiscard]] std::unique_ptr<ServedModel> serve(const Instance& instance, const TrainedModel& model,
                                                     DeviceChoice device, double seconds_left) override;
    [[nodiscard]] std::vector<RankReport> reports() override;

private:
    TimeSheet before_ = Booking::so_far();
};

}  // namespace crewpair
