#pragma once

#include <filesystem>
#include <string>

#include "cli/progress_table.hpp"
#include "io/verdict_report.hpp"
#include "solve/search.hpp"
#include "solve/timed_workforce.hpp"

namespace crewpair {

/// Keeps a run's files and its progress table up to date. No plan is written before the checker has passed it.
class RunFolder final : public Observer {
public:
    /// `facts` has what is known at the start.
    RunFolder(std::filesystem::path folder, const Instance& instance, RunFacts facts, const WorkSeconds& work);

    void improved(const Solution& plan, const Progress& progress) override;
    void advanced(const Progress& progress) override;
    void finished_window(const WindowRecord& record) override;
    void say(const std::string& text) { table_.say(text); }
    void finish(const Search& search, StopReason reason);

private:
    void write(const Solution& solution, const Progress& progress);

    std::filesystem::path folder_;
    const Instance& instance_;
    Checker checker_;
    RunFacts facts_;
    const WorkSeconds& work_;
    ProgressTable table_;
    Progress last_;
    std::optional<Cost> written_cost_;
    Verdict verdict_;
    std::string history_;
    std::string windows_;
};

}  // namespace crewpair
