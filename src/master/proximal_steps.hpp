#pragma once

#include <vector>

#include "model/units.hpp"

namespace crewpair {

/// How far one solve of the master may move each dual. A pool holds few of all pairings, so duals that are free to
/// suit it run far from the true ones. The first-order method pays a quadratic price for a move, such that a wholly
/// uncovered leg moves by its proximal step; the simplex method keeps within a box.
class ProximalSteps {
public:
    /// `unit` is the overhead_scale of the instance.
    ProximalSteps(LegId legs, int soft_rows, Cost unit);

    [[nodiscard]] Cost common() const { return common_; }
    [[nodiscard]] Cost of(LegId leg) const { return own_[leg] > common_ ? own_[leg] : common_; }
    /// Half the width of the simplex method's box.
    [[nodiscard]] Cost box(LegId leg) const;

    /// By how much a base's or a quota's price may move further than is usual for it. Bases come first.
    [[nodiscard]] double gain(std::size_t soft_row) const { return trends_[soft_row].gain; }
    /// Below one while the price swings to and fro without coming to rest.
    [[nodiscard]] double damping(std::size_t soft_row) const { return trends_[soft_row].damping; }

    /// Keeps the common proximal step at this many units or more.
    void set_least_step(double units);
    [[nodiscard]] double least_step() const { return least_ / unit_; }
    void begin_solve();
    /// Records a first-order move. A leg that stays short of cover gets a longer proximal step of its own.
    void record_move(LegId leg, Cost move);
    /// Records a solve's move of a base's or a quota's price. The gain grows while the price keeps its direction.
    void record_soft_move(std::size_t soft_row, Cost move);
    /// Records whether a dual ended on the edge of its box with its artificial variable in use.
    void record_box(LegId leg, bool binds);
    /// Lengthens the common proximal step if the last move gained more than pricing then found wrong with it, and
    /// shortens it otherwise, as a bundle method does. Widens all boxes while they alone hold the duals back.
    void adapt(Cost infeasibility);

    /// How many duals the last solve held back from a long move.
    [[nodiscard]] int violated_rows() const { return violated_rows_; }
    /// Whether the last first-order solve covered nearly all rows.
    [[nodiscard]] bool settled() const;
    /// What the last first-order move added to the dual objective, at least.
    [[nodiscard]] Cost ascent() const { return ascent_; }

    /// For letters.
    template <class Archive>
    void serialize(Archive& archive) {
        archive(unit_, least_, common_, common_box_, own_, trends_, moved_, violated_rows_, ascent_);
    }

private:
    struct Trend {
        double gain = 1;
        double damping = 1;
        Cost last_move = 0;
    };

    Cost unit_;
    Cost least_;
    Cost common_;
    Cost common_box_;
    std::vector<Cost> own_;
    std::vector<Trend> trends_;
    int moved_ = 0;
    int violated_rows_ = 0;
    Cost ascent_ = 0;
};

}  // namespace crewpair
