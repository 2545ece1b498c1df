#include "io/schedule/table/titles.hpp"

#include <fmt/format.h>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/header_rows.hpp"
#include "io/schedule/table/named_clock.hpp"
#include "io/schedule/table/row_values.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr std::size_t longest_title = 1000;

std::vector<std::string> words_of_title(std::string text) {
    std::ranges::replace_if(
        text, [](char c) { return std::string_view(",;()[]*=\"\n#|").find(c) != std::string_view::npos; }, ' ');
    std::vector<std::string> words;
    for (std::string_view word : split(std::string_view(text).substr(0, longest_title), ' ')) {
        while (word.ends_with('.') || word.ends_with(':') || word.ends_with('!')) word.remove_suffix(1);
        // As in "Times:UTC".
        if (const std::size_t colon = word.find(':'); colon != std::string_view::npos && colon > 0 &&
                                                      std::isalpha(static_cast<unsigned char>(word[colon - 1])) != 0) {
            words.emplace_back(word.substr(0, colon));
            word.remove_prefix(colon + 1);
        }
        if (!word.empty()) words.emplace_back(word);
    }
    return words;
}

/// What a line says of the clock.
struct ClockStatement {
    bool is_utc = false;
    bool is_local = false;
    /// A zone, an offset or an abbreviation.
    std::string other;
    /// It mentions a clock, or says what all the times are, but not so that it can be followed.
    bool is_unclear = false;

    explicit ClockStatement(const std::string& text) {
        const std::vector<std::string> words = words_of_title(text);
        const bool is_aside = HeaderWords(text).has(Topic::aside) || std::ranges::count(words, "user", to_lower) > 0;
        const auto is_plain = [&](const std::string& word) {
            return is_glue(word) || is_time_word(word) || is_clock_word(word);
        };
        const bool says_nothing_else = std::ranges::all_of(words, is_plain);
        // Since the last word for times, there has been only glue.
        bool follows_times = false;
        for (std::size_t i = 0; i < words.size(); ++i) {
            const std::string_view before = i > 0 ? std::string_view(words[i - 1]) : "";
            if (!is_clock_word(words[i])) {
                follows_times = (is_time_word(words[i]) && !is_one_of(before, {"user", "print", "office"})) ||
                                (follows_times && is_glue(words[i]));
                continue;
            }
            // The clock of "printed at 10:00 UTC" is that stamp's.
            const bool is_of_stamp =
                may_be_time(before.substr(before.find_last_of('-') + 1)) || is_one_of(before, {"am", "pm"});
            if ((is_of_stamp && (is_aside || !is_digits(before) || !before.starts_with("20"))) ||
                is_one_of(before, {"not", "nicht"}))
                continue;
            const bool has_offset_next = i + 1 < words.size() && words[i + 1].size() > 1 &&
                                         words[i + 1].find_first_of("+-") == 0 && parse_offset(words[i + 1]);
            const bool is_before_times = i + 1 < words.size() && is_time_word(words[i + 1]) &&
                                         (i + 2 == words.size() || is_one_of(words[i], {"local"}));
            const bool ends_title = i + 1 == words.size() && is_one_of(words[i], {"utc", "gmt", "zulu"}) &&
                                    !names_a_clock() && !is_one_of(before, {"for", "to", "from", "by"});
            if (follows_times || says_nothing_else || (!is_aside && (is_before_times || ends_title))) {
                note(is_one_of(words[i], {"utc", "gmt"}) && has_offset_next ? words[i] + words[i + 1] : words[i]);
            } else if (!is_aside && words[i].size() > 2 && !is_one_of(words[i], {"local"})) {
                is_unclear = true;
            }
        }
        note_what_is_unclear(text, is_aside);
    }

