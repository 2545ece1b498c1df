#include "io/schedule/gerad_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/text/date_column.hpp"
#include "io/text/input_error.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

/// The CSV files whose names begin with `prefix`, sorted, day_2 before day_10.
std::vector<fs::path> files_named(const fs::path& folder, std::string_view prefix) {
    std::vector<fs::path> files;
    std::error_code unreadable;
    for (const auto& entry : fs::directory_iterator(folder, unreadable)) {
        const fs::path& file = entry.path();
        if (file.filename().string().starts_with(prefix) && file.extension() == ".csv") files.push_back(file);
    }
    std::sort(files.begin(), files.end(), [](const fs::path& a, const fs::path& b) {
        return std::pair(a.native().size(), a.native()) < std::pair(b.native().size(), b.native());
    });
    return files;
}

void read_day(const CsvTable& table, const Reading& reading, InstanceBuilder& builder) {
    constexpr std::size_t columns = 7;
    if (table.header().cells.size() < columns)
        table.fail(table.header(), fmt::format("the header needs {} columns", columns));
    DateColumns dates(table, {2, 5}, reading.date_order);
    table.for_each_row([&](const CsvRow& row) {
        const auto instant = [&](std::size_t date) {
            return dates.instant(row, date) + dates.read(row, date + 1, TimeCell::time).time.value_or(0);
        };
        builder.add_flight({table.file(), row.line},
                           {table.text(row, 0), table.text(row, 1), table.text(row, 4), instant(2), instant(5), ""});
    });
}

CsvRow find_scenario(const CsvTable& table, const std::optional<std::string>& scenario) {
    std::string known;
    std::optional<CsvRow> chosen;
    table.for_each_row([&](const CsvRow& row) {
        if (!chosen && (!scenario || row.cells[0] == *scenario)) chosen = row;
        known += (known.empty() ? "" : ", ") + row.cells[0];
    });
    if (chosen) return *chosen;
    if (known.empty()) table.fail(table.header(), "no scenarios follow the header");
    throw InputError(table.file(), fmt::format("there is no scenario '{}'; it has {}", scenario.value_or(""), known));
}

}  // namespace

std::optional<fs::path> locate_gerad_folder(const fs::path& folder) {
    for (const fs::path& candidate : {folder, folder / fs::weakly_canonical(folder / ".").filename()}) {
        if (!files_named(candidate, "day_").empty()) return candidate;
    }
    return std::nullopt;
}

void read_gerad_flights(const fs::path& folder, const Reading& reading, InstanceBuilder& builder) {
    for (const fs::path& day : files_named(folder, "day_")) read_day(CsvTable(day, reading), reading, builder);
    builder.require_flights({folder});
}

void read_gerad_bases(const fs::path& folder, const Reading& reading, const std::optional<std::string>& scenario,
                      InstanceBuilder& builder) {
    const auto credit_files = files_named(folder, "credit_constrain");
    const CsvTable credits(credit_files.empty() ? folder / "credit_constraints.csv" : credit_files.front(), reading);
    const CsvRow chosen = find_scenario(credits, scenario);
    std::map<std::string, double> unclaimed_limits;
    for (std::size_t column = 1; column < chosen.cells.size(); ++column) {
        unclaimed_limits[credits.header().cells[column]] = credits.amount(chosen, column);
    }

    const CsvTable airports(folder / "listOfBases.csv", reading);
    airports.for_each_row([&](const CsvRow& row) {
        if (airports.amount(row, 1) != 1) return;
        const std::string& name = airports.text(row, 0);
        auto limit = unclaimed_limits.extract(name);
        builder.add_base({airports.file(), row.line}, name, limit ? limit.mapped() : infinity);
    });
    if (!builder.has_bases()) airports.fail(airports.header(), "no airport has status 1, which marks a base");
    if (!unclaimed_limits.empty()) {
        credits.fail(credits.header(),
                     fmt::format("'{}' is not a base in listOfBases.csv", unclaimed_limits.begin()->first));
    }
}

}  // namespace crewpair
