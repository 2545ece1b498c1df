#include "io/schedule/time_zone.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <unordered_map>

#include "io/schedule/zone_file.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

struct ZoneName {
    std::string spelling;
    /// Under the folder of zones.
    std::string file;
};

/// By their names in lower case.
std::unordered_map<std::string, ZoneName> list_zones() {
    namespace fs = std::filesystem;
    const char* chosen = std::getenv("TZDIR");
    const fs::path folder = chosen != nullptr && *chosen != 0 ? chosen : "/usr/share/zoneinfo";
    std::unordered_map<std::string, ZoneName> zones;
    std::error_code unreadable;
    for (fs::recursive_directory_iterator entry(folder, unreadable); entry != end(entry); entry.increment(unreadable)) {
        const std::string name = entry->path().lexically_relative(folder).string();
        // The others are copies, tables, and the host's own zone.
        if (name[0] < 'A' || name[0] > 'Z') {
            entry.disable_recursion_pending();
        } else if (entry->is_regular_file(unreadable)) {
            zones[to_lower(name)] = {name, name};
        }
    }
    // Newer systems have no files for the former names, but still list them here.
    std::ifstream source(folder / "tzdata.zi");
    for (std::string line; std::getline(source, line);) {
        ZoneName link;
        if (line.starts_with("L ") && std::istringstream(line.substr(2)) >> link.file >> link.spelling)
            zones.try_emplace(to_lower(link.spelling), link);
    }
    return zones;
}

cctz::time_point<cctz::seconds> as_time_point(Minutes instant) {
    return cctz::time_point<cctz::seconds>(std::chrono::minutes(instant));
}

Minutes as_minutes(cctz::seconds seconds) {
    return static_cast<Minutes>(std::chrono::round<std::chrono::minutes>(seconds).count());
}

}  // namespace

struct TimeZone::Transitions {
    cctz::time_zone zone;
};

std::optional<TimeZone> TimeZone::named(const std::string& name) {
    static const auto zones = list_zones();
    const auto found = zones.find(to_lower(name));
    Transitions transitions;
    if (found == zones.end() || !load_zone(found->second.file, transitions.zone)) return std::nullopt;
    TimeZone zone;
    zone.name_ = found->second.spelling;
    zone.transitions_ = std::make_shared<const Transitions>(transitions);
    return zone;
}

TimeZone::Instants TimeZone::to_utc(Minutes local) const {
    const auto found = transitions_->zone.lookup(cctz::civil_second(cctz::civil_minute() + local));
    const Minutes one = as_minutes(found.pre.time_since_epoch());
    const Minutes other = as_minutes(found.post.time_since_epoch());
    return {std::min(one, other), std::max(one, other), found.kind == cctz::time_zone::civil_lookup::SKIPPED};
}

Minutes TimeZone::offset_at(Minutes instant) const {
    return as_minutes(cctz::seconds(transitions_->zone.lookup(as_time_point(instant)).offset));
}

std::string TimeZone::abbreviation_at(Minutes instant) const {
    return transitions_->zone.lookup(as_time_point(instant)).abbr;
}

AirportClock TimeZone::clock(Minutes begin, Minutes end) const {
    AirportClock clock{offset_at(begin)};
    cctz::time_zone::civil_transition change;
    for (auto now = as_time_point(begin); transitions_->zone.next_transition(now, &change);) {
        now = transitions_->zone.lookup(change.to).trans;
        if (now > as_time_point(end)) break;
        const auto at = static_cast<Minutes>(std::chrono::ceil<std::chrono::minutes>(now.time_since_epoch()).count());
        clock.set_offset(at, offset_at(at));
    }
    return clock;
}

}  // namespace crewpair
