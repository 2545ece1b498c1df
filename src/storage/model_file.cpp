#include "storage/model_file.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/atomic_file.hpp"
#include "ml/network/cpu/cpu_backend.hpp"
#include "ml/samples/features.hpp"
#include "storage/hdf5_file.hpp"

namespace crewpair {
namespace {

const FileFormat model_format{"crewpair model", 2};

constexpr std::tuple past_columns{std::pair{"last_month/origin", &PastConnection::origin},
                                  std::pair{"last_month/via", &PastConnection::via},
                                  std::pair{"last_month/destination", &PastConnection::destination},
                                  std::pair{"last_month/departure", &PastConnection::departure},
                                  std::pair{"last_month/started", &PastConnection::started},
                                  std::pair{"last_month/gap", &PastConnection::gap}};

constexpr std::array habit_values{std::pair{"habits/shortest_connection", &Habits::shortest_connection},
                                  std::pair{"habits/shortest_layover", &Habits::shortest_layover},
                                  std::pair{"habits/longest_pairing", &Habits::longest_pairing}};

// Since format 2.
constexpr std::tuple later_past_columns{std::pair{"last_month/base", &PastConnection::base},
                                        std::pair{"last_month/away_before", &PastConnection::away_before},
                                        std::pair{"last_month/duty_before", &PastConnection::duty_before},
                                        std::pair{"last_month/away_after", &PastConnection::away_after},
                                        std::pair{"last_month/duty_after", &PastConnection::duty_after}};
constexpr std::tuple later_habit_values{std::pair{"habits/longest_duty", &Habits::longest_duty},
                                        std::pair{"habits/most_duty_legs", &Habits::most_duty_legs}};
constexpr std::array price_values{std::pair{"prices/unit", &PriceScale::unit},
                                  std::pair{"prices/per_minute", &PriceScale::per_minute},
                                  std::pair{"prices/pay_per_hour", &PriceScale::pay_per_hour}};

void for_each_entry(const auto& table, const auto& visit) {
    std::apply([&](const auto&... entry) { (visit(entry.first, entry.second), ...); }, table);
}

void put_later_parts(const TrainedModel& model, Hdf5File& content) {
    content.put_one<std::int32_t>("candidates", model.candidates);
    content.put("screening_weights", model.screening_weights);
    for_each_entry(later_habit_values,
                   [&](const char* path, auto member) { content.put_one(path, model.habits.*member); });
    for (const auto& [path, member] : price_values) content.put_one(path, model.prices.*member);
    content.put("prices/bases", model.base_prices);
    for_each_entry(later_past_columns, [&](const char* path, auto member) {
        content.put_column<std::int32_t>(path, model.last_month, member);
    });
    content.put_column<float>("last_month/price", model.last_month, &PastConnection::price);
}

void get_later_parts(const Hdf5File& content, TrainedModel& model) {
    const auto is_finite = [](double value) { return std::isfinite(value); };
    model.candidates = content.get_one<std::int32_t>("candidates");
    content.require(model.candidates > 1 && model.candidates <= most_candidates, "candidates");
    model.screening_weights = content.get<float>("screening_weights", Screening::weight_count);
    content.require(std::ranges::all_of(model.screening_weights, is_finite), "screening_weights");
    for_each_entry(later_habit_values,
                   [&](const char* path, auto member) { model.habits.*member = content.get_one<std::int32_t>(path); });
    for (const auto& [path, member] : price_values)
        content.require(is_finite(model.prices.*member = content.get_one<double>(path)), path);
    model.base_prices = content.get<double>("prices/bases", model.airports.size());
    content.require(std::ranges::all_of(model.base_prices, is_finite), "prices/bases");
    for_each_entry(later_past_columns, [&](const char* path, auto member) {
        content.get_column<std::int32_t>(path, model.last_month, member);
    });
    content.get_column<float>("last_month/price", model.last_month, &PastConnection::price);
}

std::string path_of(const Hyperparameter& hyperparameter) {
    return "hyperparameters/" + std::string(hyperparameter.name);
}

}  // namespace

void write_model(const std::filesystem::path& file, const TrainedModel& model) {
    Hdf5File content({model_format.name, model.format});
    if (model.format > 1) put_later_parts(model, content);
    for (const Hyperparameter& entry : hyperparameter_table()) {
        content.put_one(path_of(entry), entry.get(model.hyperparameters));
    }
    content.put_one<std::uint8_t>("uses_aircraft", model.uses_aircraft ? 1 : 0);
    content.put_one<std::uint8_t>("uses_history", model.uses_history ? 1 : 0);
    content.put("airports", model.airports);
    content.put("fleets", model.fleets);
    for (const auto& [path, member] : habit_values) content.put_one(path, model.habits.*member);
    content.put("candidate_rates", model.candidate_rates);
    for_each_entry(past_columns, [&](const char* path, auto member) {
        content.put_column<std::int32_t>(path, model.last_month, member);
    });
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
    for_each_entry(past_columns, [&](const char* path, auto member) {
        content.get_column<std::int32_t>(path, model.last_month, member);
    });
    model.format = content.version();
    if (model.format > 1) get_later_parts(content, model);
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
