#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/reading.hpp"
#include "io/text/weekdays.hpp"
#include "model/units.hpp"

namespace crewpair {

/// A flight leg record (type 3) of IATA's SSIM, chapter 7.
struct SsimLeg {
    /// A code share is another airline's flight, under this one's number.
    enum class Service : std::uint8_t { flight, code_share, surface, road_freight };

    int line = 0;
    std::string carrier;
    /// The carrier, the number and any suffix, as in XX41A.
    std::string flight;
    /// What tells the itineraries of a flight apart, and the leg's place in its own.
    std::string itinerary;
    int sequence = 1;
    /// The period of operation, in days since 1970. The end is empty if neither the record nor its carrier has one.
    int first_day = 0;
    std::optional<int> last_day;
    /// Whether the first or the last day is the carrier's, as the record's own is open.
    bool begins_openly = false;
    bool ends_openly = false;
    Weekdays weekdays = 0;
    int every_weeks = 1;
    std::string origin;
    std::string destination;
    /// In UTC, from the midnight that begins the day of operation on the file's clock.
    Minutes departure = 0;
    Minutes arrival = 0;
    Minutes departure_offset = 0;
    Minutes arrival_offset = 0;
    /// Days from the departure of the flight's first leg to this one's.
    int days_after_origin = 0;
    std::string aircraft_type;
    Service service = Service::flight;
    /// The airline whose pilots fly it. Empty if it is another than `carrier`, and the record does not say which.
    std::string crewed_by;
    /// The aircraft's next flight, if the record names it, and the whole days that it waits for it.
    std::string onward_flight;
    int onward_wait_days = 0;
};

/// Whether a type of "aircraft" is a train, a bus or a boat.
[[nodiscard]] bool is_surface_vehicle(std::string_view type);

[[nodiscard]] bool is_ssim(std::string_view content);

/// Throws InputError, with all the faults of the file. Warns if it seems to be cut short.
[[nodiscard]] std::vector<SsimLeg> parse_ssim(const std::filesystem::path& file, std::string_view content,
                                              const Reading& reading);

}  // namespace crewpair
