#include "cli/schedule_output.hpp"

#include <fmt/format.h>

#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"
#include "io/text/warning_limit.hpp"

namespace crewpair {

void write_schedule(const std::filesystem::path& folder, NativeSchedule schedule, bool overwrite) {
    // What is there may be just what rank 0 has written.
    overwrite = overwrite || withholds_files();
    for (const char* name : {"flights.csv", "bases.csv"}) {
        if (!overwrite && std::filesystem::exists(folder / name))
            throw InputError(folder / name, "exists already; give --overwrite to replace it");
    }
    // The table that was read has more than its excerpt, and another one may be the user's own.
    const std::filesystem::path airports = folder / "airports.csv";
    if (!schedule.airports.empty() && std::filesystem::exists(airports)) {
        const bool is_source = std::filesystem::equivalent(airports, schedule.airports_file);
        if (!is_source && !overwrite)
            print_warning(airports.string() + " exists already and is kept; --overwrite replaces it");
        if (is_source || !overwrite) schedule.airports.clear();
    }
    prepare_output_folder(folder);
    write_native_folder(folder, schedule);
    const Instance& instance = schedule.instance;
    fmt::print("{}: {} legs, {} airports, {} bases, {} aircraft\n", folder.string(), instance.legs.size(),
               instance.airport_names.size(), instance.bases.size(), instance.tail_names.size());
    for (const std::string& line : schedule.summary) fmt::print("{}\n", line);
}

}  // namespace crewpair
