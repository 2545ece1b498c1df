#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "io/text/reading.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// What an INI file says of rules and costs. What it leaves out keeps its default.
class RulesFile {
public:
    RulesFile() = default;
    /// Throws InputError, with all the faults of the file.
    RulesFile(std::filesystem::path file, const Reading& reading);

    [[nodiscard]] Minutes longest_pairing() const { return rules_.max_pairing_span; }
    /// Warns of airports that the instance lacks.
    void apply(Instance& instance, const Reading& reading) const;

private:
    struct Line;

    struct AirportSetting {
        int line;
        std::string airport;
        bool is_hotel;
        double value;
    };

    void read_section(const Line& line, std::string_view name);
    void read_setting(const Line& line, const std::string& key, std::string_view value);
    void read_table_row(const Line& line, std::string_view time, std::string_view values);
    void check_together() const;

    std::filesystem::path file_;
    Rules rules_;
    Costs costs_;
    ExtraRules extra_;
    std::vector<AirportSetting> by_airport_;
    std::string section_;
    std::map<std::string, int> line_of_key_;
};

}  // namespace crewpair
