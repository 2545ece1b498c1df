#include <fmt/format.h>

#include <numeric>
#include <unordered_map>
#include <utility>

#include "io/schedule/table/cell_kinds.hpp"
#include "io/schedule/table/findings.hpp"
#include "io/schedule/table/row_values.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// Under the header `id`, fewer repeats than this share are slips.
constexpr double least_share_of_repeated_ids = 0.25;

bool is_flight_code(std::string_view cell) {
    return !carrier_in_flight(cell).empty() && !is_aircraft_type(cell);
}

bool is_nonstop(std::string_view cell) {
    return is_one_of(simplify(cell), {"0", "00", "nonstop", "direct", "no", "n", "zero"});
}

class FlightColumnFinder {
public:
    explicit FlightColumnFinder(Survey& survey) : survey_(survey), layout_(survey.layout) {}

    void run() {
        if (layout_.is_native) return;
        find_aircraft();
        find_carriers();
        find_stops();
        settle_ids();
        warn_of_remarks();
    }

private:
    [[nodiscard]] const ColumnCells& cells(std::size_t column) const { return survey_.cells(column); }
    [[nodiscard]] bool has(std::size_t column, Topic topic) const { return survey_.words(column).has(topic); }

    void find_aircraft() {
        const auto holds_types = [&](std::size_t column) {
            const bool is_worded = has(column, Topic::type);
            if (has(column, Topic::aside) || (!is_worded && (has(column, Topic::flight) ||
                                                             has(column, Topic::duration) || has(column, Topic::time))))
                return false;
            return is_worded ? cells(column).mostly(is_aircraft_type) : cells(column).all(is_aircraft_type);
        };
        // "Aircraft" heads either.
        if (const auto tail = survey_.find("tail");
            tail && !survey_.is_named("tail") && !has(*tail, Topic::tail) && holds_types(*tail))
            survey_.release(*tail);
        Survey::Columns types = survey_.open_columns(holds_types);
        std::ranges::stable_sort(types, std::greater<>(), [&](std::size_t column) { return has(column, Topic::type); });
        for (const std::size_t column : types) {
            if (survey_.find("fleet")) {
                survey_.pass(column, "as another column gives the aircraft types");
            } else {
                survey_.use(column, "fleet");
            }
        }
        if (!survey_.may_guess() || layout_.known_by_cells.empty() || survey_.find("tail")) return;
        const auto tails =
            survey_.open_columns([&](std::size_t column) { return cells(column).mostly(is_registration); });
        if (tails.size() == 1) survey_.use(tails[0], "tail");
    }

    [[nodiscard]] bool is_of_an_airport(std::size_t column) const {
        return survey_.words(column).leg_end() || has(column, Topic::aside);
    }

    [[nodiscard]] bool is_chosen_carrier(std::string_view cell) const {
        return std::ranges::count(survey_.context.selection.carriers, to_lower(cell)) > 0;
    }

    void find_carriers() {
        const auto flags = survey_.open_columns([&](std::size_t column) {
            return has(column, Topic::code_share) &&
                   cells(column).all([](std::string_view cell) { return yes_or_no(cell).has_value(); });
        });
        if (!flags.empty() && !survey_.find("code_share")) survey_.use(flags[0], "code_share");
        // The airlines that its rows have so far.
        std::set<std::string_view> known;
        for (const std::string_view cell : survey_.cells_of("carrier").values()) known.insert(cell);
        for (const std::string_view cell : survey_.cells_of("flight").values()) known.insert(carrier_in_flight(cell));
        const auto is_known = [&](std::string_view cell) { return known.contains(cell) || is_chosen_carrier(cell); };
        for (const std::size_t column : survey_.open_columns(
                 [&](std::size_t one) { return !is_of_an_airport(one) && !has(one, Topic::code_share); })) {
            const bool holds_codes = cells(column).mostly(is_carrier_code);
            const bool is_operator = has(column, Topic::operating) &&
                                     (has(column, Topic::carrier) ||
                                      is_one_of(simplify(survey_.header(column)), {"operatedby", "operator"}));
            if (is_operator && !has(column, Topic::flight) && !cells(column).mostly(is_digits)) {
                judge_operators(column, holds_codes || cells(column).any(is_known));
            } else if (holds_codes && (has(column, Topic::marketing) || has(column, Topic::carrier) ||
                                       has(column, Topic::operating) || cells(column).any(is_known))) {
                judge_carriers(column);
            }
        }
    }

