#include "io/schedule/instance_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "io/language/compilation.hpp"
#include "io/run/plan_file.hpp"
#include "io/schedule/availability_file.hpp"
#include "io/schedule/carry_in.hpp"
#include "io/schedule/gerad_folder.hpp"
#include "io/schedule/rules_file.hpp"
#include "io/schedule/schedule_checks.hpp"
#include "io/schedule/schedule_summary.hpp"
#include "io/schedule/ssim_records.hpp"
#include "io/schedule/ssim_schedule.hpp"
#include "io/schedule/table/flight_table.hpp"
#include "io/schedule/table/header_rows.hpp"
#include "io/schedule/table/layout_file.hpp"
#include "io/text/input_error.hpp"
#include "io/text/table_file.hpp"
#include "io/text/text.hpp"
#include "rules/refusal.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

/// A folder's file of this name, in any letter case, and perhaps packed. A dangling link counts, so that it is reported
/// and not passed over. A text in memory goes before it.
std::optional<fs::path> find_file(const fs::path& folder, const std::string& name, const Reading& reading) {
    if (reading.in_memory && reading.in_memory->contains(name_in_memory(name))) return name_in_memory(name);
    if (folder.empty()) return std::nullopt;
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
    std::string known = "airport, time_zone, longitude, date";
    for (const auto fields : {flight_fields(), base_fields(), plan_fields()}) {
        for (const CsvField& field : fields) known += fmt::format(", {}", field.name);
    }
    for (const auto& [name, header] : reading.columns) {
        if (fmt::format(", {},", known).find(fmt::format(", {},", name)) != std::string::npos) continue;
        throw InputError(fmt::format("--columns: '{}' is no field; the fields are {}", name, known));
    }
}

/// Where the files of an instance are.
struct InstanceFiles {
    /// It is empty for a GERAD folder, and for a folder without flights.
    std::optional<fs::path> flights;
    bool is_gerad = false;
    fs::path folder;
    std::optional<fs::path> rules;

    /// The path that an error should name, if the folder lacks the file.
    [[nodiscard]] fs::path required(const std::string& name, const Reading& reading) const {
        const auto file = find_file(folder, name, reading);
        if (!file && folder.empty()) throw InputError("there is no folder, and nothing is given in place of " + name);
        return file.value_or(folder / name);
    }
};

InstanceFiles locate_files(const InstanceSource& source) {
    const auto rules_in = [&](const fs::path& folder) {
        return source.rules_file ? source.rules_file : find_file(folder, "rules.ini", source.reading);
    };
    if (source.path.empty() && source.reading.in_memory)
        return {InstanceFiles().required("flights.csv", source.reading), false, {}, rules_in({})};
    std::error_code error;
    const bool is_folder = fs::is_directory(source.path, error);
    if (error) throw InputError(source.path, "cannot be read: " + error.message());
    const auto flights = is_folder ? find_file(source.path, "flights.csv", source.reading) : source.path;
    const auto gerad = flights ? std::nullopt : locate_gerad_folder(source.path);
    const fs::path folder = gerad.value_or(is_folder ? source.path : fs::absolute(source.path).parent_path());
    if (source.scenario && (!gerad || !source.bases.empty())) {
        throw InputError(source.path,
                         "--scenario needs a GERAD folder with its own bases; here the limits are those of bases.csv");
    }
    if (!is_folder && source.bases.empty() && !find_file({}, "bases.csv", source.reading)) {
        throw InputError(
            source.path,
            "is a file; name its bases with --bases A,B,C, or give a folder with flights.csv and bases.csv");
    }
    return {flights, gerad.has_value(), folder, rules_in(is_folder ? folder : fs::path())};
}

void collect_words(const language::Syntax& syntax, std::set<std::string>& words) {
    words.insert(simplify(syntax.text));
    for (const language::Syntax& operand : syntax.operands) collect_words(operand, words);
}

