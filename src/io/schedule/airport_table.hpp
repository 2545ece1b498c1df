#pragma once

#include <filesystem>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/text/csv.hpp"
#include "model/instance.hpp"

namespace date {
class time_zone;
}

namespace crewpair {

/// An airports.csv: the IANA zone of each airport, by the system's zone files, and its longitude. The host's own zone
/// plays no part. Longitudes are read only on request, so a run that needs none does not mind what that column holds.
class AirportTable {
public:
    /// What a local time may mean.
    struct Instants {
        Minutes earlier;
        Minutes later;
        /// The clocks jump over it. The two instants then read it with the offsets after and before the jump.
        bool is_skipped = false;
    };

    /// Without `reads_zones` no airport has a zone. Throws InputError.
    AirportTable(const std::filesystem::path& file, const Reading& reading, bool reads_zones = true);

    [[nodiscard]] const std::filesystem::path& file() const { return table_.file(); }
    [[nodiscard]] const CsvTable& table() const { return table_; }
    /// For each row of one of these airports, by its line: the position of that airport.
    [[nodiscard]] std::unordered_map<int, AirportId> rows_of(const std::vector<std::string>& airports) const;
    /// It has a column neither of zones nor of longitudes: it is there for house rules, or has a misspelt header.
    [[nodiscard]] bool has_only_further_columns() const {
        return !table_.find_column("time_zone") && !table_.find_column("longitude");
    }
    [[nodiscard]] bool has_zone(const std::string& airport) const;
    // These two are for airports that have a zone.
    [[nodiscard]] Instants to_utc(const std::string& airport, Minutes local) const;
    [[nodiscard]] Minutes offset_at(const std::string& airport, Minutes instant) const;

    /// Gives each airport that has a zone the clock of that zone.
    void set_clocks(Instance& instance) const;
    /// In degrees east, for each of these airports. Throws InputError if one lacks it.
    [[nodiscard]] std::vector<double> longitudes(const std::vector<std::string>& airports) const;
    /// An airports.csv with what can be read of these airports, and `further` columns in their order.
    [[nodiscard]] std::string excerpt(const std::vector<std::string>& airports, std::vector<CsvColumn> further) const;

private:
    void read_zones();
    /// NaN where there is none. Unless it `is_strict`, so is a cell that cannot be read.
    [[nodiscard]] std::vector<double> read_longitudes(const std::vector<std::string>& airports, bool is_strict) const;

    CsvTable table_;
    /// By the airport's name in lower case.
    std::unordered_map<std::string, const date::time_zone*> zones_;
};

/// The first few of them, for a message.
[[nodiscard]] std::string some_airports(std::vector<std::string> airports);

}  // namespace crewpair
