#include "io/schedule/table/layout_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/schedule/table/named_clock.hpp"
#include "io/text/input_error.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"

namespace crewpair {
namespace {

constexpr std::string_view layout_version = "1";

/// A key under [table].
struct LayoutKey {
    std::string name;
    /// Its values, for the user.
    std::string values;
    /// Empty if it is open.
    std::function<std::string(const LayoutSettings&)> get;
    /// Returns whether it knows the value.
    std::function<bool(LayoutSettings&, const std::string&)> set;
};

/// `member` gives the optional value in some settings.
template <class Value, class Member>
LayoutKey choice_key(std::string name, const std::vector<std::pair<std::string, Value>>& words, Member member) {
    std::vector<std::string> listed;
    listed.reserve(words.size());
    for (const auto& word : words) listed.push_back(word.first);
    const auto get = [=](const LayoutSettings& settings) {
        const auto found =
            std::ranges::find_if(words, [&](const auto& word) { return member(settings) == word.second; });
        return found == words.end() ? "" : found->first;
    };
    const auto set = [=](LayoutSettings& settings, const std::string& text) {
        const auto found = std::ranges::find_if(words, [&](const auto& word) { return word.first == to_lower(text); });
        if (found != words.end()) member(settings) = found->second;
        return found != words.end();
    };
    return {std::move(name), fmt::format("{}", fmt::join(listed, ", ")), get, set};
}

template <class Member>
LayoutKey text_key(std::string name, std::string values, Member member) {
    return {std::move(name), std::move(values),
            [=](const LayoutSettings& settings) { return member(settings).value_or(""); },
            [=](LayoutSettings& settings, const std::string& text) {
                member(settings) = text;
                return true;
            }};
}

std::string word_for_times(const LayoutSettings& settings) {
    const Reading& reading = settings.reading;
    return reading.time_zone.value_or(!reading.time_basis                    ? ""
                                      : reading.time_basis == TimeBasis::utc ? "utc"
                                                                             : "local");
}

std::vector<LayoutKey> layout_keys() {
    const std::vector<std::pair<std::string, bool>> yes_no{{"yes", true}, {"no", false}};
    std::vector<std::pair<std::string, TimeNumbers>> numbers;
    numbers.reserve(time_number_words.size());
    for (const std::string_view word : time_number_words)
        numbers.emplace_back(word, static_cast<TimeNumbers>(numbers.size()));
    return {
        text_key(
            "sheet", "a name or a number", [](auto& all) -> auto& { return all.sheet; }),
        text_key(
            "encoding", "such as latin1", [](auto& all) -> auto& { return all.reading.encoding; }),
        choice_key<int>(
            "header_rows", {{"0", 0}, {"1", 1}, {"2", 2}}, [](auto& all) -> auto& { return all.header_rows; }),
        choice_key<DateOrder>(
            "date_order", {{"dmy", DateOrder::day_first}, {"mdy", DateOrder::month_first}},
            [](auto& all) -> auto& { return all.reading.date_order; }),
        {"times", "utc, local, a zone such as Europe/Oslo, an offset such as +02:00", word_for_times,
         [](LayoutSettings& all, const std::string& text) { return set_times(all.reading, text); }},
        choice_key(
            "time_numbers", numbers, [](auto& all) -> auto& { return all.reading.time_numbers; }),
        choice_key<bool>(
            "clock_change", {{"earlier", false}, {"later", true}},
            [](auto& all) -> auto& { return all.reading.later_at_clock_change; }),
        choice_key(
            "airport_codes", yes_no, [](auto& all) -> auto& { return all.airport_codes; }),
        choice_key(
            "dates_in_times", yes_no, [](auto& all) -> auto& { return all.dates_in_times; }),
        choice_key(
            "dates_as_headers", yes_no, [](auto& all) -> auto& { return all.dates_as_headers; }),
    };
}

class LayoutParser {
public:
    LayoutParser(const std::filesystem::path& file, LayoutSettings flags)
        : file_(file), flags_(flags), settings_(std::move(flags)) {}

    LayoutSettings parse(std::string_view text) && {
        ErrorList errors;
        for (const std::string_view line : split(text, '\n')) {
            ++line_;
            errors.attempt([&] { read(trim(line)); });
        }
        errors.throw_if_any();
        if (!has_columns_)
            throw InputError(file_, "names no column, so it is no layout; convert --save-layout writes one");
        settings_.is_complete = true;
        return std::move(settings_);
    }

private:
    [[noreturn]] void fail(const std::string& cause) const { throw InputError(file_, line_, cause); }

    void read(std::string_view line) {
        if (line.empty() || line.starts_with('#') || line.starts_with(';')) return;
        if (line.starts_with('[')) {
            section_ = to_lower(line);
            if (section_ == "[table]" || section_ == "[columns]") return;
            throw FatalInputError(file_, line_,
                                  fmt::format("the sections are [table] and [columns], not {}", shorten(line)));
        }
        const std::size_t equals = line.find('=');
        if (equals == std::string_view::npos) fail(fmt::format("'{}' is not of the form KEY = VALUE", shorten(line)));
        const std::string key = to_lower(trim(line.substr(0, equals)));
        const std::string value(trim(line.substr(equals + 1)));
        if (value.empty()) fail(fmt::format("'{}' has no value", shorten(key)));
        if (key != "ignore" && key != "fill_down" && !seen_.insert(key).second)
            fail(fmt::format("'{}' is given twice", shorten(key)));
        if (section_.empty()) fail("the first key must follow [table] or [columns]");
        return section_ == "[table]" ? read_setting(key, value) : read_column(key, value);
    }

