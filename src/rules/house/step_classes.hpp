#pragma once

#include <cstdint>
#include <vector>

#include "rules/house/evaluation.hpp"

namespace crewpair {

/// Sorts the steps, as the crew of each base takes them, into the classes that something cannot tell apart. At first
/// all are of one class.
class StepClasses {
public:
    /// A step of a class, which stands for all of it.
    struct Example {
        BaseId base = 0;
        Step step;
    };

    explicit StepClasses(const Instance& instance) : steps_(2 * instance.legs.size()), bases_(instance.base_count()) {}

    [[nodiscard]] int count() const { return static_cast<int>(examples_.size()); }
    [[nodiscard]] int of(BaseId base, Step step) const { return classes_[base * base_stride_ + (step.code & mask_)]; }
    [[nodiscard]] const Example& example(int which) const { return examples_[which]; }
    [[nodiscard]] bool depends_on_base() const { return base_stride_ > 0; }

    /// Parts the steps whose values differ. Unless they are `by_base`, those of the first base hold for all. Returns
    /// the value of each class, and for each the class that it was part of. Throws std::length_error if there are too
    /// many classes.
    std::pair<Values, std::vector<int>> refine(bool by_base, const std::function<Values(BaseId)>& values_by_step);
    /// Parts the steps whose classes in `other` have different labels.
    void refine(const StepClasses& other, std::span<const int> labels);

private:
    std::size_t steps_;
    BaseId bases_;
    std::vector<std::uint16_t> classes_{0};
    std::vector<Example> examples_{{}};
    // Both are zero where they make no difference, so that `classes_` stays short.
    std::size_t base_stride_ = 0;
    std::int32_t mask_ = 0;
};

}  // namespace crewpair
