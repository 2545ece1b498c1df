#include "cli/trial_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/csv.hpp"

namespace crewpair {

std::string format_trials(const std::vector<Trial>& trials) {
    std::string text = "accuracy,seconds";
    for (const Hyperparameter& entry : hyperparameter_table()) text += fmt::format(",{}", entry.name);
    for (const Trial& trial : trials) {
        text += fmt::format("\n{},{:.1f}", trial.score, trial.seconds);
        for (const Hyperparameter& entry : hyperparameter_table())
            text += fmt::format(",{}", entry.text(trial.hyperparameters));
    }
    return text + "\n";
}

std::vector<Trial> read_trials(const std::filesystem::path& file) {
    const CsvTable table(file);
    std::vector<Trial> trials;
    table.for_each_row([&](const CsvRow& row) {
        Trial trial{{}, table.amount(row, table.column("accuracy")), table.amount(row, table.column("seconds"))};
        for (const Hyperparameter& entry : hyperparameter_table()) {
            const std::size_t column = table.column(entry.name);
            const auto* const kind = std::find(optimiser_names.begin(), optimiser_names.end(), row.cells[column]);
            const double value =
                entry.is_choice() ? static_cast<double>(kind - optimiser_names.begin()) : table.amount(row, column);
            if (value < entry.least || value > entry.most) {
                table.fail(row, fmt::format("'{}' is no value for {}", row.cells[column], entry.name));
            }
            entry.set(trial.hyperparameters, value);
        }
        trials.push_back(trial);
    });
    return trials;
}

std::string as_options(const Hyperparameters& hyperparameters) {
    std::string text;
    for (const Hyperparameter& entry : hyperparameter_table()) {
        text += fmt::format("{}--{} {}", text.empty() ? "" : " ", entry.name, entry.text(hyperparameters));
    }
    return text;
}

}  // namespace crewpair
