#include "io/schedule/instance_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/run/plan_file.hpp"
#include "io/schedule/availability_file.hpp"
#include "io/schedule/flight_table.hpp"
#include "io/schedule/gerad_folder.hpp"
#include "io/schedule/native_folder.hpp"
#include "io/schedule/rules_file.hpp"
#include "io/schedule/ssim_records.hpp"
#include "io/schedule/ssim_schedule.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"
#include "model/hand_over.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

/// A folder's file of this name, in any letter case, and perhaps packed. A dangling link counts, so that it is reported
/// and not passed over.
std::optional<fs::path> find_file(const fs::path& folder, const std::string& name) {
    std::error_code unreadable;
    if (fs::exists(fs::symlink_status(folder / name, unreadable))) return folder / name;
    std::optional<fs::path> found;
    for (const auto& entry : fs::directory_iterator(folder, unreadable)) {
        const std::string lower = to_lower(entry.path().filename().string());
        if (lower != name && lower != name + ".gz") continue;
        if (found)
            throw InputError(folder, fmt::format("holds both {} and {}", found->filename().string(),
                                                 entry.path().filename().string()));
        found = entry.path();
    }
    return found;
}

void check_column_names(const Reading& reading) {
    std::string known = "airport, time_zone, date";
    for (const auto fields : {flight_fields(), base_fields(), plan_fields()}) {
        for (const CsvField& field : fields) known += fmt::format(", {}", field.name);
    }
    for (const auto& [name, header] : reading.columns) {
        if (fmt::format(", {},", known).find(fmt::format(", {},", name)) != std::string::npos) continue;
        throw InputError(fmt::format("--columns: '{}' is no field; the fields are {}", name, known));
    }
}

/// `folder` may hold the time zones.
void read_flight_file(const fs::path& file, const fs::path& folder, const InstanceSource& source,
                      InstanceBuilder& builder) {
    std::string content = read_text(file, source.reading);
    if (is_ssim(content)) return read_ssim(file, content, builder);
    const auto zone_file = source.airports_file ? source.airports_file : find_file(folder, "airports.csv");
    std::optional<TimeZones> zones;
    if (zone_file) zones.emplace(*zone_file, source.reading);
    const CsvTable table(file, std::move(content), source.reading, flight_fields());
    read_flight_table(table, source.reading, zones ? &*zones : nullptr, builder);
}

/// Legs that the instance lacks lie outside its period, unless they come between two that it has.
void take_carry_in(const fs::path& file, const Reading& reading, Instance& instance) {
    std::unordered_map<std::string_view, LegId> ids;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) ids.emplace(instance.leg_names[leg], leg);
    Plan carried;
    for (const WrittenPairing& written : read_plan(file, reading)) {
        Pairing pairing;
        const WrittenStep* missing = nullptr;
        for (const WrittenStep& step : written.steps) {
            const auto found = ids.find(step.leg);
            if (found == ids.end()) {
                missing = pairing.steps.empty() ? nullptr : &step;
                continue;
            }
            if (missing != nullptr)
                throw InputError(file, fmt::format("pairing '{}' has the leg '{}', which the schedule lacks",
                                                   written.name, missing->leg));
            pairing.steps.push_back(step.operated ? Step::operate(found->second) : Step::deadhead(found->second));
        }
        if (pairing.steps.empty()) continue;
        while (pairing.base < instance.base_count() && instance.base_name(pairing.base) != written.base) ++pairing.base;
        if (pairing.base == instance.base_count())
            throw InputError(file, fmt::format("pairing '{}' has the unknown base '{}'", written.name, written.base));
        carried.push_back(std::move(pairing));
    }
    if (carried.empty()) reading.warn(file.string() + ": none of its pairings flies in this period");
    hand_over(instance, carried);
}

}  // namespace

Instance read_instance(const InstanceSource& source) {
    const Reading& reading = source.reading;
    check_column_names(reading);
    std::error_code error;
    const bool is_folder = fs::is_directory(source.path, error);
    if (error) throw InputError(source.path, "cannot be read: " + error.message());
    const auto flights = is_folder ? find_file(source.path, "flights.csv") : source.path;
    const auto gerad = flights ? std::nullopt : locate_gerad_folder(source.path);
    const fs::path folder = gerad.value_or(is_folder ? source.path : fs::absolute(source.path).parent_path());
    if (source.scenario && (!gerad || !source.bases.empty())) {
        throw InputError(source.path,
                         "--scenario needs a GERAD folder with its own bases; here the limits are those of bases.csv");
    }
    if (!is_folder && source.bases.empty()) {
        throw InputError(
            source.path,
            "is a file; name its bases with --bases A,B,C, or give a folder with flights.csv and bases.csv");
    }
    if (gerad && source.airports_file)
        throw InputError(source.path, "--airports has no effect: a GERAD folder has one clock");

    const auto rules_file = source.rules_file || !is_folder ? source.rules_file : find_file(folder, "rules.ini");
    const RulesFile rules = rules_file ? RulesFile(*rules_file, reading) : RulesFile();
    Selection selection = source.selection;
    if (source.carry_out) selection.carry_out_days = rules.longest_pairing() / minutes_per_day + 1;
    InstanceBuilder builder(selection);
    if (gerad) {
        read_gerad_flights(folder, reading, builder);
    } else {
        read_flight_file(flights.value_or(folder / "flights.csv"), folder, source, builder);
    }
    for (const std::string& base : source.bases) builder.add_base({source.path}, base, infinity);
    if (source.bases.empty() && gerad) read_gerad_bases(folder, reading, source.scenario, builder);
    if (source.bases.empty() && !gerad)
        read_bases(find_file(folder, "bases.csv").value_or(folder / "bases.csv"), reading, builder);

    const int day_one = builder.first_day_offered();
    Instance instance = std::move(builder).finish();
    rules.apply(instance, reading);
    if (source.crew_availability) {
        const std::string name = gerad ? "crew_avail_const.csv" : "crews.csv";
        instance.availability =
            read_availability(find_file(folder, name).value_or(folder / name), reading, instance, day_one);
    }
    if (source.carry_in) take_carry_in(*source.carry_in, reading, instance);
    return instance;
}

}  // namespace crewpair
