#pragma once

#include <optional>
#include <string>

namespace crewpair {

/// Call it first. A standard stream that is closed would give its number to the next file that is opened, and what is
/// printed would land in that file. Afterwards, using such a stream fails.
void plug_closed_standard_streams();

/// What is printed from now on is thrown away.
void discard_standard_output();

/// Flushes standard output. Returns the cause, if any of what was ever printed there is lost.
[[nodiscard]] std::optional<std::string> loss_of_standard_output();

}  // namespace crewpair
