#include "io/schedule/table/listed_flights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "io/text/input_error.hpp"
#include "io/text/text.hpp"

namespace crewpair {
namespace {

/// Two airlines fly some legs at the same minutes, but not this share of them.
constexpr double most_share_of_twins = 0.2;

class Listings {
public:
    Listings(std::deque<ListedFlight>& flights, InstanceBuilder& builder) : flights_(flights), builder_(builder) {}

    /// Only those that leave an airport together can be one movement.
    void drop_all() {
        std::vector<std::pair<std::uint64_t, ListedFlight*>> by_departure;
        by_departure.reserve(flights_.size());
        for (ListedFlight& one : flights_)
            by_departure.emplace_back(
                std::hash<std::string>()(one.flight.origin) + static_cast<std::uint64_t>(one.flight.departure), &one);
        std::ranges::stable_sort(by_departure, {}, [](const auto& entry) { return entry.first; });
        std::vector<ListedFlight*> together;
        for (std::size_t i = 0; i < by_departure.size(); ++i) {
            together.push_back(by_departure[i].second);
            if (i + 1 < by_departure.size() && by_departure[i + 1].first == by_departure[i].first) continue;
            if (together.size() > 1) sort_out(together);
            together.clear();
        }
    }

    void refuse_unexplained_twins(const std::filesystem::path& file) const {
        if (twins_ < 2 || static_cast<double>(twins_) < most_share_of_twins * static_cast<double>(flights_.size()))
            return;
        const auto [first, second] = example_;
        throw InputError(
            file, second->line,
            fmt::format(
                "{0} and {1} (line {2}) fly the same route at the same times, as do {3} other pairs, so one of each "
                "may be a code share; "
                "give --carrier {4} or --carrier {5} for the airline that flies, or --carrier {4},{5} if both do",
                second->flight.id, first->flight.id, first->line, twins_ - 1, first->operated_by, second->operated_by));
    }

private:
    void drop(ListedFlight& one, const char* what) {
        one.is_dropped = true;
        if (builder_.selection().keeps((one.flight.departure + one.flight.departure_offset) / minutes_per_day))
            ++builder_.notes.dropped[what];
    }

    void sort_out(std::vector<ListedFlight*>& together) {
        // Each is set against a few that arrive no later, which bounds the work if thousands leave together.
        constexpr std::size_t most_compared = 50;
        std::ranges::stable_sort(
            together, {}, [](const ListedFlight* one) { return std::pair(one->flight.arrival, one->is_code_share); });
        for (std::size_t i = 1; i < together.size(); ++i) {
            for (std::size_t k = i - std::min(i, most_compared); k < i && !together[i]->is_dropped; ++k) {
                if (together[k]->flight.origin == together[i]->flight.origin) compare(*together[k], *together[i]);
            }
        }
    }

    void compare(const ListedFlight& first, ListedFlight& second) {
        if (first.flight.destination != second.flight.destination) {
            const bool is_one_flight = second.has_stops || (!second.number.empty() && second.number == first.number &&
                                                            second.marketed_by == first.marketed_by);
            if (is_one_flight && has_last_leg(second, first.flight.arrival))
                drop(second, "through flights whose legs are listed");
            return;
        }
        const bool has_own_aircraft =
            !first.flight.tail.empty() && !second.flight.tail.empty() && first.flight.tail != second.flight.tail;
        if (first.is_dropped || first.flight.arrival != second.flight.arrival || has_own_aircraft) return;
        const bool is_sold_apart = second.marketed_by != first.marketed_by || !first.is_code_share;
        const bool has_one_operator =
            second.operated_by == first.operated_by || second.operated_by == second.marketed_by;
        if (second.is_code_share && is_sold_apart && has_one_operator)
            return drop(second, "code shares of flights that are listed");
        const bool are_two_aircraft = !first.flight.fleet.empty() && first.flight.fleet != second.flight.fleet;
        if (first.operated_by.empty() || second.operated_by.empty() || first.operated_by == second.operated_by ||
            are_two_aircraft || !builder_.selection().carriers.empty())
            return;
        if (twins_++ == 0) example_ = {&first, &second};
    }

    [[nodiscard]] bool has_last_leg(const ListedFlight& through, Minutes from) {
        if (by_arrival_.empty()) {
            for (const ListedFlight& one : flights_)
                by_arrival_.insert({{one.flight.arrival, one.flight.destination}, &one});
        }
        const auto [begin, end] = by_arrival_.equal_range({through.flight.arrival, through.flight.destination});
        return std::any_of(begin, end, [&](const auto& entry) {
            return entry.second->flight.departure >= from &&
                   (through.has_stops || entry.second->number == through.number);
        });
    }

    std::deque<ListedFlight>& flights_;
    InstanceBuilder& builder_;
    std::multimap<std::pair<Minutes, std::string_view>, const ListedFlight*> by_arrival_;
    std::size_t twins_ = 0;
    std::pair<const ListedFlight*, const ListedFlight*> example_;
};

}  // namespace

void drop_second_listings(std::deque<ListedFlight>& flights, const std::filesystem::path& file,
                          const std::string& stops_header, InstanceBuilder& builder) {
    Listings listings(flights, builder);
    listings.drop_all();
    listings.refuse_unexplained_twins(file);
    ErrorList errors;
    int reported = 0;
    for (const ListedFlight& one : flights) {
        const Flight& flight = one.flight;
        if (!one.has_stops || one.is_dropped ||
            !builder.selection().keeps((flight.departure + flight.departure_offset) / minutes_per_day) ||
            std::exchange(reported, one.line) == one.line)
            continue;
        errors.attempt([&] {
            Place{file, one.line}.fail(
                fmt::format("this is a through flight, with a stop between {} and {}, and its legs are not listed; "
                            "list them, or give "
                            "--ignore-columns \"{}\" to take it for one leg",
                            shorten(flight.origin), shorten(flight.destination), stops_header));
        });
    }
    errors.throw_if_any();
}

}  // namespace crewpair
