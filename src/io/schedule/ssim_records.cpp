#include "io/schedule/ssim_records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

constexpr std::size_t record_length = 200;

/// One record. Positions count from one and include both ends, as in the standard.
class Record {
public:
    Record(const std::filesystem::path& file, int line, std::string_view text)
        : file_(file), line_(line), text_(text) {}

    [[nodiscard]] int line() const { return line_; }
    /// Editors strip the blanks at the end of a line.
    [[nodiscard]] char at(std::size_t position) const { return position <= text_.size() ? text_[position - 1] : ' '; }
    [[nodiscard]] std::string field(std::size_t first, std::size_t last) const {
        return std::string(trim(text_.substr(std::min(first - 1, text_.size()), last - first + 1)));
    }

    [[noreturn]] void fail(std::size_t first, std::size_t last, const char* expected) const {
        throw InputError(
            file_, line_,
            fmt::format("columns {} to {} must hold {}, not '{}'", first, last, expected, field(first, last)));
    }

    [[nodiscard]] int number(std::size_t first, std::size_t last, const char* expected) const {
        const std::string digits = field(first, last);
        if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) fail(first, last, expected);
        return std::stoi(digits);
    }

    /// Empty for the mark of an open end.
    [[nodiscard]] std::optional<int> day(std::size_t first) const {
        const std::string text = field(first, first + 6);
        if (text == "00XXX00") return std::nullopt;
        const auto written = parse_time(text, TimeCell::date);
        const auto days = written && written->date ? written->date->days(DateOrder::day_first) : std::nullopt;
        if (!days || text.size() != 7) fail(first, first + 6, "a date such as 01MAR27");
        return days;
    }

    [[nodiscard]] Minutes time(std::size_t first) const {
        const char* expected = "a time such as 0640";
        const int hhmm = number(first, first + 3, expected);
        if (hhmm > 2400 || hhmm % 100 >= minutes_per_hour || field(first, first + 3).size() != 4)
            fail(first, first + 3, expected);
        return hhmm / 100 * minutes_per_hour + hhmm % 100;
    }

    [[nodiscard]] Minutes offset(std::size_t first) const {
        const Minutes size = time(first + 1);
        if ((at(first) != '+' && at(first) != '-') || size > 14 * minutes_per_hour)
            fail(first, first + 4, "a UTC offset such as +0200");
        return at(first) == '-' ? -size : size;
    }

    [[nodiscard]] std::string station(std::size_t first) const {
        if (field(first, first + 2).size() != 3) fail(first, first + 2, "an airport");
        return field(first, first + 2);
    }

    [[nodiscard]] std::optional<int> date_variation(std::size_t position) const {
        if (at(position) == ' ') return std::nullopt;
        return at(position) == 'A' ? -1 : number(position, position, "a date variation");
    }

private:
    const std::filesystem::path& file_;
    int line_;
    std::string_view text_;
};

/// What a carrier record (type 2) says of the legs that follow it.
struct Carrier {
    bool has_local_times = false;
    std::optional<int> first_day;
    std::optional<int> last_day;
};

Carrier read_carrier(const Record& record) {
    if (record.at(2) != 'U' && record.at(2) != 'L') record.fail(2, 2, "the time mode, U or L");
    const auto day = [&](std::size_t first) {
        return record.field(first, first + 6).empty() ? std::nullopt : record.day(first);
    };
    return {record.at(2) == 'L', day(15), day(22)};
}

void read_period(const Record& record, const Carrier& carrier, SsimLeg& leg) {
    const auto first_day = record.day(15) ? record.day(15) : carrier.first_day;
    if (!first_day) record.fail(15, 21, "the first day of operation");
    leg.first_day = first_day.value_or(0);
    leg.begins_openly = !record.day(15);
    leg.ends_openly = !record.day(22);
    leg.last_day = record.day(22) ? record.day(22) : carrier.last_day;
    // The carrier's last day is that of the first leg, and a later one may leave after it.
    const int days_later = leg.ends_openly ? std::max(0, record.date_variation(193).value_or(0)) : 0;
    if (leg.last_day.value_or(leg.first_day) + days_later < leg.first_day)
        record.fail(15, 28, "a period that does not end before it begins");
    for (const char day : record.field(29, 35)) {
        if (day != ' ' && (day < '1' || day > '7')) record.fail(29, 35, "days of the week from 1 to 7");
        if (day != ' ') leg.weekdays |= 1U << static_cast<unsigned>(day - '1');
    }
    if (leg.weekdays == 0) record.fail(29, 35, "days of the week from 1 to 7");
    if (record.at(36) != ' ') leg.every_weeks = std::max(1, record.number(36, 36, "a frequency rate"));
}

