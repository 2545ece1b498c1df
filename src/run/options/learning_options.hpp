#pragma once

#include <limits>
#include <string>

#include "ml/network/device.hpp"
#include "ml/training.hpp"
#include "run/options/option_table.hpp"

// Options that several of the predictor's commands share.
namespace crewpair {

struct DeviceOptions {
    std::string name = "auto";
    int threads = 0;

    void declare(OptionTable& table);
    void declare_threads(OptionTable& table);
    [[nodiscard]] DeviceChoice choice() const;
    /// Throws InputError.
    [[nodiscard]] Device open() const;
};

/// Which legs of a solved month are samples.
struct DayOptions {
    int first_day = 1;
    int last_day = std::numeric_limits<int>::max();

    void declare(OptionTable& table);
};

struct TrainingOptions {
    TrainingSettings given;
    bool no_aircraft = false;
    bool no_history = false;

    void declare(OptionTable& table);
    [[nodiscard]] TrainingSettings settings() const;
};

void declare_abstention(OptionTable& table, double& percent);

}  // namespace crewpair
