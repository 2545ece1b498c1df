#include "io/run/cluster_table.hpp"

#include <fmt/format.h>

#include <array>
#include <unordered_map>

#include "io/run/plan_file.hpp"
#include "io/text/csv.hpp"
#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

constexpr std::array cluster_fields{CsvField{"leg"}, CsvField{"next_leg", "nextleg next"}, CsvField{"abstains"},
                                    CsvField{"probability"}, CsvField{"pairing"}};

struct ProposedLink {
    LegId next = no_leg;
    double probability = 0;
    int line = 0;
    bool abstains = false;
};

/// By leg.
using ProposedLinks = std::vector<ProposedLink>;

std::unordered_map<std::string, LegId> legs_by_name(const Instance& instance) {
    std::unordered_map<std::string, LegId> legs;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) legs.emplace(instance.leg_names[leg], leg);
    return legs;
}

bool may_follow(const Instance& instance, LegId leg, LegId next) {
    const Leg& before = instance.legs[leg];
    const Leg& after = instance.legs[next];
    const bool meets =
        before.destination == after.origin || instance.transfer(before.destination, after.origin) != nullptr;
    return meets && before.arrival <= after.departure;
}

ProposedLinks read_links(const CsvTable& table, const Instance& instance) {
    const auto legs = legs_by_name(instance);
    const std::size_t leg_column = table.column("leg");
    const std::size_t next_column = table.column("next_leg");
    const auto abstains = table.find_column("abstains");
    const auto probability = table.find_column("probability");
    ProposedLinks links(instance.legs.size());
    table.for_each_row([&](const CsvRow& row) {
        const auto leg_named = [&](const std::string& name) {
            const auto found = legs.find(name);
            if (found == legs.end()) table.fail(row, fmt::format("the schedule has no leg '{}'", shorten(name)));
            return found->second;
        };
        const auto cell = [&](std::optional<std::size_t> column) { return column ? simplify(row.cells[*column]) : ""; };
        ProposedLink& link = links[leg_named(table.text(row, leg_column))];
        const LegId next = row.cells[next_column].empty() ? no_leg : leg_named(row.cells[next_column]);
        if (link.line > 0 && link.next != next)
            table.fail(row, fmt::format("'{}' has another next leg in line {}", row.cells[leg_column], link.line));
        const bool is_unsure = cell(abstains) == "1" || cell(abstains) == "true" || cell(abstains) == "yes";
        link = {next, cell(probability).empty() ? 0 : table.amount(row, *probability), row.line, is_unsure};
    });
    return links;
}

void refuse_cycles(const std::filesystem::path& file, const Instance& instance, const ProposedLinks& links) {
    std::vector<LegId> reached_from(links.size(), no_leg);
    for (LegId start = 0; start < instance.leg_count(); ++start) {
        LegId leg = start;
        LegId last = no_leg;
        for (; leg != no_leg && reached_from[leg] == no_leg; leg = links[leg].next) {
            reached_from[leg] = start;
            last = leg;
        }
        if (leg == no_leg || last == no_leg || reached_from[leg] != start) continue;
        throw InputError(file, links[last].line,
                         fmt::format("this closes a cycle: from '{}' the next legs lead back to '{}'",
                                     instance.leg_names[leg], instance.leg_names[last]));
    }
}

Plan chains_of(const ProposedLinks& links) {
    const auto count = static_cast<LegId>(links.size());
    std::vector<LegId> previous(links.size(), no_leg);
    const auto rank = [&](LegId leg) { return std::pair(links[leg].probability, -links[leg].line); };
    for (LegId leg = 0; leg < count; ++leg) {
        const LegId next = links[leg].next;
        if (next != no_leg && (previous[next] == no_leg || rank(leg) > rank(previous[next]))) previous[next] = leg;
    }
    const auto goes_on = [&](LegId leg) { return links[leg].next != no_leg && previous[links[leg].next] == leg; };
    Plan chains;
    for (LegId first = 0; first < count; ++first) {
        if (previous[first] != no_leg || !goes_on(first)) continue;
        Pairing& chain = chains.emplace_back(Pairing{0, {Step::operate(first)}});
        for (LegId leg = first; goes_on(leg); leg = links[leg].next)
            chain.steps.push_back(Step::operate(links[leg].next));
    }
    return chains;
}

}  // namespace

Plan read_cluster_table(const std::filesystem::path& file, const Instance& instance, const Reading& reading) {
    Reading plain = reading;
    // Those are the schedule's.
    plain.columns.clear();
    const CsvTable table(file, plain, cluster_fields);
    if (table.find_column("pairing") && !table.find_column("next_leg"))
        return chains_in(read_plan(file, plain), instance);
    if (!table.find_column("leg") || !table.find_column("next_leg"))
        table.fail(table.header(), "the header needs the columns 'leg' and 'next_leg', or those of a plan");
    ProposedLinks links = read_links(table, instance);
    refuse_cycles(file, instance, links);
    std::vector<int> impossible;
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) {
        ProposedLink& link = links[leg];
        if (link.abstains) link.next = no_leg;
        if (link.next == no_leg || may_follow(instance, leg, link.next)) continue;
        impossible.push_back(link.line);
        link.next = no_leg;
    }
    if (!impossible.empty()) {
        reading.warn(fmt::format("{}:{}: no crew could reach this next leg; such rows, {} in all, are passed over",
                                 file.string(), std::ranges::min(impossible), impossible.size()));
    }
    return chains_of(links);
}

Plan chains_in(const WrittenPlan& plan, const Instance& instance) {
    const auto legs = legs_by_name(instance);
    ProposedLinks links(instance.legs.size());
    for (const WrittenPairing& pairing : plan) {
        LegId last = no_leg;
        for (const WrittenStep& step : pairing.steps) {
            const auto found = legs.find(step.leg);
            const LegId leg = step.operated && found != legs.end() ? found->second : no_leg;
            if (last != no_leg && leg != no_leg && may_follow(instance, last, leg)) links[last].next = leg;
            last = leg;
        }
    }
    return chains_of(links);
}

}  // namespace crewpair
