#include "api/translation.hpp"
#include "run/learning/leg_predictions.hpp"
#include "run/learning/model_training.hpp"
#include "run/options/solve_options.hpp"
#include "run/options/source_options.hpp"
#include "run/verifying.hpp"

namespace crewpair::api {
namespace {

struct ReadOptions {
    InstanceSource source;

    void declare(OptionTable& table) { declare_instance(table, source); }
};

template <class Options>
std::vector<OptionHelp> list_declared() {
    OptionTable table(to_warn({}));
    Options options;
    options.declare(table);
    std::vector<OptionHelp> list;
    for (const OptionTable::Option& option : table.options())
        list.push_back({option.name, option.placeholder, option.help});
    return list;
}

}  // namespace

std::vector<OptionHelp> list_options(OptionsOf function) {
    switch (function) {
        case OptionsOf::read:
            return list_declared<ReadOptions>();
        case OptionsOf::solve:
            return list_declared<SolveOptions>();
        case OptionsOf::verify:
            return list_declared<VerifyOptions>();
        case OptionsOf::train:
            return list_declared<TrainOptions>();
        case OptionsOf::predict:
            return list_declared<PredictOptions>();
    }
    throw Error("no such function takes options");
}

}  // namespace crewpair::api