/// Reads the rules, the flights and the bases of a source, and then makes one of two things of them.
class SourceReader {
public:
    SourceReader(const InstanceSource& source, bool is_for_copy)
        : source_(source),
          reading_(source.reading),
          is_for_copy_(is_for_copy),
          files_(locate_files(source)),
          rules_(read_rules(files_.rules, source.rule_values, reading_)),
          builder_(selection(), files_.flights == source.path) {
        if (files_.is_gerad) {
            read_gerad_folder();
        } else {
            read_flight_file();
        }
        for (const std::string& base : source.bases) builder_.add_base({source.path}, base, infinity);
        if (source.bases.empty() && files_.is_gerad)
            read_gerad_bases(files_.folder, reading_, source.scenario, builder_);
        if (source.bases.empty() && !files_.is_gerad)
            read_bases(files_.required("bases.csv", reading_), reading_, builder_);
        std::tie(instance_, base_rows_) = builder_.finish();
        if (!files_.is_gerad) warn_of_missing_zones();
    }

    [[nodiscard]] Instance into_instance(std::vector<std::string>* summary) && {
        const Fleets fleets = choose_crew();
        // An export's faults are warned of, whether or not anyone asks for the summary.
        if (summary != nullptr) *summary = summarise();
        if (summary == nullptr && builder_.notes.is_of_export) (void)summarise();
        rules_.apply(instance_, fleets, reading_);
        settle_bases(instance_, base_rows_, fleets, reading_);
        if (airports_) airports_->set_clocks(instance_);
        if (instance_.largest(&Rules::regulation) != Regulation::none) instance_.longitudes = longitudes();
        if (source_.crew_availability) {
            const fs::path file = files_.required(files_.is_gerad ? "crew_avail_const.csv" : "crews.csv", reading_);
            instance_.availability =
                read_availability(file, reading_, instance_, base_rows_, fleets, builder_.first_day_offered());
        }
        if (source_.carry_in)
            take_carry_in(*source_.carry_in, reading_, fleets, builder_.outside_flights(), source_.selection.last_day,
                          instance_);
        if (has_house_rules()) take_house_rules();
        return std::move(instance_);
    }

    [[nodiscard]] NativeSchedule into_schedule() && {
        (void)choose_crew();
        NativeSchedule schedule;
        schedule.summary = summarise();
        schedule.summary.insert(schedule.summary.end(), builder_.notes.layout.begin(), builder_.notes.layout.end());
        for (const BaseRow& row : base_rows_) {
            instance_.bases.push_back(row.base);
            schedule.base_fleets.push_back(row.fleet);
        }
        language::CompiledRules compiled = has_house_rules() ? compile_house_rules() : language::CompiledRules();
        schedule.instance = std::move(instance_);
        schedule.flight_columns = std::move(compiled.flight_columns);
        if (airports_) {
            for (const std::string& fault : airports_->unreadable_longitudes(schedule.instance.airport_names))
                reading_.warn(fault + "; the copy has none from that row");
            schedule.airports =
                airports_->excerpt(schedule.instance.airport_names, std::move(compiled.airport_columns));
            schedule.airports_file = airports_->file();
        }
        return schedule;
    }

private:
    [[nodiscard]] Selection selection() const {
        Selection selection = source_.selection;
        if (source_.carry_out) selection.carry_out_days = rules_.longest_pairing() / minutes_per_day + 1;
        return selection;
    }

    [[nodiscard]] std::vector<std::string> summarise() const {
        std::vector<std::string> lines = summarise_schedule(instance_, builder_.notes);
        const std::vector<std::string>& names = instance_.airport_names;
        for (const auto& [text, advice] :
             check_schedule(instance_, airports_ ? airports_->sites(names) : std::vector<Site>(names.size()))) {
            lines.push_back("check: " + text);
            if (builder_.notes.is_of_export && !advice.empty())
                reading_.warn(fmt::format("{}: {}. {}", flights_->file().string(), text, advice));
        }
        return lines;
    }

