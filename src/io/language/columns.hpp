#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/language/fault.hpp"
#include "io/language/vocabulary.hpp"
#include "io/text/csv.hpp"
#include "model/instance.hpp"

namespace crewpair::language {

/// A table whose rows describe the legs or the airports of an instance.
struct SourceTable {
    /// Null if there is none.
    const CsvTable* table = nullptr;
    /// The legs or the airport of the row that begins on each line. Other rows count only towards a column's type.
    std::unordered_multimap<int, std::int32_t> owner_of_line = {};
    /// Why there is no table, for a message.
    std::string absence = {};
};

struct SourceTables {
    SourceTable flights;
    SourceTable airports;
};

/// A column of one of the tables, or the names of the instance's airports, bases, fleets, tails or legs.
struct Column {
    struct Cell {
        int line;
        std::string text;
    };

    /// Empty if it is not from a table.
    std::string header;
    bool is_of_airports = false;
    /// By leg or by airport.
    std::vector<std::string> cells = {};
    /// Begins the warning about a name that is not in it.
    std::string lack = {};
    /// For each type, the first cell that cannot be read as it.
    std::map<Type, Cell> misfits = {};
    /// What it is where its use does not say.
    Type type = Type::name;
    /// Its place in HouseRules, for each type that it is read as.
    std::map<Type, std::int32_t> stored = {};
    /// In lower case.
    std::set<std::string> names = {};

    [[nodiscard]] bool can_be(Type wanted) const { return !misfits.contains(wanted); }
};

/// Reads the columns that rules name into `house`. All that it is given must outlive it.
class Columns {
public:
    Columns(const Instance& instance, const SourceTables& tables, const std::filesystem::path& rules_file,
            const Reading& reading, HouseRules& house)
        : instance_(instance), tables_(tables), rules_file_(rules_file), reading_(reading), house_(house) {}

    [[nodiscard]] const SourceTable& source(bool of_airports) const {
        return of_airports ? tables_.airports : tables_.flights;
    }
    /// As a rule would write them.
    [[nodiscard]] std::vector<std::string> headers(bool of_airports) const;
    /// Null if the table lacks it.
    [[nodiscard]] Column* find(bool of_airports, std::string_view header, Position use);
    [[nodiscard]] Column& names_of(NameSource source);

    /// Those of a table that have been found.
    [[nodiscard]] std::vector<CsvColumn> found_in(bool of_airports) const;

    /// Its number for Expression::column. Throws InputError at a cell that cannot be read as `type`.
    [[nodiscard]] std::int32_t store(Column& column, Type type, Position use);
    /// Codes go by the order of first use, in which the order of a table's rows plays no part.
    [[nodiscard]] double code_of(std::string_view name);
    void warn_of_name(const Column& column, const std::string& name, Position use);

private:
    [[nodiscard]] Column read(bool of_airports, std::size_t position);
    [[nodiscard]] Column list_names(NameSource source) const;
    [[nodiscard]] std::optional<double> cell_as(const std::string& cell, Type type) const;
    void warn_of_missing_airports();

    const Instance& instance_;
    const SourceTables& tables_;
    const std::filesystem::path& rules_file_;
    const Reading& reading_;
    HouseRules& house_;
    /// By table and position.
    std::map<std::pair<bool, std::size_t>, Column> read_;
    std::map<NameSource, Column> listed_;
    /// The empty name has the code zero.
    std::unordered_map<std::string, double> codes_{{"", 0}};
    bool has_read_airports_ = false;
    int unknown_names_ = 0;
};

}  // namespace crewpair::language
