#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/language/rule_section.hpp"
#include "io/schedule/fleets.hpp"
#include "io/text/reading.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// What a rules file says, by names that the schedule may lack. What it leaves out keeps its default.
struct WrittenRules {
    /// The two keys whose values are not numbers.
    static constexpr std::string_view regulation_key = "regulation";
    static constexpr std::string_view no_layovers_key = "no_layovers";

    struct Setting {
        int line = 0;
        std::string key;
        /// For a regulation it is the number of the enumerator.
        double value = 0;
        /// Null for a key that is not among parameters().
        const Parameter* parameter = nullptr;
        /// A key that must be given with this one.
        std::string_view needs = {};
        /// Those without layovers.
        std::vector<std::string> airports = {};
    };

    /// The settings that take the place of the common ones for a family.
    struct FleetSection {
        int line = 0;
        std::string name;
        std::vector<Setting> settings = {};
    };

    struct AirportSetting {
        int line = 0;
        std::string airport;
        bool is_hotel = false;
        double value = 0;
    };

    /// One way.
    struct Transfer {
        int line = 0;
        std::string from;
        std::string to;
        Minutes minutes = 0;
        Cost price = 0;
    };

    std::filesystem::path file;
    std::vector<Setting> common;
    std::vector<FleetSection> by_fleet;
    std::vector<FleetFamily> families;
    std::vector<AirportSetting> by_airport;
    decltype(ExtraRules::tables) tables;
    std::vector<TripLengthLimit> mix;
    std::vector<Transfer> transfers;
    /// They need the bases and the tables, so apply() leaves them to language::compile_rules().
    std::vector<language::WrittenRule> house_rules;

    // These hold for some fleet.
    [[nodiscard]] Minutes longest_pairing() const;
    [[nodiscard]] bool has_regulation() const;

    [[nodiscard]] bool keeps_fleets_apart() const;
    /// Throws InputError for settings that do not fit together, whatever the schedule.
    void check() const;
    /// Warns of the airports and fleets that the instance lacks. Throws InputError for a section that does not fit the
    /// choice of fleets.
    void apply(Instance& instance, const Fleets& fleets, const Reading& reading) const;
};

}  // namespace crewpair
