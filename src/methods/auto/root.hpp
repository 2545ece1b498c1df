#pragma once

#include "methods/auto/month_relaxation.hpp"
#include "methods/auto/tickets.hpp"

namespace crewpair {

/// The month's relaxation at the desk. While a team works on it, the desk keeps it as it was.
class Root {
public:
    /// It counts the `proofs`.
    Root(Search& search, Tickets& tickets, std::uint64_t seed, int& proofs)
        : search_(search), tickets_(tickets), relaxation_(search, seed), proofs_(proofs) {}

    /// Changes are lost while it is away.
    [[nodiscard]] MonthRelaxation& relaxation() { return relaxation_; }
    [[nodiscard]] const MonthRelaxation& relaxation() const { return relaxation_; }
    [[nodiscard]] const MasterProblem& master() const { return relaxation_.master(); }
    [[nodiscard]] bool is_away() const { return is_away_; }
    /// Rises whenever the master changes.
    [[nodiscard]] int version() const { return version_; }
    /// The latest that is known, for a checkpoint.
    [[nodiscard]] MasterState state() const { return news_.empty() ? MasterState::of(master()) : news_; }

    /// On the turn's whole share of the cores. It must not be away. See Ticket for the rest.
    void send(
        Turn& turn, RootOrder order, std::optional<PlanCosts> assumed = {}, std::function<void()> then = [] {});
    /// Keeps these columns for the next take_discoveries().
    void note_discoveries(std::vector<Column> columns);
    /// Adds them to the pool, unless it is away.
    void take_discoveries();

private:
    Search& search_;
    Tickets& tickets_;
    MonthRelaxation relaxation_;
    int& proofs_;
    bool is_away_ = false;
    int version_ = 0;
    /// From the team that has it.
    MasterState news_;
    std::vector<Column> discoveries_;
};

}  // namespace crewpair
