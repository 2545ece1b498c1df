#pragma once

#include "io/schedule/instance_reader.hpp"
#include "run/options/option_table.hpp"

namespace crewpair {

/// --encoding, --columns and the other answers to what files leave open. Warnings go to those of the table.
void declare_reading(OptionTable& table, Reading& reading);

/// The options that say which flights and bases an instance has.
void declare_selection(OptionTable& table, InstanceSource& source);

/// The options for its rules and limits.
void declare_terms(OptionTable& table, InstanceSource& source);

/// All of them.
void declare_instance(OptionTable& table, InstanceSource& source);

}  // namespace crewpair