    [[nodiscard]] bool has_house_rules() const { return !rules_.house_rules.empty(); }

    [[nodiscard]] language::CompiledRules compile_house_rules() const {
        language::SourceTables tables;
        tables.flights.absence =
            fmt::format("{} has no further columns", files_.is_gerad ? "a GERAD folder" : "an SSIM file");
        tables.airports.absence = "there is no airports.csv; put one beside the flights, or give --airports";
        if (flights_) {
            tables.flights.table = &*flights_;
            for (LegId leg = 0; leg < instance_.leg_count(); ++leg)
                tables.flights.owner_of_line.emplace(builder_.line_of(instance_.leg_names[leg]), leg);
        }
        if (airports_) tables.airports = {&airports_->table(), airports_->rows_of(instance_.airport_names)};
        return language::compile_rules(rules_.house_rules, rules_.file, instance_, tables, reading_);
    }

    void take_house_rules() {
        instance_.house = compile_house_rules().house;
        try {
            require_priceable_rules(instance_);
        } catch (const RuleRefusal& refusal) {
            Place{rules_.file, refusal.line}.fail(refusal.what());
        }
    }

    void read_airports(bool reads_zones) {
        const auto file =
            source_.airports_file ? source_.airports_file : find_file(files_.folder, "airports.csv", reading_);
        if (file) airports_.emplace(*file, reading_, reads_zones);
    }

    /// It has one clock, so zones are of no use.
    void read_gerad_folder() {
        refuse_layout("a GERAD folder");
        if (rules_.has_regulation() || has_house_rules() || (is_for_copy_ && source_.airports_file)) {
            read_airports(false);
        } else if (source_.airports_file) {
            throw InputError(source_.path,
                             "--airports has no effect without a regulation: a GERAD folder has one clock");
        }
        read_gerad_flights(files_.folder, reading_, builder_);
        builder_.notes.remarks.emplace_back("it is a GERAD folder, whose airports share one clock");
    }

    void refuse_layout(const char* format) const {
        if (source_.layout_file || source_.keep_layout)
            throw InputError(
                source_.path,
                fmt::format("is {}, whose layout is fixed; --layout and --save-layout are for tables", format));
    }

    void read_flight_file() {
        const fs::path file = files_.flights.value_or(files_.folder / "flights.csv");
        LayoutSettings settings{reading_, source_.sheet};
        // With daily crews, `date` is their table's column.
        auto& columns = settings.reading.columns;
        if (columns.contains("date") && !source_.crew_availability) columns.emplace("departure_date", columns["date"]);
        if (source_.layout_file) settings = read_layout_file(*source_.layout_file, std::move(settings));
        std::string sheet_name;
        std::string content = read_table_text(file, settings.reading, flight_fields(), settings.sheet, &sheet_name);
        if (is_ssim(content)) {
            refuse_layout("an SSIM file");
            read_airports_for_ssim();
            return read_ssim(file, content, reading_, builder_);
        }
        CrewColumns crew_columns = is_for_copy_ ? CrewColumns::kept_if_readable : CrewColumns::ignored;
        if (rules_.has_regulation() || source_.crew.seat != 0) crew_columns = CrewColumns::needed;
        TableContext context{builder_.selection(), source_.bases, files_.flights == source_.path, {}, sheet_name};
        for (const language::WrittenRule& rule : rules_.house_rules) {
            for (const auto* syntax : {&rule.when, &rule.requirement, &rule.price}) {
                if (*syntax) collect_words(**syntax, context.words_of_rules);
            }
        }
        context.words_of_rules.erase("");
        CsvTable& table =
            flights_.emplace(file, with_separators(std::move(content)), settings.reading, flight_fields());
        const TableCallbacks callbacks{[this](const auto& is_related) { return read_zones(is_related); },
                                       source_.keep_layout};
        read_flight_table(table, std::move(settings), context, crew_columns, callbacks, builder_);
    }

