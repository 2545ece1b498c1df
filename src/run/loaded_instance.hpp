#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/schedule/instance_reader.hpp"

namespace crewpair {

/// An instance, with what a run records of its reading. The library keeps one for many runs.
struct LoadedInstance {
    Instance instance;
    /// For the user, on what was understood of the schedule.
    std::vector<std::string> summary;
    /// Of its files.
    std::vector<std::pair<std::string, std::string>> checksums;

    /// Throws InputError.
    [[nodiscard]] static LoadedInstance read(const InstanceSource& source);
};

/// Where a task finds its instance.
struct InstanceChoice {
    InstanceSource source;
    /// What that source gives, if the caller has read it already.
    const LoadedInstance* loaded = nullptr;

    /// Throws InputError.
    [[nodiscard]] LoadedInstance load() const { return loaded != nullptr ? *loaded : LoadedInstance::read(source); }
};

}  // namespace crewpair
