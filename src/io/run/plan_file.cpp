#include "io/run/plan_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"
#include "io/text/text_file.hpp"
#include "io/text/timestamp.hpp"

namespace crewpair {
namespace {

constexpr std::string_view deadhead_mark = "TDH_";

/// Only a time that leaves nothing open, as format_plan writes it.
std::optional<Minutes> instant_in(const CsvRow& row, std::size_t column) {
    const auto written =
        column < row.cells.size() ? parse_time(row.cells[column], TimeCell::date_and_time) : std::nullopt;
    if (!written || !written->date || written->date->order_is_open || !written->time || !written->offset)
        return std::nullopt;
    const std::optional<int> day = written->date->days(DateOrder::month_first);
    if (!day || std::abs(*day) > std::numeric_limits<Minutes>::max() / 2 / minutes_per_day) return std::nullopt;
    return *day * minutes_per_day + *written->time - *written->offset;
}

WrittenPlan read_csv_plan(const CsvTable& table) {
    const std::size_t name = table.column("pairing");
    const std::size_t base = table.column("base");
    const std::size_t leg = table.column("leg");
    const std::size_t role = table.column("role");
    const auto& header = table.header().cells;
    const auto place_of = [&](const char* title) {
        return static_cast<std::size_t>(std::ranges::find(header, title) - header.begin());
    };
    const std::size_t duty = place_of("duty");
    const std::size_t departure = place_of("departure");
    const std::size_t arrival = place_of("arrival");
    WrittenPlan plan;
    std::unordered_map<std::string, std::size_t> positions;
    std::unordered_map<std::string, std::string> last_duties;
    table.for_each_row([&](const CsvRow& row) {
        // Reading goes on after an error, so nothing may throw between the next two changes.
        const std::string& its_base = table.text(row, base);
        const auto [position, is_new] = positions.try_emplace(table.text(row, name), plan.size());
        if (is_new) plan.push_back({row.cells[name], its_base, {}});
        WrittenPairing& pairing = plan[position->second];
        if (pairing.base != its_base) {
            table.fail(row, fmt::format("pairing '{}' has the base '{}' here and '{}' above", pairing.name,
                                        row.cells[base], pairing.base));
        }
        const std::string how = simplify(table.text(row, role));
        const bool operated = how == "operate" || how == "operated" || how == "operating" || how == "op";
        if (!operated && how != "deadhead" && how != "dh" && how != "dhd") {
            table.fail(row,
                       fmt::format("the role must be 'operate' or 'deadhead', not '{}'", shorten(row.cells[role])));
        }
        const std::string its_duty = duty < row.cells.size() ? row.cells[duty] : "";
        const bool shares_duty = std::exchange(last_duties[pairing.name], its_duty) == its_duty && !its_duty.empty();
        pairing.steps.push_back(
            {table.text(row, leg), operated, shares_duty, instant_in(row, departure), instant_in(row, arrival)});
    });
    return plan;
}

/// Reads "Pairing 1 : Base B : LEG_1 , TDH_LEG_2;".
std::optional<WrittenPairing> parse_gerad_pairing(std::string_view text) {
    constexpr std::string_view pairing_word = "Pairing ";
    constexpr std::string_view base_word = "Base ";
    if (!text.starts_with(pairing_word) || !text.ends_with(';')) return std::nullopt;
    text.remove_suffix(1);
    const auto parts = split(text.substr(pairing_word.size()), ':');
    if (parts.size() != 3 || !trim(parts[1]).starts_with(base_word)) return std::nullopt;
    WrittenPairing pairing{std::string(trim(parts[0])), std::string(trim(trim(parts[1]).substr(base_word.size()))), {}};
    for (const std::string_view part : split(parts[2], ',')) {
        const std::string_view id = trim(part);
        if (id.empty()) return std::nullopt;
        const bool operated = !id.starts_with(deadhead_mark);
        pairing.steps.push_back({std::string(operated ? id : id.substr(deadhead_mark.size())), operated});
    }
    return pairing;
}

WrittenPlan read_gerad_plan(const std::filesystem::path& file, std::string_view content) {
    WrittenPlan plan;
    std::unordered_set<std::string> names;
    ErrorList errors;
    int line = 0;
    for (const std::string_view raw : split(content, '\n')) {
        ++line;
        const std::string_view text = trim(raw);
        if (text.empty() || text.starts_with("Solution") || text.starts_with('}')) continue;
        errors.attempt([&] {
            auto pairing = parse_gerad_pairing(text);
            if (!pairing) throw InputError(file, line, "expected 'Pairing NUMBER : Base NAME : LEG , LEG ;'");
            if (!names.insert(pairing->name).second)
                throw InputError(file, line, fmt::format("pairing '{}' is repeated", shorten(pairing->name)));
            plan.push_back(std::move(*pairing));
        });
    }
    errors.throw_if_any();
    return plan;
}

/// The airports from which the crew comes by road before a leg, and to which it goes by road after it.
std::string transfer_cells(const Instance& instance, const Pairing& pairing, std::size_t position) {
    const auto leg_at = [&](std::size_t i) -> const Leg& { return instance.legs[pairing.steps[i].leg()]; };
    const AirportId home = instance.bases[pairing.base].airport;
    const AirportId from = position == 0 ? home : leg_at(position - 1).destination;
    const AirportId to = position + 1 == pairing.steps.size() ? home : leg_at(position + 1).origin;
    return fmt::format(",{},{}", from == leg_at(position).origin ? "" : csv_cell(instance.airport_names[from]),
                       to == leg_at(position).destination ? "" : csv_cell(instance.airport_names[to]));
}

}  // namespace

std::span<const CsvField> plan_fields() {
    static constexpr auto fields =
        std::to_array<CsvField>({{"pairing", "pairingid pairingno pairingnumber trip tripid"},
                                 {"base", "crewbase domicile"},
                                 {"leg", "legid flightid id flight"},
                                 {"role", "activity"}});
    return fields;
}

std::filesystem::path plan_file_at(const std::filesystem::path& path) {
    std::error_code unreadable;
    return std::filesystem::is_directory(path, unreadable) ? path / "pairings.csv" : path;
}

WrittenPlan read_plan(const std::filesystem::path& path, const Reading& reading) {
    const std::filesystem::path file = plan_file_at(path);
    return parse_plan(file, read_text(file, reading), reading);
}

WrittenPlan parse_plan(const std::filesystem::path& file, std::string content, const Reading& reading) {
    const std::string_view text = trim(content);
    const std::string_view first_line = trim(text.substr(0, text.find('\n')));
    const bool is_gerad = (first_line.starts_with("Solution") && first_line.ends_with('{')) ||
                          parse_gerad_pairing(first_line).has_value();
    return is_gerad ? read_gerad_plan(file, content)
                    : read_csv_plan(CsvTable(file, std::move(content), reading, plan_fields()));
}

std::string format_gerad_plan(const WrittenPlan& plan) {
    const auto writable = [](const std::string& name) -> const std::string& {
        if (name.find_first_of(",:;\n") == std::string::npos && !name.starts_with(deadhead_mark)) return name;
        throw InputError(fmt::format("GERAD's format cannot hold the name '{}'", shorten(name)));
    };
    std::string text = "Solution = {\n\n";
    for (const WrittenPairing& pairing : plan) {
        text += fmt::format("Pairing {} : Base {} :", writable(pairing.name), writable(pairing.base));
        for (const WrittenStep& step : pairing.steps) {
            text += fmt::format(" {}{}{}", step.operated ? "" : deadhead_mark, writable(step.leg),
                                &step == &pairing.steps.back() ? ";\n\n" : " ,");
        }
    }
    return text + "};\n";
}

std::string format_plan(const Instance& instance, const Plan& plan, std::span<const std::string> names) {
    const bool has_transfers = !instance.transfers.empty();
    std::string text = fmt::format("pairing,base,leg,role,duty,origin,destination,departure,arrival{}\n",
                                   has_transfers ? ",transfer_from,transfer_to" : "");
    for (std::size_t index = 0; index < plan.size(); ++index) {
        const Pairing& pairing = plan[index];
        const std::string name = names.empty() ? std::to_string(index + 1) : csv_cell(names[index]);
        const Rules& rules = instance.rules_of(instance.family_of(pairing.steps));
        int duty = 1;
        const Leg* previous = nullptr;
        for (std::size_t position = 0; position < pairing.steps.size(); ++position) {
            const Step step = pairing.steps[position];
            const Leg& leg = instance.legs[step.leg()];
            if (previous != nullptr && rules.is_layover(leg.departure - previous->arrival)) ++duty;
            text += fmt::format("{},{},{},{},{},{},{},{},{}", name, csv_cell(instance.base_name(pairing.base)),
                                csv_cell(instance.leg_names[step.leg()]), step.operated() ? "operate" : "deadhead",
                                duty, csv_cell(instance.airport_names[leg.origin]),
                                csv_cell(instance.airport_names[leg.destination]), format_timestamp(leg.departure),
                                format_timestamp(leg.arrival));
            if (has_transfers) text += transfer_cells(instance, pairing, position);
            text += '\n';
            previous = &leg;
        }
    }
    return text;
}

}  // namespace crewpair
