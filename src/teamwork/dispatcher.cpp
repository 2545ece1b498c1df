#include "teamwork/dispatcher.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace crewpair {

Dispatcher::~Dispatcher() {
    if (office_.has_failed()) return;
    try {
        std::vector<CoreId> all(jobs_at_.size());
        std::iota(all.begin(), all.end(), 0);
        // Those who listened may be gone.
        for (auto& [job, posting] : running_) posting.listener = [](const std::string& /*report*/, bool /*is_last*/) {};
        recall(all);
        while (!running_.empty()) accept(mailbox_.receive(Channel::orders));
        call(JobKind::dismissal, all);
    } catch (...) {
        office_.fail(std::current_exception());
    }
}

void Dispatcher::post(JobKind kind, std::string order, double share, Listener listener) {
    waiting_.push_back({kind, std::move(order), share, std::move(listener)});
    begin_waiting_jobs();
}

void Dispatcher::post_aside(JobKind kind, std::string order, double share, Listener listener) {
    waiting_.push_back({kind, std::move(order), share, std::move(listener), {}, true});
    begin_waiting_jobs();
}

std::vector<CoreId> Dispatcher::cores_not_aside() const {
    // A team is as slow as its slowest member, so where cores are many, the desk has its processor to itself.
    constexpr int many_cores = 24;
    const CoreId first = this->cores() >= many_cores ? 1 : 0;
    std::vector<CoreId> cores(jobs_at_.size() - first);
    std::iota(cores.begin(), cores.end(), first);
    for (const auto& [job, posting] : running_) {
        if (!posting.is_aside) continue;
        for (const CoreId core : posting.cores) std::erase(cores, core);
    }
    return cores;
}

void Dispatcher::begin_waiting_jobs() {
    constexpr double rounding = 1e-6;
    while (!waiting_.empty()) {
        std::vector<CoreId> team = cores_not_aside();
        const double share = waiting_.front().share;
        const auto wanted = std::max<std::size_t>(1, std::size_t(share * static_cast<double>(team.size()) + rounding));
        std::erase_if(team, [this](CoreId core) { return jobs_at_[core] > 0; });
        if (team.size() < wanted) return;
        // Core 0 shares its processor with the desk, so it is the last in a team, and the first to be set aside.
        if (!waiting_.front().is_aside) std::ranges::reverse(team);
        team.resize(wanted);
        waiting_.front().cores = std::move(team);
        begin(std::move(waiting_.front()));
        waiting_.pop_front();
    }
}

int Dispatcher::call(JobKind kind, std::span<const CoreId> cores) {
    std::string letter = bytes_of(cores);
    push_value(letter, CallMark{kind, jobs_, clock_.seconds()});
    for (const CoreId core : cores) {
        if (core != desk) mailbox_.send(core, Channel::orders, letter);
    }
    return jobs_++;
}

void Dispatcher::begin(Posting posting) {
    const int job = call(posting.kind, posting.cores);
    mailbox_.send(posting.cores.front(), Channel::orders, std::move(posting.order));
    for (const CoreId core : posting.cores) ++jobs_at_[core];
    running_.emplace(job, std::move(posting));
}

void Dispatcher::accept(Letter letter) {
    const auto [job, is_last] = pop_value<ReportMark>(letter.bytes);
    if (!is_last) return running_.at(job).listener(std::move(letter.bytes), false);
    const Posting ended = std::move(running_.extract(job).mapped());
    for (const CoreId core : ended.cores) --jobs_at_[core];
    ended.listener(std::move(letter.bytes), true);
}

void Dispatcher::attend() {
    mailbox_.look_out();
    while (auto letter = mailbox_.take(Channel::orders)) accept(std::move(*letter));
    begin_waiting_jobs();
}

void Dispatcher::await_report() {
    accept(mailbox_.receive(Channel::orders));
    attend();
}

void Dispatcher::recall(std::span<const CoreId> cores) {
    for (const CoreId core : cores) {
        if (jobs_at_[core] > 0) mailbox_.send(core, Channel::recalls, std::to_string(jobs_));
    }
}

void Dispatcher::recall() {
    recall(cores_not_aside());
    for (const Posting& posting : std::exchange(waiting_, {})) posting.listener({}, true);
}

std::vector<std::string> Dispatcher::ask(std::span<const CoreId> cores, JobKind kind, const std::string& order) {
    std::vector<std::string> results(cores.size());
    std::size_t missing = cores.size();
    for (std::size_t index = 0; index < cores.size(); ++index) {
        const auto take = [&, index](std::string result, bool /*is_last*/) {
            results[index] = std::move(result);
            --missing;
        };
        begin({kind, order, 1, take, {cores[index]}});
    }
    while (missing > 0) await_report();
    return results;
}

Team Dispatcher::summon() {
    std::vector<CoreId> team = cores_not_aside();
    std::erase(team, 0);
    team.insert(team.begin(), desk);
    call(JobKind::assistance, team);
    return {mailbox_, std::move(team)};
}

}  // namespace crewpair