    void judge_operators(std::size_t column, bool is_comparable) {
        if (survey_.find("operated_by") || repeats_carrier(column))
            return survey_.pass(column, "as another column gives the airlines");
        if (is_comparable || cells(column).filled() < survey_.census().full_rows())
            return survey_.use(column, "operated_by");
        if (survey_.context.selection.carriers.empty())
            return survey_.pass(column, "as the flights of all airlines are planned");
        survey_.doubt(column, "names the airlines that fly, in other words than --carrier", {"operated_by"});
    }

    /// Also in other words, as by its name.
    [[nodiscard]] bool repeats_carrier(std::size_t column) const {
        const auto carrier = survey_.find("carrier");
        if (!carrier || cells(column).filled() < cells(*carrier).filled()) return false;
        if (!cells(column).mostly(is_carrier_code) || !cells(*carrier).mostly(is_carrier_code))
            return follows(codes_in(survey_, column), codes_in(survey_, *carrier)) &&
                   !cells(column).any([&](std::string_view cell) { return is_chosen_carrier(cell); });
        for (std::size_t row = 0; row < survey_.census().rows(); ++row) {
            if (cells(column).at(row) != cells(*carrier).at(row)) return false;
        }
        return true;
    }

    void judge_carriers(std::size_t column) {
        if (repeats_carrier(column)) return survey_.pass(column, "as another column gives the airlines");
        if (has(column, Topic::marketing) && !survey_.find("marketing_carrier"))
            return survey_.use(column, "marketing_carrier");
        if (has(column, Topic::operating) && !survey_.find("operated_by")) return survey_.use(column, "operated_by");
        const auto carrier = survey_.find("carrier");
        // As `carrier` it would go into the ids, which a plan of an earlier run may have.
        if (!carrier && !survey_.find("marketing_carrier") && !survey_.find("operated_by"))
            return survey_.use(column, "marketing_carrier");
        if (layout_.is_bts || has(column, Topic::marketing) ||
            (carrier && follows(codes_in(survey_, column), codes_in(survey_, *carrier)) &&
             cells(*carrier).distinct() > 1))
            return survey_.pass(column, "as another column gives the airlines");
        survey_.doubt(column, "has other airlines than those that are read", {"marketing_carrier", "operated_by"});
    }

    void find_stops() {
        for (const std::size_t column : survey_.open_columns([&](std::size_t one) {
                 return has(one, Topic::stops) && !has(one, Topic::aside) && !has(one, Topic::marketing);
             })) {
            const bool counts = cells(column).mostly([](std::string_view cell) {
                return is_nonstop(cell) ||
                       (cell[0] > '0' && cell[0] <= '9' && (cell.size() == 1 || cell[1] < '0' || cell[1] > ':'));
            });
            const char* field = counts ? "stops" : "via";
            if (!survey_.find(field) && (counts || !cells(column).any(may_be_time))) survey_.use(column, field);
        }
    }

