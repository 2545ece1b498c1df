#include "run/solve/solve_inputs.hpp"

#include <algorithm>

#include "io/run/cluster_table.hpp"
#include "io/text/read_log.hpp"
#include "ml/simple_rules.hpp"
#include "run/options/tuning_file.hpp"
#include "storage/model_file.hpp"
#include "storage/snapshot_file.hpp"

namespace crewpair {

SolveInputs SolveInputs::read(const SolveOptions& options) {
    LoadedInstance loaded = options.instance.load();
    const ReadLog log;
    SolveInputs inputs{{std::move(loaded.instance), options.commitments.read(options.instance.source.reading)},
                       std::move(loaded.summary),
                       std::move(loaded.checksums)};
    if (options.tuning) inputs.tuning = read_tuning(*options.tuning);
    if (const auto& table = options.cluster_table)
        inputs.chains = read_cluster_table(*table, inputs.open, options.instance.source.reading);
    if (options.method.clusters == "plan") inputs.chains = chains_in(inputs.given.initial, inputs.open);
    if (options.model) inputs.model = read_model(*options.model);
    if (const MethodSettings& method = options.method; std::ranges::count(simple_rule_names, method.clusters) > 0)
        inputs.chains =
            chains_by_rule(method.clusters, inputs.open, inputs.model.value_or(TrainedModel()), method.seed);
    if (const auto& run = options.warm_start) {
        std::error_code unreadable;
        inputs.precedent =
            read_precedent(std::filesystem::is_directory(*run, unreadable) ? *run / "snapshot.h5" : *run);
    }
    for (const auto& file : log.checksums()) {
        if (std::ranges::count(inputs.checksums, file) == 0) inputs.checksums.push_back(file);
    }
    return inputs;
}

}  // namespace crewpair
