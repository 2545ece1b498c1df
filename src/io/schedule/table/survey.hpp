#pragma once

#include <set>

#include "io/schedule/airport_table.hpp"
#include "io/schedule/instance_builder.hpp"
#include "io/schedule/table/census.hpp"
#include "io/schedule/table/header_words.hpp"
#include "io/schedule/table/layout.hpp"

namespace crewpair {

/// What else a run knows that bears on its table of flights.
struct TableContext {
    Selection selection;
    /// Those of --bases.
    std::vector<std::string> bases;
    /// It is one file, and no folder's or program's table.
    bool is_export = false;
    /// Simplified: all that house rules could mean a column by.
    std::set<std::string> words_of_rules;
    /// Empty if it is no workbook.
    std::string sheet_name;
};

/// A layout in the making. Each column is open at first, and ends as read, as harmless for a reason, or in doubt.
class Survey {
public:
    using Columns = std::vector<std::size_t>;
    using Fits = std::function<bool(std::size_t)>;

    /// The table and the context must outlive it.
    Survey(CsvTable& flights, LayoutSettings settings, const TableContext& known);

    CsvTable& table;
    const TableContext& context;
    Layout layout;
    /// The lines that are no rows: above the header, among the rows and under them.
    std::vector<CsvRow> titles;
    int lines_of_notes = 0;
    /// Null if there is no table of airports, and until the airports' columns are known.
    const AirportTable* zones = nullptr;

    [[nodiscard]] Reading& reading() { return layout.settings.reading; }
    [[nodiscard]] const Census& census() const { return census_; }
    [[nodiscard]] const ColumnCells& cells(std::size_t column) const { return census_[column]; }
    [[nodiscard]] const HeaderWords& words(std::size_t column) const { return words_[column]; }
    [[nodiscard]] const std::string& header(std::size_t column) const { return table.header().cells[column]; }
    [[nodiscard]] std::optional<std::size_t> find(std::string_view field) const { return layout.find(field); }
    /// Of the field, or with no cells if it has no column.
    [[nodiscard]] const ColumnCells& cells_of(std::string_view field) const;
    /// Whether the user or a layout file names its column.
    [[nodiscard]] bool is_named(std::string_view field) const;
    [[nodiscard]] bool may_guess() const { return !layout.settings.is_complete && !layout.is_native; }
    /// The open columns with filled cells that fit, from the left.
    [[nodiscard]] Columns open_columns(const Fits& fits) const;
    [[nodiscard]] bool is_open(std::size_t column) const;
    /// The column that a flag or a layout file means, if there is one.
    [[nodiscard]] std::optional<std::size_t> column_called(const std::string& name) const;

    /// The column that the user names, or else one that fits under a usual header. Throws InputError.
    [[nodiscard]] std::optional<std::size_t> look_up(std::string_view field, const Fits& fits = {}) const;
    /// The same, and it is read.
    std::optional<std::size_t> take(std::string_view field, const Fits& fits = {});
    /// For a field that has no usual header.
    void take_if_named(std::string_view field);
    /// Reads a column for what its cells show. Under a layout file that is a doubt.
    void use(std::size_t column, std::string_view field);
    /// No field reads it any more.
    void release(std::size_t column);
    /// The `reason` follows "not read, ".
    void pass(std::size_t column, std::string reason);
    /// The `fact` follows the column's name. The `fields` are those that it may be.
    void doubt(std::size_t column, std::string_view fact, const std::vector<std::string>& fields);
    void doubt_at(int line, const std::string& message);
    void warn(int line, const std::string& message) const;

    void cut_notes(const std::function<bool(const CsvRow&)>& is_data);
    /// The columns are all open again.
    void group_rows(RowGroups groups);

private:
    void open_all();

    Census census_;
    std::vector<HeaderWords> words_;
    std::map<std::string, std::string> named_;
    std::set<std::size_t> ignored_;
};

}  // namespace crewpair
