#pragma once

#include "io/run/run_files.hpp"
#include "run/options/source_options.hpp"

namespace crewpair {

/// For the commands that take a run's folder, or any plan with --instance.
class PlanSource {
public:
    explicit PlanSource(OptionTable& table);

    [[nodiscard]] const Reading& reading() const { return source_.reading; }
    /// After parsing. Nothing without --instance. Throws InputError.
    [[nodiscard]] std::optional<InstanceSource> instance() const;
    /// After parsing. With an instance the plan is judged anew. Throws InputError.
    [[nodiscard]] RunFiles read(const std::filesystem::path& path);

private:
    const OptionTable& table_;
    InstanceSource source_;
    std::optional<Instance> instance_;
};

}  // namespace crewpair
