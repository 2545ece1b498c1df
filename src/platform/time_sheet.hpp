#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "platform/interrupt.hpp"

namespace crewpair {

enum class Activity : std::uint8_t { other, pricing, lp, prediction, waiting, messages, pool };
inline constexpr std::array<std::string_view, 7> activity_names{"other",   "pricing",  "lp",  "prediction",
                                                                "waiting", "messages", "pool"};
/// Wall-clock seconds, by Activity.
using TimeSheet = std::array<double, activity_names.size()>;

/// What a thread did when: a sheet for each period. They grow longer with the run, so that they stay few.
struct TimeSheets {
    double period = 0x1p-10;
    std::vector<TimeSheet> sheets;

    void book(Activity activity, double from, double until);
    /// Makes the period twice as long.
    void coarsen();
    [[nodiscard]] TimeSheet total() const;
};

/// Books this thread's time on an activity while it lives, less what is booked within it.
class Booking {
public:
    explicit Booking(Activity activity) : outer_(switch_to(activity)) {}
    ~Booking() { switch_to(outer_); }
    Booking(const Booking&) = delete;
    Booking& operator=(const Booking&) = delete;

    /// Forgets what this thread has booked, and follows that clock. Its time so far goes to this activity.
    static void begin(const Stopwatch& clock, Activity so_far);
    [[nodiscard]] static TimeSheets so_far();
    [[nodiscard]] static TimeSheet total();
    /// For how long this thread has had a processor since then.
    [[nodiscard]] static double cpu_seconds();

private:
    static Activity switch_to(Activity next);

    Activity outer_;
};

}  // namespace crewpair