    /// Whether two different legs, both of which the run would keep, have one cell of it.
    [[nodiscard]] std::size_t clashes_in(std::size_t ids) const {
        if (cells(ids).distinct() == cells(ids).filled()) return 0;
        const RowValues days = departure_days(survey_);
        const RowValues origins = airports_at(survey_, LegEnd::departure);
        const RowValues leaves = minutes_in(survey_, layout_.time_of(LegEnd::departure));
        const RowValues arrives = minutes_in(survey_, layout_.time_of(LegEnd::arrival));
        const ColumnCells& numbers = survey_.cells_of("flight");
        std::size_t clashes = 0;
        // A timetable's ids get the date and the origin, and then the time unless the legs are in the air together.
        std::map<std::pair<std::uint32_t, int>, std::size_t> earlier;
        std::vector<std::size_t> rows(days.size());
        std::iota(rows.begin(), rows.end(), 0);
        if (layout_.is_timetable) std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return leaves[row]; });
        for (const std::size_t row : rows) {
            if (cells(ids).code(row) == 0 || (days[row] && !survey_.context.selection.keeps(days[row].value_or(0))))
                continue;
            const auto [found, is_new] =
                earlier.try_emplace({cells(ids).code(row), layout_.is_timetable ? origins[row].value_or(0) : 0}, row);
            const std::size_t other = std::exchange(found->second, row);
            if (is_new) continue;
            const bool clash =
                layout_.is_timetable
                    ? numbers.code(row) != numbers.code(other) && leaves[row] <= arrives[other]
                    : days[row] != days[other] || origins[row] != origins[other] || leaves[row] != leaves[other];
            clashes += clash ? 1 : 0;
        }
        return clashes;
    }

    void settle_ids() {
        if (const auto ids = survey_.find("id"); ids && !survey_.is_named("id")) {
            const std::size_t clashes = clashes_in(*ids);
            const bool is_slip =
                simplify(survey_.header(*ids)) == "id" &&
                (clashes < 2 || static_cast<double>(clashes) <
                                    least_share_of_repeated_ids * static_cast<double>(cells(*ids).filled()));
            if (clashes > 0 && !is_slip) {
                survey_.release(*ids);
                if (survey_.find("flight")) survey_.pass(*ids, "as it repeats, and so holds no ids");
                if (!survey_.find("flight")) survey_.use(*ids, "flight");
            }
        }
        // A table that was read without it has its ids already.
        const auto was_guessed = [&](std::optional<std::size_t> column) {
            return column && layout_.known_by_cells.contains(*column);
        };
        const bool is_new_kind = was_guessed(layout_.time_of(LegEnd::departure)) ||
                                 was_guessed(survey_.find("origin")) || was_guessed(survey_.find("route")) ||
                                 was_guessed(survey_.find("departure_date"));
        if (is_new_kind && !survey_.find("id") && !survey_.find("flight")) {
            const auto is_whole = [&](std::size_t column) {
                return cells(column).filled() == survey_.census().full_rows() && !has(column, Topic::aside);
            };
            auto found = survey_.open_columns(
                [&](std::size_t column) { return is_whole(column) && cells(column).all(is_flight_code); });
            if (found.empty())
                found = survey_.open_columns([&](std::size_t column) {
                    return is_whole(column) && has(column, Topic::flight) && cells(column).all(is_digits);
                });
            if (found.size() == 1) survey_.use(found[0], "flight");
        }
        if (survey_.find("flight") && !survey_.find("id")) layout_.numbers_repeat = layout_.is_bts || numbers_repeat();
    }

    [[nodiscard]] bool numbers_repeat() const {
        const ColumnCells& numbers = survey_.cells_of("flight");
        const ColumnCells& carriers = survey_.cells_of("carrier");
        std::set<std::string> seen;
        for (std::size_t row = 0; row < survey_.census().rows() && numbers.distinct() < numbers.filled(); ++row) {
            if (!seen.insert((is_digits(numbers.at(row)) ? carriers.at(row) : "") + numbers.at(row)).second)
                return true;
        }
        return false;
    }

    /// Words for people, which no rule could follow.
    void warn_of_remarks() {
        const auto is_caveat = [](std::string_view cell) {
            constexpr std::size_t shortest = 3;
            if (cell.size() < shortest || is_digits(cell.substr(0, 1))) return false;
            const std::string lower = to_lower(cell);
            return std::ranges::any_of(
                std::array{"cancel", "suspend", "except", "not on ", "not operat", "only on ", "annul", "gestrichen"},
                [&](const char* word) { return lower.find(word) != std::string::npos; });
        };
        for (const std::size_t column : survey_.open_columns([](std::size_t /*column*/) { return true; })) {
            const bool marks =
                simplify(survey_.header(column)).starts_with("cancel") && cells(column).any([](std::string_view cell) {
                    return yes_or_no(cell) == true || parse_number(cell) == 1;
                });
            const std::string caveat = marks ? "" : cells(column).example(is_caveat);
            if (!marks && caveat.empty()) continue;
            survey_.pass(column, "so rows that it calls cancelled or limited stay in");
            if (layout_.is_bts) continue;
            survey_.warn(survey_.table.header().line,
                         fmt::format("the column '{}' {}, but every row is read; take out those that do not fly, or "
                                     "give --ignore-columns \"{}\"",
                                     shorten(survey_.header(column)),
                                     marks ? "marks rows" : fmt::format("says '{}'", shorten(caveat)),
                                     shorten(layout_.labels[column])));
        }
    }

    Survey& survey_;
    Layout& layout_;
};

}  // namespace

void take_named_flight_columns(Survey& survey) {
    for (const char* field : {"marketing_carrier", "operated_by", "code_share", "stops", "via"})
        survey.take_if_named(field);
    for (const char* field : {"id", "flight", "carrier", "tail", "fleet", "deadhead_only", "optional"})
        survey.take(field, [&](std::size_t column) { return survey.is_open(column); });
}

void find_flight_columns(Survey& survey) {
    FlightColumnFinder(survey).run();
}

}  // namespace crewpair
