#pragma once

#include <set>
#include <span>

#include "io/text/csv.hpp"
#include "model/flight.hpp"

// A table does not always say which clock its times are on, and a wrong guess changes legs by hours.
namespace crewpair {

/// Sets the block times that a table states beside those that follow from its departures and arrivals.
class ClockEvidence {
public:
    /// `is_bare` if neither time had an offset of its own.
    void note(int line, const Flight& flight, Minutes stated, bool is_bare);
    /// Throws InputError if another clock explains the differences, unless the user has named one. Warns of others.
    void judge(const CsvTable& table, const Reading& reading, bool has_zones) const;

private:
    struct Example {
        int line = 0;
        Minutes found = 0;
        Minutes stated = 0;
    };

    int legs_ = 0;
    /// Those whose difference is whole quarters of an hour, as between zones; zero is too.
    int by_quarters_ = 0;
    int far_off_ = 0;
    /// Those that are far off by what a mistaken clock would do, and the differences among them.
    int shifted_ = 0;
    std::set<Minutes> shifts_;
    Example example_;
};

/// Without block times: warns if legs take most of a day, or far longer one way than the other.
void warn_of_lopsided_routes(const CsvTable& table, const Reading& reading, std::span<const Flight> flights,
                             bool has_zones);

}  // namespace crewpair
