#pragma once

#include <optional>
#include <unordered_map>

#include "io/schedule/airport_table.hpp"
#include "io/schedule/table/clock_evidence.hpp"
#include "io/schedule/table/layout.hpp"
#include "io/schedule/table/named_clock.hpp"
#include "io/schedule/table/partial_dates.hpp"
#include "io/text/date_column.hpp"
#include "model/flight.hpp"

namespace crewpair {

/// Turns the date and time columns of a flight table into instants. The table, the layout and the zones must outlive
/// it.
class FlightTimes {
public:
    /// `zones` is null if there is no airports.csv.
    FlightTimes(const CsvTable& table, const Layout& layout, const Selection& selection, const AirportTable* zones);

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
        /// Its parts, and what tells its clock.
        std::optional<std::size_t> minute;
        std::optional<std::size_t> am_pm;
        std::optional<std::size_t> offset;
        std::optional<std::size_t> offset_minutes;
        std::optional<std::size_t> in_utc;
        /// By the user, a title or the header.
        std::optional<TimeBasis> basis;
        bool has_date_on_other_clock = false;
    };

    /// A time on some clock.
    struct Clock {
        /// Since 1970 if the cell has a `day`, and else since some midnight.
        Minutes time = 0;
        std::optional<int> day;
        bool has_day_shift = false;
        /// With neither of these, it is the airport's own.
        std::optional<Minutes> offset;
        const TimeZone* zone = nullptr;
        /// The airport's, if the time is on another.
        NamedClock local = {};

        [[nodiscard]] bool is_bare() const { return !offset && zone == nullptr; }
    };

    [[nodiscard]] Columns find_columns(LegEnd end) const;
    /// Zero if the cell has none that can be read.
    [[nodiscard]] Minutes block_time(const CsvRow& row) const;
    [[nodiscard]] std::vector<std::size_t> date_columns() const;
    [[nodiscard]] std::optional<int> day_in_parts(const CsvRow& row);
    [[nodiscard]] int day_in_cell(const CsvRow& row, std::size_t column);
    [[nodiscard]] int complete(const CsvRow& row, const WrittenTime::Date& date);
    /// Null for an empty text. Throws InputError if it names none.
    [[nodiscard]] const NamedClock* clock_called(const CsvRow& row, std::string_view text);
    [[nodiscard]] Clock read_clock(const CsvRow& row, const Columns& columns, std::optional<int> day,
                                   const std::string& airport);
    void move_to_date(const CsvRow& row, const std::string& airport, bool is_in_utc, Clock& clock) const;
    void apply_mark(const CsvRow& row, const NamedClock& mark, const std::string& airport, Clock& clock);
    void apply_columns(const CsvRow& row, const Columns& columns, const std::string& airport, Clock& clock);
    [[nodiscard]] const TimeZone* zone_of(const std::string& airport) const {
        return zones_ == nullptr ? nullptr : zones_->zone_of(airport);
    }
    [[nodiscard]] Minutes offset_between(const Clock& local, const WrittenTime& in_utc, const CsvRow& row);
    /// At a clock change it takes the reading that equals `hint`, if one does.
    [[nodiscard]] Minutes to_instant(const CsvRow& row, const Clock& clock, const std::string& airport,
                                     std::optional<Minutes> hint);
    [[nodiscard]] TimeZone::Instants readings_of(const Clock& clock, const std::string& airport) const;
    [[nodiscard]] Minutes offset_at(const Clock& clock, const std::string& airport, Minutes instant) const;
    void date_arrival(const Clock& leaves, Clock& arrives, const Flight& flight) const;
    void check_clock(const CsvRow& row, const Clock& clock, const std::string& airport);

    const CsvTable& table_;
    const Layout& layout_;
    const AirportTable* zones_;
    const Reading& reading_;
    Columns departure_;
    Columns arrival_;
    std::optional<std::size_t> duration_;
    std::optional<std::size_t> year_ = layout_.find("year");
    std::optional<std::size_t> month_ = layout_.find("month");
    std::optional<std::size_t> day_ = layout_.find("day");
    std::optional<std::size_t> day_shift_ = layout_.find("departure_day_shift");
    DateColumns dates_;
    PartialDates partial_dates_;
    /// That of --times, if it names a zone or an offset.
    std::optional<NamedClock> fixed_;
    std::unordered_map<std::string, NamedClock> named_clocks_;
    /// A month of flights has few dates.
    std::unordered_map<std::string, int> days_of_cells_;
    /// Of the row that is being read.
    int departure_day_ = 0;
    bool has_warned_of_offsets_ = false;
    std::optional<bool> times_have_offsets_;
    bool has_bare_times_ = false;
    ClockEvidence evidence_;
};

}  // namespace crewpair
