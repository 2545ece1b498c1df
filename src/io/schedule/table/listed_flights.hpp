#pragma once

#include <deque>

#include "io/schedule/instance_builder.hpp"

namespace crewpair {

/// A flight as a row lists it, which need not be a leg of its own.
struct ListedFlight {
    Flight flight;
    int line = 0;
    /// Without the airline's code if the table has it apart. Empty if there is none.
    std::string number = {};
    /// The airline that sells it, and the one that flies it. They are empty if the table does not say.
    std::string marketed_by = {};
    std::string operated_by = {};
    bool is_code_share = false;
    bool has_stops = false;
    bool is_dropped = false;
};

/// Drops the rows that list another's movement again: code shares, and through flights beside their legs. Throws
/// InputError if a flight with stops lacks its legs, or if many movements stand under several airlines and nothing says
/// which one flies.
void drop_second_listings(std::deque<ListedFlight>& flights, const std::filesystem::path& file,
                          const std::string& stops_header, InstanceBuilder& builder);

}  // namespace crewpair