    /// A file that merely lies beside the flights may have nothing to do with them.
    [[nodiscard]] const AirportTable* read_zones(const std::function<bool(const AirportTable&)>& is_related) {
        const bool is_asked_for = source_.airports_file || rules_.has_regulation();
        try {
            read_airports(true);
        } catch (const InputError& error) {
            if (is_asked_for || has_house_rules() || reading_.columns.contains("airport") ||
                reading_.columns.contains("time_zone"))
                throw;
            reading_.warn(fmt::format("{}; that file is passed over", split(error.what(), '\n').front()));
        }
        if (!airports_) return nullptr;
        if (!is_asked_for && !has_house_rules() && !is_related(*airports_)) {
            reading_.warn(
                fmt::format("{}: has none of the flights' airports, and is passed over", airports_->file().string()));
            airports_.reset();
            return nullptr;
        }
        const bool lacks_zones = !airports_->table().find_column("time_zone") && !airports_->seems_to_hold_zones();
        const bool serves_rules = has_house_rules() && airports_->has_only_further_columns();
        return serves_rules || (lacks_zones && !is_asked_for) ? nullptr : &*airports_;
    }

    /// SSIM has its own offsets, so without a regulation it can do without the table.
    void read_airports_for_ssim() {
        if (!rules_.has_regulation() && !source_.airports_file) {
            if (has_house_rules()) read_airports(false);
            return;
        }
        try {
            read_airports(true);
        } catch (const InputError& error) {
            if (rules_.has_regulation()) throw;
            reading_.warn(fmt::format("{}; --airports is passed over", split(error.what(), '\n').front()));
        }
    }

    /// Where the flights show no local time either, the header of the zones may be misspelt.
    void warn_of_missing_zones() const {
        const auto has_offset = [](const Leg& leg) { return leg.departure_offset != 0 || leg.arrival_offset != 0; };
        if (!airports_ || !airports_->has_only_further_columns() ||
            std::any_of(instance_.legs.begin(), instance_.legs.end(), has_offset))
            return;
        reading_.warn(
            fmt::format("{}: there is no column 'time_zone', so all airports share one clock; if it has "
                        "another name, give --columns time_zone=NAME",
                        airports_->file().string()));
    }

    [[nodiscard]] Fleets choose_crew() {
        Fleets fleets(instance_.fleet_names, rules_.families, source_.crew.fleets, rules_.keeps_fleets_apart());
        fleets.apply(instance_);
        if (source_.crew.seat != 0) choose_seat(instance_, source_.crew.seat);
        return fleets;
    }

    [[nodiscard]] std::vector<double> longitudes() const {
        if (airports_) return airports_->longitudes(instance_.airport_names);
        throw InputError(source_.path,
                         fmt::format("the regulation needs the longitude of {}; give an airports.csv with the columns "
                                     "airport and longitude, beside the flights or as --airports",
                                     some_airports(instance_.airport_names)));
    }

    const InstanceSource& source_;
    const Reading& reading_;
    bool is_for_copy_;
    InstanceFiles files_;
    WrittenRules rules_;
    InstanceBuilder builder_;
    std::optional<CsvTable> flights_;
    std::optional<AirportTable> airports_;
    Instance instance_;
    std::vector<BaseRow> base_rows_;
};

}  // namespace

std::string name_in_memory(const std::string& file_name) {
    return fmt::format("<{}>", fs::path(file_name).stem().string());
}

Instance read_instance(const InstanceSource& source, std::vector<std::string>* summary) {
    check_column_names(source.reading);
    return SourceReader(source, false).into_instance(summary);
}

NativeSchedule read_schedule(const InstanceSource& source) {
    check_column_names(source.reading);
    return SourceReader(source, true).into_schedule();
}

}  // namespace crewpair
