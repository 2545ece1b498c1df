#include "teamwork/job.hpp"

#include <utility>

#include "platform/time_sheet.hpp"

namespace crewpair {

void Job::report(std::string bytes) const {
    push_value(bytes, ReportMark{mailbox.job, false});
    mailbox.send(desk, Channel::orders, std::move(bytes));
}

void do_jobs(PostOffice& office, CoreId core, const JobHandler& handler) try {
    Mailbox& mailbox = office.mailbox(core);
    for (bool is_first = true;; is_first = false) {
        std::string call = mailbox.receive(Channel::orders, desk).bytes;
        const auto [kind, number, seconds] = pop_value<CallMark>(call);
        if (kind == JobKind::dismissal) return;
        mailbox.job = number;
        std::vector<CoreId> cores;
        append_values(call, cores);
        Job job{kind, {}, {mailbox, std::move(cores)}, mailbox, Stopwatch(seconds)};
        if (is_first) mailbox.begin_run(job.clock);
        if (job.team.leads()) job.order = mailbox.receive(Channel::orders, desk).bytes;
        std::string result = handler(job);
        if (!job.team.leads()) continue;
        push_value(result, ReportMark{mailbox.job, true});
        mailbox.send(desk, Channel::orders, std::move(result));
    }
} catch (...) {
    office.fail(std::current_exception());
}

CoreThreads::CoreThreads(PostOffice& office, CoreId first, const JobHandler& handler) {
    try {
        for (CoreId core = first; core < office.end(); ++core)
            threads_.emplace_back([=, &office] { do_jobs(office, core, handler); });
    } catch (...) {
        // Those that have started must end, or they could not be joined.
        office.fail(std::current_exception());
        throw;
    }
}

}  // namespace crewpair
