#include "cli/month_options.hpp"

#include "run/options/source_options.hpp"

namespace crewpair {

void MonthOptions::declare(OptionTable& table) {
    table.pairs("month", "INSTANCE PLAN", months, "a schedule and its plan; repeat it for more, the oldest first");
    table.optional("rules", "FILE", source.rules_file, "the rules of the plans, in place of each folder's rules.ini");
    declare_selection(table, source);
}

std::vector<SolvedMonth> MonthOptions::read(const DayOptions& days) const {
    std::vector<SolvedMonth> solved;
    for (const auto& [folder, plan] : months) {
        InstanceSource own = source;
        own.path = folder;
        solved.push_back(read_solved_month(read_instance(own), plan, source.reading, days));
    }
    return solved;
}

}  // namespace crewpair
