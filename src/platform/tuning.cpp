#include "platform/tuning.hpp"

#include <algorithm>

namespace crewpair {
namespace {

/// Groups enrol before main, in any order.
std::vector<TuningConstant>& enrolled_constants() {
    static std::vector<TuningConstant> constants;
    return constants;
}

void set_constant(TuningConstant& constant, double value) {
    if (constant.value == value) return;
    constant.value = value;
    constant.store(value);
}

}  // namespace

void tuning_detail::add_group(std::string_view group, std::string_view names, std::vector<TuningConstant> constants) {
    for (TuningConstant& constant : constants) {
        names.remove_prefix(names.find_first_not_of(", "));
        constant.group = group;
        constant.name = names.substr(0, names.find(','));
        names.remove_prefix(constant.name.size());
    }
    std::vector<TuningConstant>& all = enrolled_constants();
    all.insert(std::ranges::upper_bound(all, group, {}, &TuningConstant::group), constants.begin(), constants.end());
}

const std::vector<TuningConstant>& tuning_constants() {
    return enrolled_constants();
}

Tuning current_tuning() {
    Tuning tuning;
    for (const TuningConstant& constant : tuning_constants()) {
        if (constant.value != constant.usual) tuning[constant.key()] = constant.value;
    }
    return tuning;
}

TuningScope::TuningScope(const Tuning& tuning) {
    for (TuningConstant& constant : enrolled_constants()) {
        before_.push_back(constant.value);
        const auto given = tuning.find(constant.key());
        set_constant(constant, given == tuning.end() ? constant.usual : given->second);
    }
}

TuningScope::~TuningScope() {
    for (std::size_t index = 0; index < before_.size(); ++index)
        set_constant(enrolled_constants()[index], before_[index]);
}

}  // namespace crewpair
