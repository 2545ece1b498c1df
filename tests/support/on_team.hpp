#pragma once

#include <functional>

#include "teamwork/dispatcher.hpp"

namespace crewpair {

/// Threads that do jobs, and their desk.
struct TestOffice {
    TestOffice(int cores, const JobHandler& handler)
        : office(desk, cores, nullptr), threads(office, 0, handler), dispatcher(office, cores, clock) {}

    Stopwatch clock;
    PostOffice office;
    CoreThreads threads;
    Dispatcher dispatcher;
};

/// Runs this on every member of a team of threads.
inline void on_team(int members, const std::function<void(const Team&)>& work) {
    TestOffice test(members, [&](Job& job) {
        work(job.team);
        return std::string();
    });
    test.dispatcher.post(JobKind::root, {}, 1, [](const std::string& /*report*/, bool /*is_last*/) {});
    test.dispatcher.await_report();
}

}  // namespace crewpair
