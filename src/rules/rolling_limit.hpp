#pragma once

#include <algorithm>
#include <span>

#include "rules/trip.hpp"

namespace crewpair {

/// A limit on the hours that a pairing's periods of work fill in any window of some length. It keeps the periods that
/// have ended in a trip's counters.
class RollingLimit {
public:
    struct Period {
        Minutes begin = 0;
        Minutes end = 0;

        [[nodiscard]] Minutes length() const { return end - begin; }
    };

    /// What holds for the periods of every pairing.
    struct Periods {
        int most;
        Minutes longest;
        /// From the end of one to the beginning of the next, at least.
        Minutes apart;
        /// From the beginning of the first to the end of the last, at most.
        Minutes span;
    };

    RollingLimit(const Instance& instance, Minutes most, Minutes window, const Periods& periods)
        : instance_(instance),
          most_(most),
          window_(window),
          longest_(periods.longest),
          max_duties_(periods.most),
          can_bind_(periods.most * periods.longest > most && periods.span > most),
          kept_(can_bind_ && periods.span > window ? std::min(periods.most - 1, window / periods.apart + 1) : 0) {}

    [[nodiscard]] int counter_count() const { return first_kept + 2 * kept_; }

    /// Call at the end of every duty, with an empty period if it had none.
    void close(Period period, std::span<int> counters) const {
        ++counters[duties];
        counters[total] += period.length();
        if (kept_ == 0 || period.length() == 0) return;
        std::shift_right(counters.begin() + first_kept, counters.begin() + counter_count(), 2);
        counters[first_kept] = period.length();
        counters[first_kept + 1] = since_start(instance_, period.end);
    }

    [[nodiscard]] bool admits(Period open, std::span<const int> counters) const {
        if (kept_ == 0) return !can_bind_ || counters[total] + open.length() <= most_;
        const Minutes window_begins = since_start(instance_, open.end) - window_;
        Minutes filled = open.length();
        for (int at = first_kept; at < counter_count(); at += 2)
            filled += std::clamp<Minutes>(counters[at + 1] - window_begins, 0, counters[at]);
        return filled <= most_;
    }

    /// A trip is no worse than another if each of its periods, counted from the last, is no longer and ends no later.
    /// Trips that cannot reach the limit any more are all alike.
    void list_resources(Period open, std::span<const int> counters, ResourceKey& resources) const {
        if (!can_bind_) return;
        const bool is_safe = counters[total] + (max_duties_ - counters[duties]) * longest_ <= most_;
        const auto add = [&](int value) { resources.add(is_safe ? 0 : value); };
        add(open.length());
        if (kept_ == 0) return add(counters[total]);
        add(open.length() == 0 ? Minutes(0) : since_start(instance_, open.end));
        for (int at = first_kept; at < counter_count(); ++at) add(counters[at]);
    }

private:
    /// The kept periods follow, the latest first, each as its length and its end.
    enum Counter { duties, total, first_kept };

    const Instance& instance_;
    Minutes most_;
    Minutes window_;
    Minutes longest_;
    int max_duties_;
    bool can_bind_;
    /// None if every pairing fits into one window.
    int kept_;
};

}  // namespace crewpair
