#pragma once

#include <filesystem>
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
    /// If there are any, the flights of all others may only be ridden.
    std::vector<std::string> carriers;

    [[nodiscard]] bool keeps(int day) const { return day >= first_day && day - carry_out_days <= last_day; }
};

/// What carry-in needs of a flight outside the period.
struct OutsideFlight {
    std::string fleet;
    Minutes arrival = 0;
};

/// By id.
using OutsideFlights = std::unordered_map<std::string, OutsideFlight>;

/// Where something was read.
struct Place {
    const std::filesystem::path& file;
    /// Zero if it has none.
    int line = 0;

    [[noreturn]] void fail(const std::string& cause) const;
};

/// Collects what a reader finds, and refuses what no format allows at the row that says it. Airports whose names differ
/// only in case are one.
class InstanceBuilder {
public:
    explicit InstanceBuilder(Selection selection) : selection_(std::move(selection)) {}

    [[nodiscard]] const Selection& selection() const { return selection_; }
    /// Passes over a flight outside the period.
    void add_flight(const Place& place, Flight flight, const std::string& carrier = "");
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
    [[nodiscard]] int line_of(const std::string& id) const { return place_of_id_.at(id).second; }
    /// Gives up the flights, as an instance without bases, and the rows of the bases.
    [[nodiscard]] std::pair<Instance, std::vector<BaseRow>> finish();

private:
    void check_sizes(const Place& place, const Flight& flight);

    Selection selection_;
    std::vector<Flight> flights_;
    std::vector<std::pair<std::string, BaseRow>> bases_;
    OutsideFlights outside_flights_;
    /// The name of the file, and the line.
    std::unordered_map<std::string, std::pair<std::string, int>> place_of_id_;
    /// The first spelling of each, by its name in lower case.
    std::unordered_map<std::string, std::string> airports_;
    std::unordered_set<std::string> fleets_;
    int first_day_offered_ = std::numeric_limits<int>::max();
    Minutes first_departure_ = std::numeric_limits<Minutes>::max();
    Minutes last_departure_ = std::numeric_limits<Minutes>::min();
};

/// The id of a flight whose number alone is not one, such as AS852-0401-ANC.
[[nodiscard]] std::string dated_id(const std::string& number, const Flight& flight);

}  // namespace crewpair
