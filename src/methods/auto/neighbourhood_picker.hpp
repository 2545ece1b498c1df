#pragma once

#include <vector>

#include "master/master_problem.hpp"
#include "method_parts/neighbourhood.hpp"
#include "platform/random.hpp"

namespace crewpair {

/// What ties the pairings of a neighbourhood together.
enum class Tie : std::uint8_t {
    days,        ///< They fly at the same time.
    base,        ///< They belong to one or two bases.
    region,      ///< They call at the same airports at about the same time.
    relaxation,  ///< The month's LP solution mixes their legs.
};

/// A plan in so many stretches of time with about as many legs each. A pairing belongs to that of its middle.
struct SlabCut {
    int count = 1;
    /// The share of the legs by which the cuts are moved. The last days and the first then make one slab.
    double shift = 0;
    bool leaves_ends_out = false;
};

/// Cuts neighbourhoods out of a plan, around the pairings that the month's duals find most wasteful.
class NeighbourhoodPicker {
public:
    /// `root` is the solved master of the whole month. It must outlive the picker, unchanged.
    NeighbourhoodPicker(const MasterProblem& root, Solution plan);

    void set_plan(Solution plan);
    /// About `size` legs. It avoids the legs of earlier picks while it can.
    [[nodiscard]] Neighbourhood pick(Tie tie, int size, Random& random);
    /// They share what the plan leaves of the limits.
    [[nodiscard]] std::vector<Neighbourhood> cut_slabs(const SlabCut& cut, Random& random) const;

private:
    [[nodiscard]] LegId pick_centre(Random& random) const;
    /// The nearest pairings, which have `size` legs at least if the plan has.
    [[nodiscard]] std::vector<int> rank_by_distance(Tie tie, LegId centre, int size, Random& random) const;
    [[nodiscard]] std::vector<int> grow_along_relaxation(LegId centre, int size, Random& random) const;
    /// Given its pairings and its uncovered legs. It may use `share` of what the plan leaves of the limits.
    void describe(Neighbourhood& neighbourhood, double share) const;

    const MasterProblem& root_;
    Solution plan_;
    std::vector<int> operators_;
    /// What the whole plan leaves of the limits.
    Scope room_;
    /// A leg's waste is its share of its pairing's reduced cost, or what leaving it uncovered wastes. Per row: that of
    /// all rows up to it.
    std::vector<Cost> waste_so_far_;
    /// Per airport: how many legs leave it.
    std::vector<int> calls_;
    /// Per leg: whether an earlier pick has had it.
    std::vector<bool> picked_;
    /// Per leg: whether a good column of the root deadheads on it.
    std::vector<bool> deadheaded_;
    /// Per leg: the root's columns that operate it and are in use.
    std::vector<std::vector<int>> support_;
    /// Per leg: all that operate it first.
    std::vector<std::vector<int>> beginning_with_;
    ArcTable flows_;
};

}  // namespace crewpair
