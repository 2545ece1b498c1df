#pragma once

#include <optional>

#include "io/schedule/airport_table.hpp"
#include "io/text/date_column.hpp"
#include "model/flight.hpp"

namespace crewpair {

/// Turns the date and time columns of a flight table into instants. The table and the zones must outlive it.
class FlightTimes {
public:
    /// `zones` is null if there is no airports.csv. Throws InputError if columns are missing.
    FlightTimes(const CsvTable& table, const Reading& reading, const AirportTable* zones);

    /// Sets the times and offsets of a flight whose airports are set. Throws InputError.
    void read(const CsvRow& row, Flight& flight);

private:
    struct Columns {
        std::optional<std::size_t> date;
        std::optional<std::size_t> time;
    };

    /// A time on some clock.
    struct Clock {
        /// Since 1970 if the cell has a `day`, and else since some midnight.
        Minutes time = 0;
        std::optional<int> day;
        bool has_day_shift = false;
        std::optional<Minutes> offset;
    };

    [[nodiscard]] std::vector<std::size_t> date_columns() const;
    [[nodiscard]] std::optional<int> day_in_parts(const CsvRow& row);
    [[nodiscard]] Clock read_clock(const CsvRow& row, const Columns& columns, std::optional<int> day);
    /// At a clock change it takes the reading that equals `hint`, if one does.
    [[nodiscard]] Minutes to_instant(const CsvRow& row, const Clock& clock, const std::string& airport,
                                     std::optional<Minutes> hint);
    [[nodiscard]] AirportTable::Instants readings_of(const Clock& clock, const std::string& airport) const;
    [[nodiscard]] Minutes offset_at(const Clock& clock, const std::string& airport, Minutes instant) const;
    void date_arrival(const Clock& leaves, Clock& arrives, const Flight& flight) const;
    void check_clock(const CsvRow& row, const Clock& clock, const std::string& airport);

    const CsvTable& table_;
    const AirportTable* zones_;
    std::optional<bool> later_at_clock_change_;
    Columns departure_;
    Columns arrival_;
    std::optional<std::size_t> duration_;
    /// Year, month and day, if the date is in three columns.
    std::vector<std::size_t> date_parts_;
    DateColumns dates_;
    std::optional<bool> times_have_offsets_;
};

}  // namespace crewpair
