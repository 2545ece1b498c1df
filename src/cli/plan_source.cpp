#include "cli/plan_source.hpp"

#include <fmt/format.h>

#include "run/folder/judged_run.hpp"

namespace crewpair {

PlanSource::PlanSource(OptionTable& table) : table_(table) {
    table.custom("instance", "INSTANCE", "the schedule to judge by; any plan may then stand for a run",
                 [this](const std::string& path) { source_.path = path; });
    declare_terms(table, source_);
    declare_selection(table, source_);
}

std::optional<InstanceSource> PlanSource::instance() const {
    if (table_.given("instance")) return source_;
    for (const char* flag :
         {"rules", "crew-availability", "carry-in", "bases", "airports", "from", "to", "fleet", "seat"}) {
        if (table_.given(flag)) throw InputError(fmt::format("--{} has no effect without --instance", flag));
    }
    return std::nullopt;
}

RunFiles PlanSource::read(const std::filesystem::path& path) {
    if (!instance()) return read_run(path);
    if (!instance_) instance_ = read_instance(source_);
    return judged_run(*instance_, path, source_.reading);
}

}  // namespace crewpair