    [[nodiscard]] bool names_a_clock() const { return is_utc || is_local || !other.empty(); }

private:
    static bool is_time_word(std::string_view word) {
        return is_one_of(word,
                         {"time", "times", "timings", "timezone", "tz", "clock", "zeit", "zeiten", "uhrzeiten", "heure",
                          "heures", "horaires", "hora", "horas", "horarios", "orari", "tider", "tijden"});
    }
    static bool is_glue(std::string_view word) {
        return is_one_of(
            word, {"all",       "are",     "is",      "in",        "as",     "the",    "shown",       "given",
                   "expressed", "stated",  "listed",  "displayed", "quoted", "here",   "below",       "above",
                   "note",      "nb",      "zone",    "mode",      "basis",  "base",   "coordinated", "reference",
                   "format",    "airport", "station", "std/sta",   "-",      "\u2013", "alle",        "sind",
                   "en",        "sont",    "sono",    "er",        "i",      "zijn"});
    }
    static bool is_in_utc(std::string_view word) {
        return is_one_of(word, {"utc", "gmt", "zulu", "weltzeit", "universal", "utc/gmt", "gmt/utc", "utc/zulu"}) ||
               word == "Z" || word == "TU" || word == "U";
    }
    static bool is_for_local(std::string_view word) {
        return is_one_of(word, {"local", "lt", "locale", "locales", "locali", "lokal", "lokale", "ortszeit",
                                "ortszeiten", "lokalzeit"});
    }
    static bool is_clock_word(std::string_view word) {
        return is_in_utc(word) || is_for_local(word) ||
               (word.size() > 1 && std::isalpha(static_cast<unsigned char>(word[0])) != 0 && parse_clock(word));
    }

    void note_what_is_unclear(const std::string& text, bool is_aside) {
        const std::string simple = simplify(text);
        for (const char* phrase : {"alltimes", "timesin", "timesare", "timezone"})
            is_unclear = is_unclear || (!is_aside && simple.find(phrase) != std::string::npos);
        // As in "Local times: no".
        if (names_a_clock() && is_one_of(words_of_title(text).back(), {"no", "false", "off"})) {
            is_utc = is_local = false;
            other.clear();
            is_unclear = true;
        }
        is_unclear = is_unclear && !names_a_clock();
    }

    void note(const std::string& word) {
        if (is_in_utc(word)) {
            is_utc = true;
        } else if (is_for_local(word)) {
            is_local = true;
        } else {
            other = word;
        }
    }
};

class TitleJudge {
public:
    explicit TitleJudge(Survey& survey) : survey_(survey), is_settled_(has_own_clock()) {}

    void judge(const CsvRow& row) {
        line_ = row.line;
        text_ = text_of_row(row);
        const ClockStatement statement(text_);
        const bool is_flight = std::ranges::count_if(row.cells, is_plainly_time) >= 2 &&
                               std::ranges::count_if(row.cells, is_airport_code) >= 2;
        if (is_flight) warn("looks like a flight, but lies outside the table and is not read");
        if (statement.is_unclear && !is_settled_)
            warn("may name the clock of the times; if they are not as the summary says, give --times");
        if (survey_.layout.is_timetable) compare_period();
        const bool is_daily = survey_.layout.is_timetable && !survey_.find("days") && !survey_.find("monday");
        if (is_daily && std::ranges::any_of(words_of_title(text_), is_plainly_weekdays) &&
            simplify(text_).find("daily") == std::string::npos)
            warn("names days of the week, but each row is taken to fly daily; give the rows a column of their days");
        survey_.layout.remarks.push_back(
            {line_, text_, statement.names_a_clock() ? take_clock(statement) : "says nothing that changes the legs"});
    }

private:
    void warn(std::string_view fact) const {
        survey_.warn(line_, fmt::format("the line '{}' {}", shorten(text_), fact));
    }

    [[nodiscard]] bool has_own_clock() const {
        const Layout& layout = survey_.layout;
        const std::size_t departure = layout.time_of(LegEnd::departure).value_or(0);
        return layout.settings.reading.time_basis || layout.settings.reading.time_zone ||
               clock_in_header(survey_.header(departure)) || has_own_offset(survey_.cells(departure).example());
    }

    /// Whether it is the abbreviation of every airport's own zone, in winter or in summer.
    [[nodiscard]] bool is_every_airports(const std::string& abbreviation) const {
        const auto instants = instants_of_both_seasons();
        return std::ranges::all_of(airport_names(survey_), [&](const std::string& airport) {
            const TimeZone* zone = survey_.zones->zone_of(airport);
            return zone != nullptr && std::ranges::any_of(instants, [&](Minutes instant) {
                       return zone->abbreviation_at(instant) == abbreviation;
                   });
        });
    }

