#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "methods/auto/width.hpp"
#include "run_state/search.hpp"
#include "teamwork/dispatcher.hpp"

namespace crewpair {

/// Guesses that decide where `auto` looks first, and never what is legal or proven.
struct Hints {
    /// Those that are legal become the first columns.
    Plan pairings;
    /// By leg: a successor that most of the first rounds of pricing keep to, or no_leg.
    std::vector<LegId> links;
    /// Of legs and bases. Those of a warm start go before them.
    std::optional<Duals> prices;
};

class Tickets;

struct AutoSettings {
    int width = usual_width;
    /// It ends once the bound is within the wanted gap of the LP value, with a rounding for a plan. A search that goes
    /// on from there without this begins with the dive.
    bool is_root_only = false;
    /// For a method that goes this one's way only up to the first annealed plan, whatever the gap. It is given the
    /// solved relaxation, and a count of its own that snapshots keep.
    std::function<void(Tickets&, const MasterProblem&, int&)> sequel = {};
};

/// The default method: the month's relaxation, a dive, and then proofs, sweeps, neighbourhoods and cuts until the
/// search is done. It goes on from the search's position, and asks for hints only at the very start. Its course depends
/// on the seed and the width, and not on the dispatcher's cores.
void solve_auto(Search& search, Dispatcher& dispatcher, std::uint64_t seed, const AutoSettings& settings = {},
                const std::function<Hints()>& predict = {});

}  // namespace crewpair
