#pragma once

#include <string>
#include <vector>

#include "io/run/verdict_report.hpp"
#include "platform/time_sheet.hpp"
#include "teamwork/post.hpp"

namespace crewpair {

/// What a core, or the desk, says of itself at the end of a run.
struct CoreReport {
    /// These two are its process's.
    std::string host;
    double peak_megabytes = 0;
    TimeSheets time;
    Postage postage;
    /// Without what its waiting has cost.
    double busy_cpu_seconds = 0;

    [[nodiscard]] static CoreReport of_this_thread(const Postage& postage);
};

struct StaffReport {
    CoreReport of_desk;
    /// By rank, and by its cores.
    std::vector<std::vector<CoreReport>> ranks;

    /// A rank's seconds are those of its first core. The desk's work counts as that of rank 0.
    [[nodiscard]] std::vector<RunFacts::Rank> as_facts() const;
    /// The content of timeline.csv.
    [[nodiscard]] std::string timeline() const;
};

}  // namespace crewpair
