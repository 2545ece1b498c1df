#pragma once

#include "cli/command_line.hpp"
#include "io/schedule/instance_reader.hpp"

namespace crewpair {

/// --encoding, --columns and the other answers to what files leave open. Warnings go to standard error.
void declare_reading(CommandLine& line, Reading& reading);

/// The options that say which flights and bases an instance has.
void declare_selection(CommandLine& line, InstanceSource& source);

/// INSTANCE, and those.
void declare_schedule(CommandLine& line, InstanceSource& source);

/// The options for its rules and limits.
void declare_terms(CommandLine& line, InstanceSource& source);

/// INSTANCE, and all of them.
void declare_instance(CommandLine& line, InstanceSource& source);

/// Writes a native folder, unless that would replace a schedule unasked, and says what it holds.
void write_schedule(const std::filesystem::path& folder, NativeSchedule schedule, bool overwrite);

}  // namespace crewpair
