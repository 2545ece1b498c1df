#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/schedule/table/flight_fields.hpp"

namespace crewpair {

/// What flags and a layout file can say of a table of flights. What they leave open is worked out.
struct LayoutSettings {
    Reading reading;
    std::optional<std::string> sheet = {};
    /// From 0 to 2.
    std::optional<int> header_rows = {};
    /// Whether the airport of "Oslo (OSL)" is OSL.
    std::optional<bool> airport_codes = {};
    /// Whether a date in the cell of a time counts.
    std::optional<bool> dates_in_times = {};
    /// Whether a column under a date marks the rows that fly on it.
    std::optional<bool> dates_as_headers = {};
    /// They are from a layout file, so no column is read that they do not name.
    bool is_complete = false;
};

/// How a table gives its legs. It is worked out first, and then applied.
struct Layout {
    /// A line above the header or under the table, and what was made of it.
    struct Remark {
        int line;
        std::string text;
        std::string meaning;
    };

    LayoutSettings settings;
    /// By field.
    std::map<std::string, std::size_t, std::less<>> columns = {};
    /// Those among them that have no usual header.
    std::set<std::size_t> known_by_cells = {};
    /// Why each other column is not read.
    std::map<std::size_t, std::string> unread = {};
    /// The columns under dates, with those days since 1970.
    std::map<std::size_t, int> dated_marks = {};
    std::vector<Remark> remarks = {};
    /// By column: what names it and no other. That is its header, or else its place.
    std::vector<std::string> labels = {};
    /// It is a native folder's, whose further columns are the user's own.
    bool is_native = false;
    bool is_bts = false;
    /// Its rows have no dates.
    bool is_timetable = false;
    /// Several rows have one number, so it is no id without a date.
    bool numbers_repeat = false;
    /// Whole messages on why it cannot be applied as it is.
    std::vector<std::string> doubts = {};

    [[nodiscard]] std::optional<std::size_t> find(std::string_view field) const {
        const auto found = columns.find(field);
        return found == columns.end() ? std::nullopt : std::optional(found->second);
    }
    /// The column of its time of day, with or without the date.
    [[nodiscard]] std::optional<std::size_t> time_of(LegEnd end) const {
        const auto column = find(field_of(end));
        return column ? column : find(field_of(end, "_time"));
    }
};

}  // namespace crewpair
