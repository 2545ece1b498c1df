#pragma once

#include "io/schedule/airport_table.hpp"
#include "io/schedule/instance_builder.hpp"
#include "io/schedule/table/layout.hpp"

namespace crewpair {

/// The origin and the destination of each row. The table and the layout must outlive it.
class AirportColumns {
public:
    AirportColumns(const CsvTable& table, const Layout& layout);

    /// Throws InputError.
    [[nodiscard]] std::pair<std::string, std::string> read(const CsvRow& row) const;

private:
    const CsvTable& table_;
    std::optional<std::size_t> route_;
    std::size_t origin_;
    std::size_t destination_;
    bool takes_codes_;
};

/// Gives the builder the flights of a table, by its layout and with no guess. `zones` is null if there is no
/// airports.csv. Throws InputError.
void apply_layout(const CsvTable& table, const Layout& layout, const AirportTable* zones, InstanceBuilder& builder);

/// Of the columns `pilots` and `rest_facility`: the cell's number, or `otherwise` for an empty one. Throws InputError.
[[nodiscard]] int read_crew_cell(const CsvTable& table, const CsvRow& row, std::size_t column, std::string_view field,
                                 int otherwise);

}  // namespace crewpair
