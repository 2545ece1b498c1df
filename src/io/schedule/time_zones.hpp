#pragma once

#include <filesystem>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/text/reading.hpp"
#include "model/units.hpp"

namespace date {
class time_zone;
}

namespace crewpair {

/// The IANA zone of each airport, from an airports.csv and the system's zone files. The host's own zone plays no part.
class TimeZones {
public:
    /// What a local time may mean.
    struct Instants {
        Minutes earlier;
        Minutes later;
        /// The clocks jump over it. The two instants then read it with the offsets after and before the jump.
        bool is_skipped = false;
    };

    /// Throws InputError.
    TimeZones(std::filesystem::path file, const Reading& reading);

    [[nodiscard]] const std::filesystem::path& file() const { return file_; }
    [[nodiscard]] bool knows(const std::string& airport) const;
    // These are for airports that it knows.
    [[nodiscard]] Instants to_utc(const std::string& airport, Minutes local) const;
    [[nodiscard]] Minutes offset_at(const std::string& airport, Minutes instant) const;

private:
    std::filesystem::path file_;
    /// By the airport's name in lower case.
    std::unordered_map<std::string, const date::time_zone*> zones_;
};

}  // namespace crewpair
