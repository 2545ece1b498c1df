#pragma once

#include <memory>
#include <optional>
#include <string>

#include "model/airport_clock.hpp"

namespace crewpair {

/// An IANA zone, by the system's zone files. The host's own zone plays no part.
class TimeZone {
public:
    /// What a local time may mean.
    struct Instants {
        Minutes earlier;
        Minutes later;
        /// The clocks jump over it. The two instants then read it with the offsets after and before the jump.
        bool is_skipped = false;
    };

    /// In any letter case, and also by a former name such as Asia/Calcutta.
    [[nodiscard]] static std::optional<TimeZone> named(const std::string& name);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] Instants to_utc(Minutes local) const;
    [[nodiscard]] Minutes offset_at(Minutes instant) const;
    /// Such as EST.
    [[nodiscard]] std::string abbreviation_at(Minutes instant) const;
    /// It holds from `begin` to `end`.
    [[nodiscard]] AirportClock clock(Minutes begin, Minutes end) const;

private:
    struct Transitions;

    std::string name_;
    std::shared_ptr<const Transitions> transitions_;
};

}  // namespace crewpair
