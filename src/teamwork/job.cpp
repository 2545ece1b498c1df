#include "teamwork/job.hpp"

#include <utility>

#include "platform/time_sheet.hpp"

namespace crewpair {

void Job::report(std::string bytes) const {
    push_value(bytes, ReportMark{mailbox.job, false});
    mailbox.send(desk, Channel::orders, std::move(bytes));
}

void do_jobs(Mailbox& mailbox, const JobHandler& handler) {
    while (true) {
        std::string call = mailbox.receive(Channel::orders, desk).bytes;
        const auto kind = pop_value<int>(call);
        if (kind == Job::dismissal) return;
        mailbox.job = pop_value<int>(call);
        std::vector<CoreId> cores;
        append_values(call, cores);
        Job job{kind, {}, {mailbox, std::move(cores)}, mailbox};
        job.order = job.team.broadcast(job.team.leads() ? mailbox.receive(Channel::orders, desk).bytes : "");
        std::string result = handler(job);
        if (!job.team.leads()) continue;
        push_value(result, ReportMark{mailbox.job, true});
        mailbox.send(desk, Channel::orders, std::move(result));
    }
}

CoreThreads::CoreThreads(PostOffice& office, CoreId first, const JobHandler& handler) {
    const auto guarded = [&office](const auto& work) {
        try {
            work();
        } catch (...) {
            office.fail(std::current_exception());
        }
    };
    try {
        for (CoreId core = first; core < office.end(); ++core)
            threads_.emplace_back([=, &office] { guarded([&] { do_jobs(office.mailbox(core), handler); }); });
    } catch (...) {
        // Those that have started must end, or they could not be joined.
        office.fail(std::current_exception());
        throw;
    }
}

}  // namespace crewpair
