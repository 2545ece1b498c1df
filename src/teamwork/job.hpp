#pragma once

#include <functional>
#include <thread>

#include "teamwork/team.hpp"

namespace crewpair {

enum class JobKind : std::uint8_t {
    /// One call of the desk's Workforce.
    assistance,
    // The tickets of the default method.
    root,
    dive,
    neighbourhood,
    /// And that of dca.
    window,
    uncovered_reasons,
    gpu_query,
    model,
    forecast,
    report,
    /// No job, but the end of all work.
    dismissal
};

/// Ends the letter that calls a core into a team, after the team's cores.
struct CallMark {
    JobKind kind = JobKind::dismissal;
    int job = 0;
    /// On the run's clock. Each rank has a clock of its own.
    double seconds = 0;
};

/// Ends a letter from a job's leader to the desk.
struct ReportMark {
    int job = 0;
    bool is_last = false;
};

/// What the desk has asked of a team.
struct Job {
    JobKind kind;
    /// Only the leader has it.
    std::string order;
    Team team;
    Mailbox& mailbox;
    /// The run's.
    Stopwatch clock;

    /// For the leader: tells the desk something before the end.
    void report(std::string bytes) const;
};

/// Runs on every member. What it returns on the leader goes to the desk.
using JobHandler = std::function<std::string(Job&)>;

/// Does jobs until the desk dismisses this core, or some core of the office has failed.
void do_jobs(PostOffice& office, CoreId core, const JobHandler& handler);

/// A thread for each of some cores of a post office, in do_jobs(). It ends once they are dismissed or one has failed.
class CoreThreads {
public:
    CoreThreads(PostOffice& office, CoreId first, const JobHandler& handler);

private:
    std::vector<std::jthread> threads_;
};

}  // namespace crewpair
