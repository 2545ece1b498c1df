#pragma once

#include <filesystem>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/schedule/time_zone.hpp"
#include "io/text/csv.hpp"
#include "model/instance.hpp"

namespace crewpair {

/// In degrees north and east, as far as they are known.
struct Site {
    std::optional<double> latitude;
    std::optional<double> longitude;
};

/// An airports.csv, or a public list of airports: the zone of each, and its longitude. A row is read only when it is
/// asked for, so a run does not mind what the others hold, nor a column that it does not need.
class AirportTable {
public:
    /// Without `reads_zones` no airport has a zone. Throws InputError.
    AirportTable(const std::filesystem::path& file, const Reading& reading, bool reads_zones = true);

    [[nodiscard]] const std::filesystem::path& file() const { return table_.file(); }
    [[nodiscard]] const CsvTable& table() const { return table_; }
    /// For each row of one of these airports, by its line: the position of that airport.
    [[nodiscard]] std::unordered_multimap<int, int> rows_of(const std::vector<std::string>& airports) const;
    /// It has a column neither of zones nor of longitudes: it is there for house rules, or has a misspelt header.
    [[nodiscard]] bool has_only_further_columns() const {
        return !table_.find_column("time_zone") && !table_.find_column("longitude");
    }
    /// Whether some cell of the first row names a zone.
    [[nodiscard]] bool seems_to_hold_zones() const;
    [[nodiscard]] bool has_row(const std::string& airport) const;
    /// Null if it has none. Throws InputError if its zone is unknown, or if its rows disagree.
    [[nodiscard]] const TimeZone* zone_of(const std::string& airport) const;

    /// Gives each airport that has a zone the clock of that zone.
    void set_clocks(Instance& instance) const;
    /// In degrees east, for each of these airports. Throws InputError if one lacks it.
    [[nodiscard]] std::vector<double> longitudes(const std::vector<std::string>& airports) const;
    [[nodiscard]] std::vector<Site> sites(const std::vector<std::string>& airports) const;
    /// A message for each that has a cell which `sites` passes over.
    [[nodiscard]] std::vector<std::string> unreadable_longitudes(const std::vector<std::string>& airports) const;
    /// An airports.csv with what can be read of these airports, and `further` columns in their order.
    [[nodiscard]] std::string excerpt(const std::vector<std::string>& airports, std::vector<CsvColumn> further) const;

private:
    /// In any letter case. Empty if it has none.
    [[nodiscard]] std::span<const CsvRow> rows_for(const std::string& airport) const;
    /// NaN if there is none. Unless it `is_strict`, so is a cell that cannot be read.
    [[nodiscard]] double longitude_of(const std::string& airport, bool is_strict) const;

    CsvTable table_;
    std::optional<std::size_t> zone_column_;
    /// By a code in lower case.
    std::unordered_map<std::string, std::vector<CsvRow>> rows_;
    /// Those that have been asked for, by the name as it was asked.
    mutable std::unordered_map<std::string, std::optional<TimeZone>> zones_;
};

/// The first few of them, for a message.
[[nodiscard]] std::string some_airports(std::vector<std::string> airports);

}  // namespace crewpair
