#pragma once

#include <string>

#include "io/run/run_files.hpp"

namespace crewpair {

/// One HTML page on a run, which needs no other file and no network. Throws InputError.
[[nodiscard]] std::string format_report(const RunFiles& run);

}  // namespace crewpair