    std::string take_clock(const ClockStatement& said) {
        Reading& reading = survey_.reading();
        const bool has_zones = survey_.zones != nullptr;
        if (is_settled_) {
            const bool is_contrary = said.is_utc != said.is_local && said.other.empty() && reading.time_basis &&
                                     said.is_utc != (reading.time_basis == TimeBasis::utc);
            if (is_contrary) warn("names another clock than --times or the layout, which is followed");
            return "names a clock, but the times have theirs already";
        }
        const auto clock = parse_clock(said.other).value_or(NamedClock());
        const bool is_local = !said.is_utc && (said.is_local || (has_zones && is_every_airports(said.other)));
        const std::string word = is_local ? "local" : said.is_utc ? "utc" : said.other;
        if ((said.is_utc && (said.is_local || !said.other.empty())) || (!taken_.empty() && taken_ != word))
            return ask("names more than one clock, with the other lines");
        taken_ = word;
        if (is_local) {
            if (!has_zones && !survey_.find("departure_offset") && !survey_.find("departure_offset_minutes") &&
                !survey_.find("departure_in_utc"))
                warn(
                    "says that the times are local, but they are read on one clock; give --airports with a table of "
                    "airport and time_zone, or --times ZONE");
            return "says that the times are local";
        }
        if (said.is_utc) {
            reading.time_basis = TimeBasis::utc;
            return "says that the times are in UTC";
        }
        if (clock.abbreviation.empty()) {
            reading.time_zone = said.other;
            return "gives the clock of all the times";
        }
        // Whether it follows summer time is not said.
        if (has_zones) return ask("names a clock that is not every airport's");
        warn("names a clock, but the times are read as they stand; give its zone, as in --times Europe/Paris");
        return "names a clock that is not applied";
    }

    std::string ask(std::string_view fact) {
        survey_.doubt_at(
            line_,
            fmt::format("the line '{}' {}; give --times utc, --times local, or a zone such as --times Europe/Paris",
                        shorten(text_), fact));
        return "is in doubt";
    }

    /// A timetable without periods flies on every day that is asked for.
    void compare_period() const {
        const Layout& layout = survey_.layout;
        const Selection& selection = survey_.context.selection;
        if (layout.find("period") || layout.find("valid_from") || !layout.dated_marks.empty() ||
            selection.first_day == Selection().first_day)
            return;
        const std::vector<std::string> words = words_of_title(text_);
        if (HeaderWords(text_).has(Topic::aside) && !HeaderWords(text_).has(Topic::begin)) return;
        std::vector<WrittenTime::Date> dates;
        for (std::size_t i = 0; i < words.size(); ++i) {
            const std::string three =
                i + 2 < words.size() ? fmt::format("{} {} {}", words[i], words[i + 1], words[i + 2]) : "";
            if (const auto period = period_in(words[i])) dates.insert(dates.end(), {period->first, period->second});
            if (const auto date = is_plainly_date(words[i]) ? date_in(words[i]) : date_in(three))
                dates.push_back(*date);
        }
        const auto covers = [&](DateOrder order) {
            return dates.front().days(order).value_or(0) <= selection.first_day &&
                   selection.last_day <= dates.back().days(order).value_or(0);
        };
        if (!dates.empty() && !covers(DateOrder::day_first) && !covers(DateOrder::month_first) &&
            (dates.size() > 1 || !HeaderWords(text_).has(Topic::begin)))
            warn("has dates, but the rows are taken to fly on other days too, as far as --from and --to reach");
    }

    Survey& survey_;
    bool is_settled_;
    /// The clock that an earlier line has named.
    std::string taken_;
    int line_ = 0;
    std::string text_;
};

}  // namespace

void judge_titles(Survey& survey) {
    std::ranges::stable_sort(survey.titles, {}, &CsvRow::line);
    TitleJudge judge(survey);
    for (const CsvRow& row : survey.titles) judge.judge(row);
    // Such words may also stand beside the header, in every row, or on a workbook's tab.
    std::vector<std::string> texts{survey.context.sheet_name};
    for (std::size_t column = 0; column < survey.layout.labels.size() && !survey.layout.is_native; ++column) {
        if (!survey.is_open(column) || survey.cells(column).distinct() > 1) continue;
        const std::string text =
            survey.cells(column).filled() == 0 ? survey.header(column) : survey.cells(column).example();
        if (words_of_title(text).size() > 1 && simplify(text).find("times") != std::string::npos) texts.push_back(text);
    }
    for (const std::string& text : texts) {
        if (ClockStatement(text).names_a_clock()) judge.judge({survey.table.header().line, {text}});
    }
}

}  // namespace crewpair
