#include "parallel/rank_report.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include "parallel/messages.hpp"
#include "platform/threads.hpp"

namespace crewpair {

RankReport RankReport::of_this_rank() {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return {host.data(), static_cast<double>(usage.ru_maxrss) / 1024, Booking::so_far(), thread_count()};
}

std::vector<RankReport> gather_reports(World& world) {
    std::vector<RankReport> reports{RankReport::of_this_rank()};
    for (std::string& answer : world.ask_workers(Tag::report)) reports.push_back(decode<RankReport>(std::move(answer)));
    return reports;
}

}  // namespace crewpair
