#include "teamwork/dispatcher.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace crewpair {

Dispatcher::~Dispatcher() {
    if (office_.has_failed()) return;
    try {
        recall();
        while (!running_.empty()) accept(mailbox_.receive(Channel::orders));
        std::string dismissal;
        push_value(dismissal, Job::dismissal);
        for (CoreId core = 0; core < cores(); ++core) mailbox_.send(core, Channel::orders, dismissal);
    } catch (...) {
        office_.fail(std::current_exception());
    }
}

int Dispatcher::post(int kind, std::string order, int cores, double place) {
    waiting_.emplace(place, Waiting{jobs_, kind, std::move(order), std::clamp(cores, 1, this->cores())});
    return jobs_++;
}

void Dispatcher::dispatch() {
    mailbox_.look_out();
    while (auto letter = mailbox_.take(Channel::orders)) accept(std::move(*letter));
    while (!waiting_.empty()) {
        Waiting& next = waiting_.begin()->second;
        std::vector<CoreId> team;
        // Core 0 last, as it shares its processor with the desk.
        for (CoreId core = cores() - 1; core >= 0 && std::ssize(team) < next.cores; --core) {
            if (jobs_at_[core] == 0) team.push_back(core);
        }
        if (std::ssize(team) < next.cores) return;
        begin(next.job, next.kind, std::move(next.order), std::move(team));
        waiting_.erase(waiting_.begin());
    }
}

void Dispatcher::call_members(int job, int kind, std::span<const CoreId> cores) {
    std::string call = bytes_of(cores);
    push_value(call, job);
    push_value(call, kind);
    for (const CoreId core : cores) {
        if (core != desk) mailbox_.send(core, Channel::orders, call);
    }
}

void Dispatcher::begin(int job, int kind, std::string order, std::vector<CoreId> cores) {
    call_members(job, kind, cores);
    mailbox_.send(cores.front(), Channel::orders, std::move(order));
    for (const CoreId core : cores) ++jobs_at_[core];
    running_[job] = std::move(cores);
}

void Dispatcher::accept(Letter letter) {
    const auto [job, is_last] = pop_value<ReportMark>(letter.bytes);
    reports_.push_back({job, is_last, std::move(letter.bytes)});
    if (!is_last) return;
    for (const CoreId core : running_.at(job)) --jobs_at_[core];
    running_.erase(job);
}

Dispatcher::Report Dispatcher::next_report() {
    for (dispatch(); reports_.empty(); dispatch()) accept(mailbox_.receive(Channel::orders));
    Report report = std::move(reports_.front());
    reports_.pop_front();
    return report;
}

std::vector<int> Dispatcher::recall() {
    for (CoreId core = 0; core < cores(); ++core) {
        if (jobs_at_[core] > 0) mailbox_.send(core, Channel::recalls, std::to_string(jobs_));
    }
    std::vector<int> dropped;
    for (const auto& [place, waiting] : std::exchange(waiting_, {})) dropped.push_back(waiting.job);
    return dropped;
}

std::string Dispatcher::call(int kind, std::string order, std::vector<CoreId> cores) {
    const int job = jobs_++;
    begin(job, kind, std::move(order), std::move(cores));
    while (running_.contains(job)) accept(mailbox_.receive(Channel::orders));
    std::string result = std::move(reports_.back().bytes);
    reports_.pop_back();
    return result;
}

std::vector<CoreId> Dispatcher::cores_with_desk() const {
    std::vector<CoreId> all(jobs_at_.size());
    std::iota(all.begin(), all.end(), 0);
    all.front() = desk;
    return all;
}

Team Dispatcher::team_with_desk() const {
    return {mailbox_, cores_with_desk()};
}

void Dispatcher::summon(int kind) {
    call_members(jobs_++, kind, cores_with_desk());
}

}  // namespace crewpair
