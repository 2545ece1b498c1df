#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "io/schedule/base_rows.hpp"
#include "model/flight.hpp"

namespace crewpair {

/// Which flights of a file make the instance. Days count from 1970, and a flight's is the local date of its departure.
struct Selection {
    int first_day = std::numeric_limits<int>::min();
    int last_day = std::numeric_limits<int>::max();
    /// Flights on so many further days are kept as optional ones, for pairings to get home on.
    int carry_out_days = 0;
    /// If there are any, the flights of all others are only for deadheads.
    std::vector<std::string> carriers;

    [[nodiscard]] bool keeps(int day) const { return day >= first_day && day - carry_out_days <= last_day; }
    /// The first and the last day of a period, which may be open, that lie within `margin` days of those that it keeps.
    /// Empty if they are more than a schedule may have.
    [[nodiscard]] std::optional<std::pair<int, int>> reach(std::optional<int> begins, std::optional<int> ends,
                                                           int margin) const;
};

/// Those outside the period, by id.
using OutsideFlights = std::unordered_map<std::string, Flight>;

/// Where something was read.
struct Place {
    const std::filesystem::path& file;
    /// Zero if it has none.
    int line = 0;

    [[noreturn]] void fail(const std::string& cause) const;
};

/// Throws InputError for what no format allows.
void check_flight(const Place& place, const Flight& flight);

/// What a reader has to say of a file, beyond its flights.
struct ReadingNotes {
    /// Whole sentences, such as on which clock the times were read.
    std::vector<std::string> remarks;
    /// Of a table: how it was read, line by line.
    std::vector<std::string> layout;
    /// It is a table under headers of its own, so what no schedule obeys may be a misreading.
    bool is_of_export = false;
    /// Counts, by what they count.
    std::map<std::string, int> deadheaded;
    std::map<std::string, int> dropped;
};

/// Collects what a reader finds, and refuses what no format allows at the row that says it. Airports whose names differ
/// only in case are one.
class InstanceBuilder {
public:
    /// An export may repeat a row. In a native folder, an id that is repeated is always an error.
    InstanceBuilder(Selection selection, bool is_export) : selection_(std::move(selection)), is_export_(is_export) {}

    [[nodiscard]] const Selection& selection() const { return selection_; }
    /// Passes over a flight outside the period, and one of an export that repeats another in everything.
    void add_flight(const Place& place, Flight flight, const std::string& carrier = "");
    /// The same for one whose id is only its number. That gets its date and origin, as in AS852-0401-ANC; and if
    /// another flight has those, its time or year.
    void add_numbered_flight(const Place& place, Flight flight, const std::string& carrier);
    [[nodiscard]] const std::vector<Flight>& flights() const { return flights_; }
    /// What to add to the message if an id is repeated.
    void advise_on_repeated_ids(std::string advice) { advice_on_ids_ = std::move(advice); }
    /// Call after the last flight.
    void add_base(const Place& place, const std::string& airport, double limit_hours, double minimum_hours = 0,
                  const std::string& fleet = "");
    /// Throws unless there is a flight to plan.
    void require_flights(const Place& place) const;
    [[nodiscard]] bool has_bases() const { return !bases_.empty(); }
    /// Also among the flights that were passed over.
    [[nodiscard]] int first_day_offered() const { return first_day_offered_; }
    /// Those that were passed over, and that a pairing could hold together with one of the period.
    [[nodiscard]] const OutsideFlights& outside_flights() const { return outside_flights_; }
    /// Where a flight that was kept begins in its file.
    [[nodiscard]] int line_of(const std::string& id) const { return place_of_id_.at(id).line; }
    /// Gives up the flights, as an instance without bases, and the rows of the bases.
    [[nodiscard]] std::pair<Instance, std::vector<BaseRow>> finish();

    ReadingNotes notes;

private:
    struct Kept {
        /// In files_.
        std::size_t file;
        int line;
        std::size_t position;
    };

    [[nodiscard]] const Flight* flight_called(const std::string& id) const;
    /// The one that a base goes by, or else the most frequent.
    [[nodiscard]] std::string spelling_of(const std::string& airport) const;
    void check_sizes(const Place& place, const Flight& flight);

    Selection selection_;
    bool is_export_;
    std::string advice_on_ids_;
    std::vector<std::filesystem::path> files_;
    std::vector<Flight> flights_;
    std::vector<std::pair<std::string, BaseRow>> bases_;
    OutsideFlights outside_flights_;
    std::unordered_map<std::string, Kept> place_of_id_;
    /// By the name in lower case: how often each spelling occurs.
    std::unordered_map<std::string, std::map<std::string, int>> airports_;
    std::unordered_set<std::string> fleets_;
    int first_day_offered_ = std::numeric_limits<int>::max();
    Minutes first_departure_ = std::numeric_limits<Minutes>::max();
    Minutes last_departure_ = std::numeric_limits<Minutes>::min();
};

}  // namespace crewpair
