#include <fmt/format.h>

#include <algorithm>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/month_options.hpp"
#include "cli/step_progress.hpp"
#include "ml/evaluation.hpp"
#include "ml/predictor.hpp"
#include "storage/model_file.hpp"

namespace crewpair {
namespace {

struct Figure {
    const char* key;
    const char* label;
    int part;
    int whole;

    [[nodiscard]] double share() const { return whole == 0 ? 0 : 1.0 * part / whole; }
};

std::vector<Figure> figures_of(const Evaluation& counts) {
    const int all = counts.connections;
    const int best_rule = std::max({counts.first_departure_right, counts.same_aircraft_right, counts.last_month_right});
    return {{"candidate_recall", "next leg among the candidates", counts.among_candidates, all},
            {"next_leg_accuracy", "next leg", counts.right, all},
            {"accuracy_with_abstention", "next leg, where it answers", counts.answered_right, counts.answered},
            {"assigned_accuracy", "next leg, where one is assigned", counts.assigned_right, counts.assigned},
            {"abstained", "abstentions", all - counts.answered, all},
            {"first_departure_accuracy", "rule: first legal departure", counts.first_departure_right, all},
            {"same_aircraft_accuracy", "rule: same aircraft", counts.same_aircraft_right, all},
            {"last_month_accuracy", "rule: as in the last month", counts.last_month_right, all},
            {"baseline_accuracy", "the best of these rules", best_rule, all},
            {"error_reduction", "errors saved against it", counts.right - best_rule, all - best_rule},
            {"layover_accuracy", "layover", counts.layovers_right, counts.legs},
            {"start_accuracy", "start of a pairing", counts.starts_right, counts.legs}};
}

void print_figures(const Evaluation& counts, bool as_json) {
    if (as_json) fmt::print("{{\n");
    for (const Figure& figure : figures_of(counts)) {
        if (as_json) {
            fmt::print("  \"{}\": {:.6f},\n", figure.key, figure.share());
        } else {
            fmt::print("{:<32}{:>7.2f}%  ({} of {})\n", figure.label, 100 * figure.share(), figure.part, figure.whole);
        }
    }
    if (as_json) fmt::print("  \"legs\": {},\n  \"connections\": {}\n}}\n", counts.legs, counts.connections);
}

}  // namespace

int run_evaluate(const Invocation& invocation) {
    MonthOptions month_options;
    DayOptions days;
    DeviceOptions device_options;
    std::filesystem::path model_file;
    double abstain_percent = default_abstention;
    bool as_json = false;
    CommandLine line("evaluate --model MODEL.h5 --month INSTANCE PLAN [OPTIONS]");
    line.required("model", "FILE", model_file, "what train wrote");
    month_options.declare(line);
    days.declare(line);
    declare_abstention(line, abstain_percent);
    device_options.declare(line);
    device_options.declare_threads(line);
    line.flag("json", as_json, "print JSON");
    if (!line.parse(invocation.arguments)) return exit_code::success;

    const TrainedModel model = read_model(model_file);
    const std::vector<SolvedMonth> months = month_options.read(days);
    const Device device = device_options.open();
    name_device(device.note);
    Evaluation counts;
    for (const SolvedMonth& month : months) {
        Predictor predictor(*device.backend, model, month.instance);
        StepProgress progress("predicting");
        predictor.carry_on = [&](double done) {
            progress.update(done);
            return true;
        };
        counts.add_network(month, forecast_for(month, predictor), abstain_percent);
        counts.add_simple_rules(month, model);
    }
    print_figures(counts, as_json);
    return exit_code::success;
}

}  // namespace crewpair
