#include "io/schedule/zone_file.hpp"

#include <cctz/zone_info_source.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <regex>
#include <sstream>

#include "io/text/text.hpp"
#include "model/units.hpp"

namespace crewpair {
namespace {

/// The start or the end of daylight time.
struct YearlyChange {
    std::string abbreviation;
    /// Local time less UTC, from then on.
    std::chrono::seconds offset;
    std::chrono::month month;
    /// From 1, or last_week.
    unsigned week;
    std::chrono::weekday weekday;
    /// On the clock before the change. It may lie outside the day.
    std::chrono::seconds time;

    static constexpr unsigned last_week = 5;

    [[nodiscard]] std::chrono::sys_seconds in(std::chrono::year year, std::chrono::seconds offset_before) const {
        const auto day = week == last_week ? std::chrono::sys_days(year / month / weekday[std::chrono::last])
                                           : std::chrono::sys_days(year / month / weekday[week]);
        return day + time - offset_before;
    }
};

/// Of [-]h[:mm[:ss]].
std::chrono::seconds signed_span(const std::string& text) {
    std::chrono::seconds span(0);
    std::chrono::seconds unit = std::chrono::hours(1);
    for (const std::string_view part : split(text, ':')) {
        span += unit * std::abs(std::stoi(std::string(part)));
        unit /= minutes_per_hour;
    }
    return text.starts_with('-') ? -span : span;
}

/// The changes to standard and to daylight time, if the rule has them by weekdays, as "WET0WEST,M3.5.0/1,M10.5.0" does.
std::optional<std::array<YearlyChange, 2>> yearly_changes(const std::string& rule) {
    static const std::string name = R"((?:<([^>]+)>|([A-Za-z]+)))";
    static const std::string span = R"(([-+]?\d{1,3}(?::\d\d){0,2}))";
    static const std::string change = R"(,M(\d\d?)\.([1-5])\.([0-6])(?:/)" + span + ")?";
    static const std::regex form(name + span + name + span + "?" + change + change);
    // The first group of each part.
    enum Part : std::uint8_t { standard = 1, standard_offset = 3, daylight, daylight_offset = 6, start, end = 11 };
    constexpr std::chrono::hours usual_time(2);
    constexpr std::chrono::hours usual_saving(1);

    std::smatch found;
    if (!std::regex_match(rule, found, form)) return std::nullopt;
    const auto span_or = [&](int group, std::chrono::seconds otherwise) {
        return found[group].matched ? signed_span(found[group]) : otherwise;
    };
    const auto change_of = [&](Part time, std::chrono::seconds behind_utc, Part date) {
        const auto number = [&](int i) { return static_cast<unsigned>(std::stoi(found[date + i])); };
        return YearlyChange{.abbreviation = found.str(time) + found.str(time + 1),
                            .offset = -behind_utc,
                            .month = std::chrono::month(number(0)),
                            .week = number(1),
                            .weekday = std::chrono::weekday(number(2)),
                            .time = span_or(date + 3, usual_time)};
    };
    const std::chrono::seconds behind_utc = signed_span(found[standard_offset]);
    return std::array{change_of(standard, behind_utc, end),
                      change_of(daylight, span_or(daylight_offset, behind_utc - usual_saving), start)};
}

/// A header of a zone file, with the data that it counts, as bytes.
struct ZoneBlock {
    static constexpr std::size_t preamble_size = 20;
    static constexpr std::size_t number_size = 4;
    static constexpr std::size_t time_size = 8;
    static constexpr std::size_t type_size = 6;
    static constexpr int byte_bits = 8;

    std::string preamble;
    std::string times;
    std::string types_at_times;
    std::string types;
    std::string abbreviations;
    std::string leap_seconds;

    static std::int64_t decode(std::string_view bytes) {
        std::uint64_t value = 0;
        for (const char byte : bytes) value = value << byte_bits | static_cast<unsigned char>(byte);
        return static_cast<std::int64_t>(value);
    }

    static std::string encode(std::uint64_t value, std::size_t size = number_size) {
        std::string bytes;
        while (size-- > 0) bytes += static_cast<char>(value >> (byte_bits * size));
        return bytes;
    }

