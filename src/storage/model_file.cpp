#include "storage/model_file.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/atomic_file.hpp"
#include "ml/network/cpu/cpu_backend.hpp"
#include "ml/samples/features.hpp"
#include "storage/hdf5_file.hpp"

namespace crewpair {
namespace {

const FileFormat model_format{"crewpair model", 1};

constexpr std::array past_columns{std::pair{"last_month/origin", &PastConnection::origin},
                                  std::pair{"last_month/via", &PastConnection::via},
                                  std::pair{"last_month/destination", &PastConnection::destination},
                                  std::pair{"last_month/departure", &PastConnection::departure},
                                  std::pair{"last_month/started", &PastConnection::started},
                                  std::pair{"last_month/gap", &PastConnection::gap}};

constexpr std::array habit_values{std::pair{"habits/shortest_connection", &Habits::shortest_connection},
                                  std::pair{"habits/shortest_layover", &Habits::shortest_layover},
                                  std::pair{"habits/longest_pairing", &Habits::longest_pairing}};

std::string path_of(const Hyperparameter& hyperparameter) {
    return "hyperparameters/" + std::string(hyperparameter.name);
}

}  // namespace

void write_model(const std::filesystem::path& file, const TrainedModel& model) {
    Hdf5File content(model_format);
    for (const Hyperparameter& entry : hyperparameter_table()) {
        content.put_one(path_of(entry), entry.get(model.hyperparameters));
    }
    content.put_one<std::uint8_t>("uses_aircraft", model.uses_aircraft ? 1 : 0);
    content.put_one<std::uint8_t>("uses_history", model.uses_history ? 1 : 0);
    content.put("airports", model.airports);
    content.put("fleets", model.fleets);
    for (const auto& [path, member] : habit_values) content.put_one(path, model.habits.*member);
    content.put("candidate_rates", model.candidate_rates);
    for (const auto& [path, member] : past_columns) content.put_column<std::int32_t>(path, model.last_month, member);
    for (const auto& [name, values] : model.weights) content.put("weights/" + name, values);
    replace_files({{file, content.bytes()}});
}

TrainedModel read_model(const std::filesystem::path& file) {
    const Hdf5File content = Hdf5File::read(file, model_format);
    TrainedModel model;
    for (const Hyperparameter& entry : hyperparameter_table()) {
        const auto value = content.get_one<double>(path_of(entry));
        content.require(value >= entry.least && value <= entry.most, path_of(entry));
        entry.set(model.hyperparameters, value);
    }
    model.uses_aircraft = content.get_one<std::uint8_t>("uses_aircraft") != 0;
    model.uses_history = content.get_one<std::uint8_t>("uses_history") != 0;
    model.airports = content.get<std::string>("airports");
    model.fleets = content.get<std::string>("fleets");
    for (const auto& [path, member] : habit_values) {
        model.habits.*member = content.get_one<Minutes>(path);
        content.require(model.habits.*member >= 0 && model.habits.*member < 1000 * minutes_per_day, path);
    }
    model.candidate_rates = content.get<float>("candidate_rates", departure_classes);
    content.require(
        std::all_of(model.candidate_rates.begin(), model.candidate_rates.end(), [](float r) { return r > 0; }),
        "candidate_rates");
    for (const auto& [path, member] : past_columns) content.get_column<std::int32_t>(path, model.last_month, member);
    for (const std::string& name : content.list("weights")) model.weights[name] = content.get<float>("weights/" + name);
    try {
        const auto backend = make_cpu_backend();
        NeuralNetwork(*backend, architecture_of(model), 1, 0).load(model.weights);
    } catch (const std::invalid_argument& error) {
        throw DamagedFile(file, error.what());
    }
    return model;
}

}  // namespace crewpair
