#pragma once

#include <functional>
#include <thread>

#include "teamwork/team.hpp"

namespace crewpair {

/// Ends a letter from a job's leader to the desk.
struct ReportMark {
    int job = 0;
    bool is_last = false;
};

/// What the desk has asked of a team.
struct Job {
    /// No job, but the end of all work.
    static constexpr int dismissal = -1;

    /// Its meaning is the handler's.
    int kind = dismissal;
    std::string order;
    Team team;
    Mailbox& mailbox;

    /// For the leader: tells the desk something before the end.
    void report(std::string bytes) const;
};

/// Runs on every member. What it returns on the leader goes to the desk.
using JobHandler = std::function<std::string(Job&)>;

/// Does jobs until the desk dismisses this core.
void do_jobs(Mailbox& mailbox, const JobHandler& handler);

/// A thread for each of some cores of a post office, in do_jobs(). It ends once they are dismissed or one has failed.
class CoreThreads {
public:
    CoreThreads(PostOffice& office, CoreId first, const JobHandler& handler);

private:
    std::vector<std::jthread> threads_;
};

}  // namespace crewpair
