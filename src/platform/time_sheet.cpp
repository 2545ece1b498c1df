#include "platform/time_sheet.hpp"

#include <algorithm>
#include <ctime>
#include <functional>
#include <utility>

namespace crewpair {
namespace {

constexpr double most_sheets = 400;

struct Ledger {
    Stopwatch clock;
    double booked = 0;
    Activity current = Activity::other;
    TimeSheets sheets;
    double first_cpu_seconds = 0;
};

thread_local Ledger ledger;

void add_to(TimeSheet& sum, const TimeSheet& more) {
    std::ranges::transform(sum, more, sum.begin(), std::plus());
}

}  // namespace

void TimeSheets::book(Activity activity, double from, double until) {
    while (until >= most_sheets * period) coarsen();
    const auto last = static_cast<std::size_t>(until / period);
    if (sheets.size() <= last) sheets.resize(last + 1);
    for (auto sheet = static_cast<std::size_t>(from / period); sheet <= last; ++sheet) {
        const double begin = period * static_cast<double>(sheet);
        sheets[sheet][static_cast<std::size_t>(activity)] += std::min(until, begin + period) - std::max(from, begin);
    }
}

void TimeSheets::coarsen() {
    for (std::size_t sheet = 1; sheet < sheets.size(); ++sheet)
        add_to(sheets[sheet / 2], std::exchange(sheets[sheet], {}));
    sheets.resize((sheets.size() + 1) / 2);
    period *= 2;
}

TimeSheet TimeSheets::total() const {
    TimeSheet sum{};
    for (const TimeSheet& sheet : sheets) add_to(sum, sheet);
    return sum;
}

void Booking::begin(const Stopwatch& clock, Activity so_far) {
    switch_to(std::exchange(ledger, {clock, 0, so_far, {}}).current);
    ledger.first_cpu_seconds = cpu_seconds();
}

TimeSheets Booking::so_far() {
    switch_to(ledger.current);
    return ledger.sheets;
}

TimeSheet Booking::total() {
    switch_to(ledger.current);
    return ledger.sheets.total();
}

Activity Booking::switch_to(Activity next) {
    Ledger& book = ledger;
    // A simulated clock may step back a little.
    const double now = std::max(book.booked, book.clock.seconds());
    book.sheets.book(book.current, std::exchange(book.booked, now), now);
    return std::exchange(book.current, next);
}

double Booking::cpu_seconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec) - ledger.first_cpu_seconds;
}

}  // namespace crewpair
