#pragma once

#include <string>
#include <vector>

#include "cli/source_options.hpp"
#include "ml/network/device.hpp"
#include "ml/training.hpp"

// Options that several of the predictor's commands share.
namespace crewpair {

struct DeviceOptions {
    std::string name = "auto";
    int threads = 0;

    void declare(CommandLine& line);
    void declare_threads(CommandLine& line);
    [[nodiscard]] DeviceChoice choice() const;
    /// Says on standard error which device it is. Throws InputError.
    [[nodiscard]] Device open() const;
};

struct MonthOptions {
    std::vector<std::pair<std::string, std::string>> months;
    /// For every month, but for its path.
    InstanceSource source;
    int first_day = 1;
    int last_day = std::numeric_limits<int>::max();

    void declare(CommandLine& line);
    /// Throws InputError, also for a month that gives no sample.
    [[nodiscard]] std::vector<SolvedMonth> read() const;
};

struct TrainingOptions {
    TrainingSettings given;
    bool no_aircraft = false;
    bool no_history = false;

    void declare(CommandLine& line);
    [[nodiscard]] TrainingSettings settings() const;
};

void declare_abstention(CommandLine& line, double& percent);

}  // namespace crewpair
