#pragma once

#include "cli/source_options.hpp"
#include "io/run/run_files.hpp"

namespace crewpair {

/// For the commands that take a run's folder, or any plan with --instance.
class PlanSource {
public:
    explicit PlanSource(CommandLine& line);

    [[nodiscard]] const Reading& reading() const { return source_.reading; }
    /// After parsing. With an instance the plan is judged anew, and a run keeps its bound and history only if it was a
    /// run of that very problem. Throws InputError.
    [[nodiscard]] RunFiles read(const std::filesystem::path& path);

private:
    const CommandLine& line_;
    InstanceSource source_;
    std::optional<Instance> instance_;
};

}  // namespace crewpair
