#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "model/instance.hpp"
#include "platform/random.hpp"

namespace crewpair {

/// By header, and then by leg or by airport.
using TextColumns = std::map<std::string, std::vector<std::string>>;

/// Replaces the instance's house rules by the [rule] sections of `text`, as the reader would but without asking pricing
/// whether it can take them. Returns the warnings. Throws InputError.
std::vector<std::string> set_house_rules(Instance& instance, std::string_view text,
                                         const TextColumns& flight_columns = {},
                                         const TextColumns& airport_columns = {});

/// Sets one to three random rules, whose constants bind on the tiny instances of truth.hpp. Returns their text.
std::string add_random_house_rules(Instance& instance, Random& random);

}  // namespace crewpair
