#include "io/language/columns.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>

#include "io/language/sizes.hpp"
#include "io/language/tokens.hpp"
#include "io/schedule/airport_table.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/text.hpp"

namespace crewpair::language {
namespace {

/// A column is the first of these that all its cells can be, and otherwise holds names.
constexpr std::array inferred_types{Type::number, Type::condition, Type::clock, Type::date};
constexpr std::array cell_types{Type::number, Type::condition, Type::clock, Type::date, Type::time, Type::duration};

void index_names(Column& column) {
    for (const std::string& cell : column.cells) column.names.insert(to_lower(cell));
}

std::string_view advice_on_cell(Type wanted, const Column& column) {
    if (wanted == Type::condition) return "write yes or no, or compare the column with something";
    if (wanted == Type::date) return "write it as 2022-05-14";
    if (wanted == Type::number) return column.type == Type::clock ? "divide the column by 1 min" : "write a number";
    return wanted == Type::duration && column.type == Type::number ? "write h:mm, or multiply the column by 1 min"
                                                                   : "write h:mm";
}

}  // namespace

std::vector<std::string> Columns::headers(bool of_airports) const {
    const CsvTable* table = source(of_airports).table;
    std::vector<std::string> written = table == nullptr ? std::vector<std::string>() : table->header().cells;
    for (std::string& header : written)
        std::replace_if(header.begin(), header.end(), std::not_fn(is_word_character), '_');
    return written;
}

Column* Columns::find(bool of_airports, std::string_view header, Position use) {
    const CsvTable* table = source(of_airports).table;
    const std::string wanted = simplify(header);
    if (table == nullptr || wanted.empty()) return nullptr;
    const auto& cells = table->header().cells;
    const auto is_wanted = [&](const std::string& cell) { return simplify(cell) == wanted; };
    const auto found = std::find_if(cells.begin(), cells.end(), is_wanted);
    if (found == cells.end()) return nullptr;
    if (std::any_of(found + 1, cells.end(), is_wanted))
        table->fail(table->header(), fmt::format("the header has the column '{}' twice", shorten(*found)));
    const std::pair key(of_airports, static_cast<std::size_t>(found - cells.begin()));
    if (!read_.contains(key)) {
        if (read_.size() == sizes::columns)
            throw Fault(use, fmt::format("the rules read more than {} columns", sizes::columns));
        read_.emplace(key, read(of_airports, key.second));
    }
    return &read_.at(key);
}

std::vector<CsvColumn> Columns::found_in(bool of_airports) const {
    std::vector<CsvColumn> found;
    for (const auto& [place, column] : read_) {
        if (column.is_of_airports == of_airports) found.push_back({column.header, column.cells});
    }
    return found;
}

Column Columns::read(bool of_airports, std::size_t position) {
    const SourceTable& from = source(of_airports);
    Column column{from.table->header().cells[position], of_airports};
    column.cells.resize(of_airports ? instance_.airport_names.size() : instance_.legs.size());
    column.lack = fmt::format("no {} has the {}", of_airports ? "airport" : "flight", shorten(column.header));
    bool is_blank = true;
    from.table->for_each_row([&](const CsvRow& row) {
        const std::string& cell = row.cells[position];
        if (cell.empty()) return;
        is_blank = false;
        for (const Type type : cell_types) {
            if (column.can_be(type) && !cell_as(cell, type)) column.misfits.emplace(type, Column::Cell{row.line, cell});
        }
        for (auto [owner, end] = from.owner_of_line.equal_range(row.line); owner != end; ++owner) {
            std::string& kept = column.cells[owner->second];
            if (!kept.empty() && to_lower(kept) != to_lower(cell))
                from.table->fail(row, fmt::format("this airport has another '{}' above", shorten(column.header)));
            kept = cell;
        }
    });
    const auto* const type =
        std::find_if(inferred_types.begin(), inferred_types.end(), [&](Type one) { return column.can_be(one); });
    if (!is_blank && type != inferred_types.end()) column.type = *type;
    index_names(column);
    if (of_airports && !std::exchange(has_read_airports_, true)) warn_of_missing_airports();
    return column;
}

void Columns::warn_of_missing_airports() {
    std::vector<std::string> missing = instance_.airport_names;
    for (const auto& [line, airport] : tables_.airports.owner_of_line) missing[airport].clear();
    std::erase(missing, "");
    if (missing.empty()) return;
    reading_.warn(fmt::format("{}: there is no row for {}; the rules read blank cells there",
                              tables_.airports.table->file().string(), some_airports(std::move(missing))));
}

Column& Columns::names_of(NameSource source) {
    if (!listed_.contains(source)) listed_.emplace(source, list_names(source));
    return listed_.at(source);
}

Column Columns::list_names(NameSource source) const {
    Column column{"", source == NameSource::airport || source == NameSource::base};
    if (source == NameSource::airport) {
        column.cells = instance_.airport_names;
        column.lack = "no flight leaves or reaches";
    } else if (source == NameSource::base) {
        column.cells.resize(instance_.airport_names.size());
        for (const Base& base : instance_.bases) column.cells[base.airport] = instance_.airport_names[base.airport];
        column.lack = "there is no base";
    } else if (source == NameSource::id) {
        column.cells = instance_.leg_names;
        column.lack = "no flight has the id";
    } else if (source == NameSource::fleet) {
        for (const Leg& leg : instance_.legs) column.cells.push_back(instance_.fleet_names[leg.fleet]);
        column.lack = "no flight has the fleet";
    } else {
        for (const Leg& leg : instance_.legs)
            column.cells.push_back(leg.tail == unknown_tail ? "" : instance_.tail_names[leg.tail]);
        column.lack = "no flight has the tail";
    }
    index_names(column);
    return column;
}

std::optional<double> Columns::cell_as(const std::string& cell, Type type) const {
    if (type == Type::condition) return value_of_word(to_lower(cell), type);
    if (type == Type::date) return parse_date(cell);
    const auto value = type == Type::number ? WrittenNumber(cell, reading_.decimal_mark).value : parse_clock(cell);
    const double most = type == Type::time ? double{minutes_per_day} : sizes::number;
    return value && std::abs(*value) <= most ? value : std::nullopt;
}

std::int32_t Columns::store(Column& column, Type type, Position use) {
    if (const auto misfit = column.misfits.find(type); misfit != column.misfits.end()) {
        const auto& [line, text] = misfit->second;
        const WrittenNumber number(text, reading_.decimal_mark);
        throw InputError(source(column.is_of_airports).table->file(), line,
                         fmt::format("{} uses the column '{}' as {}, but here it holds '{}'{}", use.in(rules_file_),
                                     shorten(column.header), in_words(type), shorten(text),
                                     number.is_ambiguous ? std::string(number.advice())
                                                         : fmt::format("; {}", advice_on_cell(type, column))));
    }
    auto& all = column.is_of_airports ? house_.airport_columns : house_.leg_columns;
    const auto [place, is_new] = column.stored.try_emplace(type, static_cast<std::int32_t>(all.size()));
    if (is_new) {
        std::vector<double>& values = all.emplace_back();
        for (const std::string& cell : column.cells)
            values.push_back(type == Type::name ? code_of(cell) : cell_as(cell, type).value_or(0));
    }
    return place->second;
}

double Columns::code_of(std::string_view name) {
    return codes_.try_emplace(to_lower(name), static_cast<double>(codes_.size())).first->second;
}

void Columns::warn_of_name(const Column& column, const std::string& name, Position use) {
    // Each suggestion reads the whole column.
    constexpr int most_suggestions = 20;
    reading_.warn(fmt::format("{}: {} '{}'{}", use.in(rules_file_), column.lack, shorten(name),
                              ++unknown_names_ <= most_suggestions ? did_you_mean(name, column.cells) : ""));
}

}  // namespace crewpair::language
