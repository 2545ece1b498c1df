#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "platform/interrupt.hpp"

namespace crewpair {

enum class Activity : std::uint8_t { other, pricing, lp, prediction, waiting, messages };
inline constexpr std::array<std::string_view, 6> activity_names{"other",      "pricing", "lp",
                                                                "prediction", "waiting", "messages"};
/// Wall-clock seconds, by Activity.
using TimeSheet = std::array<double, activity_names.size()>;

/// Books this thread's time on an activity while it lives, less what is booked within it.
class Booking {
public:
    explicit Booking(Activity activity) : outer_(switch_to(activity)) {}
    ~Booking() { switch_to(outer_); }
    Booking(const Booking&) = delete;
    Booking& operator=(const Booking&) = delete;

    [[nodiscard]] static TimeSheet so_far() {
        switch_to(ledger().current);
        return ledger().sheet;
    }

private:
    struct Ledger {
        Stopwatch watch;
        double booked = 0;
        Activity current = Activity::other;
        TimeSheet sheet{};
    };

    static Ledger& ledger() {
        static thread_local Ledger ledger;
        return ledger;
    }

    static Activity switch_to(Activity next) {
        Ledger& book = ledger();
        const double now = book.watch.seconds();
        book.sheet[static_cast<std::size_t>(book.current)] += now - std::exchange(book.booked, now);
        return std::exchange(book.current, next);
    }

    Activity outer_;
};

}  // namespace crewpair