void read_times(const Record& record, const Carrier& carrier, SsimLeg& leg) {
    leg.departure_offset = record.offset(48);
    leg.arrival_offset = record.offset(66);
    // The aircraft's times; those for passengers stand in where they are blank.
    leg.departure = record.time(record.field(44, 47).empty() ? 40 : 44) -
                    (carrier.has_local_times ? leg.departure_offset : Minutes(0));
    leg.arrival = record.time(record.field(58, 61).empty() ? 62 : 58) -
                  (carrier.has_local_times ? leg.arrival_offset : Minutes(0));
    leg.days_after_origin = record.date_variation(193).value_or(0);
    if (const auto arrival_days = record.date_variation(194)) {
        leg.arrival += (*arrival_days - leg.days_after_origin) * minutes_per_day;
    } else {
        leg.arrival = leg.departure + (leg.arrival - leg.departure + 3 * minutes_per_day) % minutes_per_day;
    }
}

void read_service(const Record& record, SsimLeg& leg) {
    using Service = SsimLeg::Service;
    const char disclosure = record.at(149);
    if (disclosure == 'L' || disclosure == 'Z') leg.service = Service::code_share;
    if (record.at(14) == 'U' || is_surface_vehicle(leg.aircraft_type)) leg.service = Service::surface;
    if (record.at(14) == 'V' || leg.aircraft_type == "RFS") leg.service = Service::road_freight;
    // The pilots' employer is the aircraft's owner unless it is named, and that is the carrier unless it is.
    const bool is_wet_lease = disclosure == 'S' || disclosure == 'X';
    for (const std::string& airline :
         {is_wet_lease ? "" : leg.carrier, record.field(129, 131), record.field(132, 134)}) {
        if (!airline.empty()) leg.crewed_by = airline;
    }
}

SsimLeg read_leg(const Record& record, const Carrier& carrier) {
    SsimLeg leg;
    leg.line = record.line();
    leg.carrier = record.field(3, 5);
    if (leg.carrier.empty()) record.fail(3, 5, "an airline");
    leg.flight = fmt::format("{}{}{}", leg.carrier, record.number(6, 9, "a flight number"), record.field(2, 2));
    leg.itinerary = record.field(128, 128) + record.field(10, 11);
    leg.sequence = record.number(12, 13, "the number of the leg");
    read_period(record, carrier, leg);
    leg.origin = record.station(37);
    leg.destination = record.station(55);
    read_times(record, carrier, leg);
    leg.aircraft_type = record.field(73, 75);
    read_service(record, leg);
    if (!record.field(141, 144).empty()) {
        leg.onward_flight = fmt::format("{}{}{}", record.field(138, 140), record.number(141, 144, "the onward flight"),
                                        record.field(146, 146));
        if (record.at(145) != ' ') leg.onward_wait_days = record.number(145, 145, "the days before the onward flight");
    }
    return leg;
}

}  // namespace

bool is_surface_vehicle(std::string_view type) {
    return is_one_of(type,
                     {"bus", "hov", "ice", "lch", "lmo", "mtl", "tgv", "ths", "tht", "trn", "trs", "tsl", "train"});
}

bool is_ssim(std::string_view content) {
    const std::string_view text = trim(content.substr(0, 1000));
    const std::string_view line = text.substr(0, text.find('\n'));
    const bool is_record = line.size() > 70 && line.find_first_of(",;\t") == std::string_view::npos;
    return text.starts_with("1AIRLINE STANDARD SCHEDULE") || (is_record && (line[0] == '2' || line[0] == '3'));
}

std::vector<SsimLeg> parse_ssim(const std::filesystem::path& file, std::string_view content, const Reading& reading) {
    std::vector<SsimLeg> legs;
    // Of the last leg, while no trailer has followed it.
    int open_line = 0;
    std::optional<Carrier> carrier;
    ErrorList errors;
    const auto read = [&](const Record& record) {
        const char type = record.at(1);
        if (type == '2') carrier = read_carrier(record);
        if (type == '3' && !carrier)
            throw FatalInputError(file, record.line(),
                                  "no carrier record (type 2) says whether the times are UTC or local");
        if (type == '3') legs.push_back(read_leg(record, carrier.value_or(Carrier())));
        // Data element 050 names the flight that really operates the leg above.
        if (type == '4' && record.field(31, 33) == "050" && !legs.empty() &&
            legs.back().service == SsimLeg::Service::flight &&
            record.field(34, 39) == legs.back().origin + legs.back().destination)
            legs.back().service = SsimLeg::Service::code_share;
        if (type == '3' || type == '5') open_line = type == '3' ? record.line() : 0;
        if (type < '0' || type > '5') record.fail(1, 1, "a record type from 1 to 5");
    };
    for (int line = 1; !content.empty(); ++line) {
        std::string_view text = content.substr(0, content.find('\n'));
        content.remove_prefix(std::min(text.size() + 1, content.size()));
        // Some files have no line ends at all. Their records are counted in place of the lines.
        for (; !trim(text).empty(); line += text.empty() ? 0 : 1) {
            errors.attempt([&] { read(Record(file, line, text.substr(0, record_length))); });
            text.remove_prefix(std::min(record_length, text.size()));
            if (trim(text).empty()) text = {};
        }
    }
    errors.throw_if_any();
    if (open_line > 0) {
        reading.warn(
            fmt::format("{}:{}: no trailer (a record of type 5) follows this leg, so the file seems to be cut short",
                        file.string(), open_line));
    }
    return legs;
}

}  // namespace crewpair
