#pragma once

#include <filesystem>

#include "io/schedule/native_folder.hpp"

namespace crewpair {

/// Writes a native folder, unless that would replace a schedule unasked, and says what it holds.
void write_schedule(const std::filesystem::path& folder, NativeSchedule schedule, bool overwrite);

}  // namespace crewpair
