#include "rules/house/step_classes.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>

namespace crewpair {

std::pair<Values, std::vector<int>> StepClasses::refine(bool by_base,
                                                        const std::function<Values(BaseId)>& values_by_step) {
    const BaseId bases = by_base || depends_on_base() ? bases_ : BaseId(1);
    std::vector<std::uint16_t> refined(bases * steps_);
    std::vector<std::map<double, std::uint16_t>> parts(examples_.size());
    std::vector<Example> examples;
    Values value_of_class;
    std::vector<int> parents;
    Values values;
    for (BaseId base = 0; base < bases && !refined.empty(); ++base) {
        if (base == 0 || by_base) values = values_by_step(base);
        for (Step step; step.code < std::ssize(values); ++step.code) {
            const int parent = of(base, step);
            const auto [part, is_new] = parts[parent].try_emplace(values[step.code], examples.size());
            refined[base * steps_ + step.code] = part->second;
            if (!is_new) continue;
            if (examples.size() == std::numeric_limits<std::uint16_t>::max())
                throw std::length_error("it tells too many kinds of legs apart");
            examples.push_back({base, step});
            value_of_class.push_back(values[step.code]);
            parents.push_back(parent);
        }
    }
    if (examples.empty()) return {{0}, {0}};
    examples_ = std::move(examples);
    if (count() > 1) {
        classes_ = std::move(refined);
        base_stride_ = bases > 1 ? steps_ : 0;
        mask_ = ~0;
    }
    return {std::move(value_of_class), std::move(parents)};
}

void StepClasses::refine(const StepClasses& other, std::span<const int> labels) {
    if (std::equal(labels.begin() + 1, labels.end(), labels.begin())) return;
    refine(other.depends_on_base(), [&](BaseId base) {
        Values values(steps_);
        for (Step step; step.code < std::ssize(values); ++step.code) values[step.code] = labels[other.of(base, step)];
        return values;
    });
}

}  // namespace crewpair
