#include "run/folder/plan_copies.hpp"

#include <algorithm>
#include <array>

#include "io/run/plan_file.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/text_file.hpp"

namespace crewpair {
namespace {

/// Each with the name of its copy. They are constant if the options are.
auto plan_flags(auto& source, auto& options) {
    return std::array{std::pair{&options.initial, "pairings.initial.csv"},
                      std::pair{&options.lock, "pairings.lock.csv"},
                      std::pair{&source.carry_in, "pairings.carry-in.csv"}};
}

bool flag_names(const std::optional<std::filesystem::path>& flag, const std::filesystem::path& file) {
    std::error_code missing;
    return flag && std::filesystem::equivalent(plan_file_at(*flag), file, missing);
}

}  // namespace

void keep_plan_copies(const std::filesystem::path& folder, const InstanceSource& source,
                      const CommitmentOptions& options, bool afresh) {
    const auto flags = plan_flags(source, options);
    for (const auto& [flag, name] : flags) {
        const std::filesystem::path copy = folder / name;
        if (flag_names(*flag, folder / "pairings.csv")) {
            replace_files({{copy, read_bytes(folder / "pairings.csv")}});
        } else if (afresh &&
                   std::ranges::none_of(flags, [&](const auto& other) { return flag_names(*other.first, copy); })) {
            std::filesystem::remove(copy);
        }
    }
}

void turn_to_plan_copies(const std::filesystem::path& folder, InstanceChoice& instance, CommitmentOptions& options) {
    const auto carry_in = instance.source.carry_in;
    for (const auto& [flag, name] : plan_flags(instance.source, options)) {
        std::error_code missing;
        // A run that was stopped before its first plan has none.
        const bool names_own_plan = flag_names(*flag, folder / "pairings.csv") ||
                                    (*flag && std::filesystem::equivalent(**flag, folder, missing));
        if (names_own_plan && std::filesystem::exists(folder / name, missing)) *flag = folder / name;
    }
    if (instance.source.carry_in != carry_in) instance.loaded = nullptr;
}

}  // namespace crewpair
