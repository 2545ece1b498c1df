#pragma once

#include <array>
#include <span>
#include <vector>

#include "master/master_problem.hpp"
#include "platform/interrupt.hpp"
#include "platform/random.hpp"
#include "pricing/appraisal.hpp"

namespace crewpair {

/// The legs that fly one route at about one time of day, on different days. Most schedules repeat much of each day, so
/// what the master has learnt about one day is a good guess for the others. Nothing but speed depends on that.
class Twins {
public:
    /// The instance must outlive it.
    explicit Twins(const Instance& instance);

    /// The part of the master's rows that have a twin.
    [[nodiscard]] double share_of(const MasterProblem& master) const;

    /// What is copied in one round: a sample of the columns in use, which favours the large values, and the fresh ones.
    struct Originals {
        std::uint64_t seed = 0;
        /// They fall into so many parts at random, which are copied apart.
        int parts = 1;
        /// The first members of the master's team share the parts.
        int copiers = 1;
        /// This member's.
        ColumnPool columns = {};
    };

    [[nodiscard]] static Originals choose_originals(const MasterProblem& master, std::uint64_t seed, int parts);
    /// The originals, moved to other days on which they price under `allowance`. That is far cheaper than pricing. The
    /// copies overlap little.
    [[nodiscard]] std::vector<Column> copy_columns(const Appraiser& appraiser, const MasterProblem& master,
                                                   const Originals& originals, Cost allowance, Interrupt& interrupt);

    /// Moves each row's dual towards those of its twins, as early duals differ mostly by which columns the pool happens
    /// to have. `before` are the legs' duals before the last solve.
    void smooth_duals(MasterProblem& master, std::span<const Cost> before) const;

private:
    /// A column is tried on so many days around its own.
    static constexpr int days_tried = 32;
    using Shifts = std::array<float, days_tried>;

    struct Original {
        BaseId base;
        std::span<const Step> steps;
        Cost reduced_cost;
        int most_copies;
    };
    struct Copying {
        const MasterProblem& master;
        Cost allowance;
        /// Each copy stands for those of the other parts too.
        int parts;
        std::vector<Pairing> copies;
    };

    void set_fees(const MasterProblem& master);
    [[nodiscard]] float fee_at(const Duals& duals, Step step) const;
    [[nodiscard]] Pairing shifted(const Original& original, int shift) const;
    /// To its best days. Each copy makes its legs dearer for those that follow.
    void copy(const Original& original, Copying& copying);
    /// By shift: the sum of the steps' entries in `fees_`.
    [[nodiscard]] Shifts fees_of(std::span<const Step> steps) const;
    [[nodiscard]] float& fee_of(Step step) { return fees_[step.operated() ? 0 : 1][cells_[step.leg()]]; }

    const Instance* instance_;
    /// A table with a row for each set of twins and a cell for each day, and with empty cells around each row.
    std::vector<LegId> table_;
    /// By leg: its cell, or -1 if it has no twin.
    std::vector<int> cells_;
    /// The first cell of each row, and then the end of the table.
    std::vector<int> rows_;
    /// For operating and for deadheading, by cell: about what the step adds to a reduced cost. Infinite if it is
    /// barred.
    std::array<std::vector<float>, 2> fees_;
};

}  // namespace crewpair