    void read_setting(const std::string& name, const std::string& value) {
        if (name == "version") {
            if (value == layout_version) return;
            throw FatalInputError(
                file_, line_,
                fmt::format("this crewpair reads layouts of version {}, not {}", layout_version, shorten(value)));
        }
        std::vector<std::string> names;
        for (const LayoutKey& key : layout_keys()) {
            names.push_back(key.name);
            if (key.name != name) continue;
            LayoutSettings overruled;
            if (!key.set(key.get(flags_).empty() ? settings_ : overruled, value))
                fail(fmt::format("'{}' cannot be '{}'; its values are {}", name, shorten(value), key.values));
            return;
        }
        fail(fmt::format("[table] has no key '{}'{}", shorten(name),
                         did_you_mean(name, names, fmt::format("; there are {}", fmt::join(names, ", ")))));
    }

    void read_column(const std::string& field, const std::string& header) {
        Reading& reading = settings_.reading;
        const auto is_it = [&](const std::string& other) { return simplify(other) == simplify(header); };
        const bool flags_have_it =
            std::ranges::any_of(flags_.reading.ignored_columns, is_it) ||
            std::ranges::any_of(flags_.reading.columns, [&](const auto& named) { return is_it(named.second); });
        if (field == "fill_down") return reading.filled_down.push_back(header);
        if (field == "ignore") return flags_have_it ? void() : reading.ignored_columns.push_back(header);
        std::vector<std::string> names;
        for (const CsvField& known : flight_fields()) names.emplace_back(known.name);
        if (std::ranges::count(names, field) == 0) {
            fail(fmt::format("'{}' is no field{}", shorten(field),
                             did_you_mean(field, names, fmt::format("; the fields are {}", fmt::join(names, ", ")))));
        }
        has_columns_ = true;
        // A flag that names a time under one of its two fields overrules the other too.
        const std::string twin = field.ends_with("_time") ? field.substr(0, field.rfind('_')) : field + "_time";
        if (!flags_have_it && !flags_.reading.columns.contains(twin)) reading.columns.emplace(field, header);
    }

    const std::filesystem::path& file_;
    const LayoutSettings flags_;
    LayoutSettings settings_;
    std::set<std::string> seen_;
    std::string section_;
    bool has_columns_ = false;
    int line_ = 0;
};

std::string as_comment(std::string text) {
    std::ranges::replace(text, '\n', ' ');
    return fmt::format("# {}\n", text);
}

}  // namespace

bool set_times(Reading& reading, const std::string& word) {
    if (is_one_of(word, {"utc", "local"})) {
        reading.time_basis = to_lower(word) == "utc" ? TimeBasis::utc : TimeBasis::local;
    } else if (parse_fixed_clock(word)) {
        reading.time_zone = word;
    } else {
        return false;
    }
    return true;
}

bool set_time_numbers(Reading& reading, const std::string& word) {
    const auto* const found = std::ranges::find(time_number_words, word);
    if (found != time_number_words.end())
        reading.time_numbers = static_cast<TimeNumbers>(found - time_number_words.begin());
    return found != time_number_words.end();
}

LayoutSettings read_layout_file(const std::filesystem::path& file, LayoutSettings flags) {
    Reading as_text;
    as_text.warn = flags.reading.warn;
    return LayoutParser(file, std::move(flags)).parse(read_text(file, as_text));
}

std::string format_layout_file(const Layout& layout) {
    std::string text = "# How crewpair reads a table of flights. You may edit it, and give it as --layout.\n";
    for (const std::string& doubt : layout.doubts) text += as_comment("To be settled: " + doubt);
    text += fmt::format("\n[table]\nversion = {}\n", layout_version);
    for (const LayoutKey& key : layout_keys()) {
        const std::string value = key.get(layout.settings);
        text += value.empty() ? fmt::format("# {} = ({})\n", key.name, key.values)
                              : fmt::format("{} = {}\n", key.name, value);
    }
    text += "\n[columns]\n# FIELD = HEADER, or a place such as #3. 'ignore' and 'fill_down' may be repeated.\n";
    for (const CsvField& field : flight_fields()) {
        if (const auto column = layout.find(field.name))
            text += fmt::format("{} = {}\n", field.name, layout.labels[*column]);
    }
    const Reading& reading = layout.settings.reading;
    for (const std::string& header : reading.filled_down) text += fmt::format("fill_down = {}\n", header);
    for (const std::string& header : reading.ignored_columns) text += fmt::format("ignore = {}\n", header);
    // They are judged again in each file, as one that is harmless now may not stay so.
    for (const auto& [column, reason] : layout.unread)
        text += as_comment(fmt::format("Not read: '{}', {}", layout.labels[column], reason));
    return text;
}

}  // namespace crewpair
