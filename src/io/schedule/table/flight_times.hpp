#pragma once

#include <optional>

#include "io/schedule/airport_table.hpp"
#include "io/schedule/table/clock_evidence.hpp"
#include "io/text/date_column.hpp"
#include "model/flight.hpp"

namespace crewpair {

/// Turns the date and time columns of a flight table into instants. The table, the reading and the zones must outlive
/// it.
class FlightTimes {
public:
    /// `zones` is null if there is no airports.csv. The table must have a departure, and an arrival or a duration.
    FlightTimes(const CsvTable& table, const Reading& reading, const AirportTable* zones);

    /// The column of the departure's or the arrival's time.
    [[nodiscard]] static std::optional<std::size_t> time_column(const CsvTable& table, const std::string& side);

    /// Sets the times and offsets of a flight whose airports are set. A timetable gives the `day` of its departure.
    /// Throws InputError.
    void read(const CsvRow& row, std::optional<int> day, Flight& flight);
    /// Call it after the last row. Throws InputError if the block times show that the clock was mistaken.
    void check_against_block_times() const { evidence_.judge(table_, reading_, zones_ != nullptr); }
    /// On which clock the times were read, for the user.
    [[nodiscard]] std::string description() const;
    /// Whether the times had no offsets of their own, so that their clock rests on an assumption.
    [[nodiscard]] bool has_assumed_clock() const { return has_bare_times_ && !reading_.time_basis; }

private:
    struct Columns {
        std::optional<std::size_t> date;
        std::optional<std::size_t> time;
        /// By the user, or by the header.
        std::optional<TimeBasis> basis = {};
    };

    /// A time on some clock.
    struct Clock {
        /// Since 1970 if the cell has a `day`, and else since some midnight.
        Minutes time = 0;
        std::optional<int> day;
        bool has_day_shift = false;
        std::optional<Minutes> offset;
    };

    [[nodiscard]] Columns find_columns(const std::string& side) const;
    /// Zero if the cell has none that can be read.
    [[nodiscard]] Minutes block_time(const CsvRow& row) const;
    [[nodiscard]] std::vector<std::size_t> date_columns() const;
    [[nodiscard]] std::optional<int> day_in_parts(const CsvRow& row);
    [[nodiscard]] Clock read_clock(const CsvRow& row, const Columns& columns, std::optional<int> day);
    /// At a clock change it takes the reading that equals `hint`, if one does.
    [[nodiscard]] Minutes to_instant(const CsvRow& row, const Clock& clock, const std::string& airport,
                                     std::optional<Minutes> hint);
    [[nodiscard]] TimeZone::Instants readings_of(const Clock& clock, const std::string& airport) const;
    [[nodiscard]] Minutes offset_at(const Clock& clock, const std::string& airport, Minutes instant) const;
    void date_arrival(const Clock& leaves, Clock& arrives, const Flight& flight) const;
    void check_clock(const CsvRow& row, const Clock& clock, const std::string& airport);

    const CsvTable& table_;
    const AirportTable* zones_;
    const Reading& reading_;
    Columns departure_;
    Columns arrival_;
    std::optional<std::size_t> duration_;
    /// Year, month and day, if the date is in three columns.
    std::vector<std::size_t> date_parts_;
    DateColumns dates_;
    std::optional<bool> times_have_offsets_;
    bool has_bare_times_ = false;
    bool is_timetable_ = false;
    ClockEvidence evidence_;
};

}  // namespace crewpair