    /// Takes it off the front of `rest`, which is left empty if it is cut short.
    ZoneBlock(std::string_view& rest, std::size_t size_of_times) {
        const auto take = [&](std::size_t size) {
            const std::string_view part = rest.substr(0, size);
            rest.remove_prefix(part.size());
            return part;
        };
        const auto count = [&] { return static_cast<std::size_t>(decode(take(number_size))); };
        preamble = take(preamble_size);
        const auto [utc_flags, standard_flags, leaps, transitions, type_count, letters] =
            std::array{count(), count(), count(), count(), count(), count()};
        times = take(transitions * size_of_times);
        types_at_times = take(transitions);
        types = take(type_count * type_size);
        abbreviations = take(letters);
        leap_seconds = take(leaps * (size_of_times + number_size));
        // No offset depends on these.
        take(standard_flags + utc_flags);
    }

    [[nodiscard]] std::string bytes() const {
        return preamble + encode(0) + encode(0) + encode(leap_seconds.size() / (time_size + number_size)) +
               encode(types_at_times.size()) + encode(types.size() / type_size) + encode(abbreviations.size()) + times +
               types_at_times + types + abbreviations + leap_seconds;
    }

    /// Returns its index.
    char add_type(const YearlyChange& change, bool is_daylight) {
        const auto index = static_cast<char>(types.size() / type_size);
        types += encode(change.offset.count()) + encode(is_daylight ? 1 : 0, 1) + encode(abbreviations.size(), 1);
        abbreviations += change.abbreviation + '\0';
        return index;
    }

    /// But no earlier than 1970.
    [[nodiscard]] std::chrono::sys_seconds last_time() const {
        const std::int64_t last = times.empty() ? 0 : decode(times.substr(times.size() - time_size));
        return std::chrono::sys_seconds(std::chrono::seconds(std::max<std::int64_t>(last, 0)));
    }
};

/// A file without such a rule stays as it is, and so does a damaged one, which CCTZ refuses.
std::string with_rule_written_out(const std::string& file) {
    // The rest of the last year, and whole years for CCTZ to go on from.
    constexpr int years_written_out = 3;
    std::string_view rest = file;
    const ZoneBlock for_old_readers(rest, ZoneBlock::number_size);
    const std::string head = file.substr(0, file.size() - rest.size());
    ZoneBlock block(rest, ZoneBlock::time_size);
    const auto changes = yearly_changes(std::string(trim(rest)));
    if (!changes) return file;

    const auto& [to_standard, to_daylight] = *changes;
    const char standard = block.add_type(to_standard, false);
    const char daylight = block.add_type(to_daylight, true);
    const std::chrono::sys_seconds last = block.last_time();
    std::chrono::year year = std::chrono::year_month_day(std::chrono::floor<std::chrono::days>(last)).year();
    std::map<std::chrono::sys_seconds, char> transitions;
    for (int i = 0; i < years_written_out; ++i, ++year) {
        transitions[to_standard.in(year, to_daylight.offset)] = standard;
        transitions[to_daylight.in(year, to_standard.offset)] = daylight;
    }
    for (const auto& [at, type] : transitions) {
        if (at <= last) continue;
        block.times += ZoneBlock::encode(at.time_since_epoch().count(), ZoneBlock::time_size);
        block.types_at_times += type;
    }
    return head + block.bytes() + std::string(rest);
}

class WrittenOutZone final : public cctz::ZoneInfoSource {
public:
    explicit WrittenOutZone(cctz::ZoneInfoSource& file) {
        std::string bytes;
        for (char byte = 0; file.Read(&byte, 1) == 1;) bytes += byte;
        stream_.str(with_rule_written_out(bytes));
    }

    std::size_t Read(void* into, std::size_t size) override {
        return stream_.read(static_cast<char*>(into), static_cast<std::streamsize>(size)).gcount();
    }
    int Skip(std::size_t size) override { return stream_.ignore(static_cast<std::streamsize>(size)) ? 0 : -1; }

private:
    std::istringstream stream_;
};

}  // namespace

bool load_zone(const std::string& file, cctz::time_zone& zone) {
    // A program that links this library may use CCTZ too, so names without this mark go where they went before.
    static constexpr std::string_view mark = "crewpair:";
    static const auto former = cctz_extension::zone_info_source_factory;
    static std::once_flag is_hooked;
    std::call_once(is_hooked, [] {
        cctz_extension::zone_info_source_factory = [](const std::string& name, const auto& open) {
            if (!name.starts_with(mark)) return former(name, open);
            std::unique_ptr<cctz::ZoneInfoSource> source = open(name.substr(mark.size()));
            if (source) source = std::make_unique<WrittenOutZone>(*source);
            return source;
        };
    });
    return cctz::load_time_zone(std::string(mark) + file, &zone);
}

}  // namespace crewpair
