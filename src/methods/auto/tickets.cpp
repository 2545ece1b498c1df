#include "methods/auto/tickets.hpp"

#include <thread>
#include <utility>

#include "methods/auto/ticket_letters.hpp"

namespace crewpair {

void Tickets::issue(Turn& turn, Ticket ticket) {
    if (search_.done()) return;
    const Progress now = search_.progress();
    // Twice as often as they are taken, so that each checkpoint has a recent one.
    const double seconds_between_states = search_.observer().seconds_between_checkpoints() / 2;
    const auto own_width = static_cast<int>(ticket.share * width_);
    push_value(
        ticket.terms,
        Briefing{search_.limits(), ticket.assumed.value_or(PlanCosts{now.cost, now.uncovered_penalty}), now.bound,
                 search_.context().days_per_task, own_width > usual_width ? own_width : 0, seconds_between_states});
    std::string order = std::move(ticket.columns);
    push_part(order, std::exchange(ticket.terms, {}));
    const auto entry = std::make_shared<Entry>(Entry{&turn, std::move(ticket)});
    ++turn.tickets_out;
    out_.emplace(now_ + entry->ticket.expected_work / entry->ticket.share, entry);
    dispatcher_.post(entry->ticket.kind, std::move(order), entry->ticket.share,
                     [entry](std::string report, bool is_last) {
                         if (is_last) {
                             entry->result = std::move(report);
                             return;
                         }
                         entry->note = pop_part(report);
                         if (!report.empty()) entry->ticket.keep_state(std::move(report));
                     });
}

void Tickets::show(std::string note) {
    const auto [phase, share_done, estimate] = decode<TicketNote>(std::move(note));
    if (phase != search_.progress().phase) search_.enter(phase);
    if (share_done) search_.note_share_done(*share_done);
    if (estimate) search_.note_estimate(*estimate);
}

void Tickets::await(Entry& entry) {
    constexpr double longest_silence = 1;
    dispatcher_.attend();
    if (!entry.result || since_news_.seconds() > longest_silence) search_.release_news();
    for (dispatcher_.attend();; dispatcher_.await_report()) {
        if (!entry.note.empty()) show(std::exchange(entry.note, {}));
        if (entry.result) return;
        search_.report_step();
    }
}

double Tickets::take_outcome(std::string& result) {
    auto outcome = decode<TicketOutcome>(pop_part(result));
    std::ranges::move(outcome.log, std::back_inserter(search_.context().workforce.log));
    if (outcome.hurried) search_.note_hurry();
    if (outcome.was_signalled) stop_requested = true;
    // The clock of another rank may run a little fast.
    while (outcome.was_cut_short && !search_.done()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return outcome.work;
}

void Tickets::commit_next() {
    const bool is_dropped = search_.has_reached_gap();
    if (is_dropped) dispatcher_.recall();
    const auto due = out_.extract(out_.begin());
    now_ = due.key();
    auto& [turn, ticket, note, result] = *due.mapped();
    await(*due.mapped());
    --turn->tickets_out;
    if (!result || result->empty()) return;
    turn->work += take_outcome(*result);
    if (is_dropped) return;
    const Cost before = search_.gap();
    if (!search_.holds_news()) since_news_ = {};
    search_.hold_news();
    ticket.commit(std::move(*result));
    turn->gain += before - search_.gap();
    ticket.then();
}

void Tickets::finish() {
    while (!out_.empty()) commit_next();
}

}  // namespace crewpair
