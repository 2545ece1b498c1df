#pragma once

#include <map>

#include "teamwork/job.hpp"

namespace crewpair {

/// The desk's side of the jobs: it knows which cores are free, and makes teams of them.
class Dispatcher {
public:
    /// Is given each report of a job. It may be called from any function here that waits, and must not call those.
    using Listener = std::function<void(std::string report, bool is_last)>;

    /// Every core must be in do_jobs(), or about to be. The clock is the run's.
    Dispatcher(PostOffice& office, int cores, const Stopwatch& clock)
        : office_(office), mailbox_(office.mailbox(desk)), clock_(clock), jobs_at_(cores) {}
    /// Recalls all jobs, waits for them, and dismisses the cores.
    ~Dispatcher();
    Dispatcher(const Dispatcher&) = delete;
    Dispatcher& operator=(const Dispatcher&) = delete;

    [[nodiscard]] int cores() const { return static_cast<int>(jobs_at_.size()); }

    /// Jobs begin in the order in which they are posted, each once this share of the cores is free, and one at least.
    void post(JobKind kind, std::string order, double share, Listener listener);
    /// The same, but its cores are not counted among those that the other jobs share.
    void post_aside(JobKind kind, std::string order, double share, Listener listener);
    /// Passes on the reports that have come, and begins what can begin.
    void attend();
    /// The same, after waiting for a report. Some job must be unfinished.
    void await_report();
    /// Asks the jobs that are not aside to end early. Those that have not begun report at once, with no bytes.
    void recall();

    /// A job for each of these cores, after what it is doing now. Waits for their results.
    [[nodiscard]] std::vector<std::string> ask(std::span<const CoreId> cores, JobKind kind, const std::string& order);
    /// Calls all cores that are not aside to assist the desk, but for core 0, which shares a processor with it.
    [[nodiscard]] Team summon();
    /// For the desk's long work: see Team::poll.
    [[nodiscard]] Team desk_alone() const { return {mailbox_, {desk}}; }

private:
    struct Posting {
        JobKind kind;
        std::string order;
        double share;
        Listener listener;
        std::vector<CoreId> cores = {};
        bool is_aside = false;
    };

    void begin(Posting posting);
    void begin_waiting_jobs();
    int call(JobKind kind, std::span<const CoreId> cores);
    void accept(Letter letter);
    void recall(std::span<const CoreId> cores);
    [[nodiscard]] std::vector<CoreId> cores_not_aside() const;

    PostOffice& office_;
    Mailbox& mailbox_;
    const Stopwatch& clock_;
    /// By core: how many it has been given and not finished.
    std::vector<int> jobs_at_;
    std::deque<Posting> waiting_;
    /// By their numbers.
    std::map<int, Posting> running_;
    int jobs_ = 0;
};

}  // namespace crewpair
