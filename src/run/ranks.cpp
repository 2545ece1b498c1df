#include "run/ranks.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include "platform/cores.hpp"
#include "platform/threads.hpp"
#include "run/learning/local_model.hpp"

namespace crewpair {

RankReport RankReport::of_this_rank() {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return {host.data(), static_cast<double>(usage.ru_maxrss) / 1024, Booking::so_far(), thread_count()};
}

int OneProcess::own_cores() const {
    return usable_cores();
}

std::unique_ptr<Workforce> OneProcess::employ(const Instance& instance, int /*threads*/) {
    return std::make_unique<SoloWorkforce>(instance);
}

std::unique_ptr<ServedModel> OneProcess::serve(const Instance& instance, const TrainedModel& model, DeviceChoice device,
                                               double seconds_left) {
    return std::make_unique<LocalModel>(model, device, thread_count(), instance,
                                        [deadline = Deadline(seconds_left)] { return deadline.passed(); });
}

std::vector<RankReport> OneProcess::reports() {
    RankReport report = RankReport::of_this_rank();
    for (std::size_t activity = 0; activity < before_.size(); ++activity) report.seconds[activity] -= before_[activity];
    return {report};
}

}  // namespace crewpair
