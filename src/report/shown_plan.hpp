#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/run/run_files.hpp"
#include "io/text/tagged_json.hpp"

namespace crewpair {

/// A plan as its files tell it, without its instance. The report and the pairing book are made from it.
struct ShownPlan {
    struct Flight {
        std::string id;
        std::string origin;
        std::string destination;
        Minutes departure = 0;
        Minutes arrival = 0;
        /// From one.
        int duty = 0;
        bool operated = true;
    };
    struct Trip {
        std::string name;
        std::string base;
        std::vector<Flight> flights = {};
    };

    std::vector<Trip> trips;
    /// The content of details.json. It is null if there is none, or if it is of another plan.
    nlohmann::ordered_json details;

    /// Throws InputError.
    explicit ShownPlan(const RunFiles& run);
};

}  // namespace crewpair
