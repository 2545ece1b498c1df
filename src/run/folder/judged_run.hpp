#pragma once

#include <filesystem>

#include "io/run/run_files.hpp"
#include "io/text/reading.hpp"

namespace crewpair {

/// The files of a run or of any plan, as judged by this instance. A run keeps its bound and history only if it was a
/// run of that very problem. Throws InputError.
[[nodiscard]] RunFiles judged_run(const Instance& instance, const std::filesystem::path& path, const Reading& reading);

}  // namespace crewpair
