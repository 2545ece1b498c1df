#pragma once

#include <map>
#include <optional>

#include "teamwork/job.hpp"

namespace crewpair {

/// The desk's side of the jobs: it knows which cores are free, and makes teams of them.
class Dispatcher {
public:
    struct Report {
        int job = 0;
        bool is_last = false;
        std::string bytes;
    };

    /// Every core must be in do_jobs(), or about to be.
    Dispatcher(PostOffice& office, int cores) : office_(office), mailbox_(office.mailbox(desk)), jobs_at_(cores) {}
    /// Recalls all jobs, waits for them, and dismisses the cores.
    ~Dispatcher();
    Dispatcher(const Dispatcher&) = delete;
    Dispatcher& operator=(const Dispatcher&) = delete;

    [[nodiscard]] int cores() const { return static_cast<int>(jobs_at_.size()); }

    /// Returns the job's number. Waiting jobs begin by their `place`, lowest first, each once so many cores are free.
    int post(int kind, std::string order, int cores, double place);
    /// Begins what can begin.
    void dispatch();
    /// Waits for one. Some job must be unfinished.
    [[nodiscard]] Report next_report();
    /// Asks all jobs to end early; they still report. Returns the numbers of those that had not begun, and never will.
    std::vector<int> recall();

    /// A job for these cores, after what they are doing now. Waits for its result, and keeps other reports for later.
    [[nodiscard]] std::string call(int kind, std::string order, std::vector<CoreId> cores);
    /// The desk in the place of core 0, which shares a processor with it, and all other cores.
    [[nodiscard]] Team team_with_desk() const;
    /// Begins a job of that team. The desk must broadcast the order, and do the leader's part.
    void summon(int kind);

private:
    struct Waiting {
        int job;
        int kind;
        std::string order;
        int cores;
    };

    void begin(int job, int kind, std::string order, std::vector<CoreId> cores);
    void call_members(int job, int kind, std::span<const CoreId> cores);
    [[nodiscard]] std::vector<CoreId> cores_with_desk() const;
    void accept(Letter letter);

    PostOffice& office_;
    Mailbox& mailbox_;
    /// By core: how many it has been given and not finished.
    std::vector<int> jobs_at_;
    std::multimap<double, Waiting> waiting_;
    /// By job: its cores.
    std::map<int, std::vector<CoreId>> running_;
    std::deque<Report> reports_;
    int jobs_ = 0;
};

}  // namespace crewpair
