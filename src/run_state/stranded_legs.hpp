#pragma once

#include <map>
#include <vector>

#include "checker/uncovered_reason.hpp"
#include "method_parts/workforce.hpp"
#include "teamwork/dispatcher.hpp"

// Why no pairing operates a leg that a duty could hold: no crew can reach it, or none can get home from it.
namespace crewpair {

using StrandedReasons = std::map<LegId, UncoveredReason>;

/// For all of a team alike, and for legs that rise. Those that the deadline leaves in doubt are missing.
[[nodiscard]] StrandedReasons explain_stranded(const Instance& instance, const Team& team,
                                               const std::vector<LegId>& legs, const Deadline& deadline,
                                               std::vector<SharedWork>& log);

/// A member's part in a job that a StrandedInquiry has posted.
[[nodiscard]] std::string work_on_inquiry(Job& job, const Instance& instance);

/// Has the cores of a run work that out. It must outlive any wait of the dispatcher.
class StrandedInquiry {
public:
    /// It adds to the log.
    StrandedInquiry(Dispatcher& dispatcher, std::vector<SharedWork>& log) : dispatcher_(dispatcher), log_(log) {}

    /// Begins on a few cores beside the solve, if there are many.
    void begin(const std::vector<LegId>& legs, const Deadline& deadline);
    /// What is known by now.
    [[nodiscard]] const StrandedReasons& known() const { return known_; }
    /// Has all cores go on until these are known too.
    void finish(std::vector<LegId> legs, const Deadline& deadline);

private:
    [[nodiscard]] Dispatcher::Listener listener();

    Dispatcher& dispatcher_;
    std::vector<SharedWork>& log_;
    StrandedReasons known_;
    bool is_out_ = false;
};

}  // namespace crewpair
