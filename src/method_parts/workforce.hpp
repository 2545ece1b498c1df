#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "decomposition/pricer.hpp"
#include "master/complementary_part.hpp"
#include "master/master_problem.hpp"
#include "method_parts/equipment.hpp"
#include "teamwork/team.hpp"

namespace crewpair {

/// A piece of work that cores can share, or do side by side.
struct SharedWork {
    /// pricing, exact_pricing, first_order, pool, complementary or neighbourhoods.
    std::string kind;
    double seconds = 0;
    /// Of a first-order problem, which is not split into tasks.
    std::size_t nonzeros = 0;
    /// In the order in which the tasks were handed out.
    std::vector<double> task_seconds = {};
    int cores = 1;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(kind, seconds, nonzeros, task_seconds, cores);
    }
};

/// The cores that solve one problem, as one of them sees them. No result depends on how many they are, unless a
/// deadline passes.
///
/// As a rule they are peers: all run the same code on the same numbers, and so make the same calls here. But CLP may
/// be interrupted on one core and not on another. So code that uses it is led: one core runs it, and the others assist
/// with its calls for pricing and for complementary problems.
class Workforce final : public Pricer, public ComplementaryRunner {
public:
    /// The calling thread alone. The instance must outlive it.
    explicit Workforce(const Instance& instance) : equipment_(std::make_shared<Equipment>(instance)) {}
    Workforce(std::shared_ptr<Equipment> equipment, Team peers)
        : equipment_(std::move(equipment)), peers_(std::move(peers)) {}
    /// One that is always led. For each call, `summon` gives a team whose other members are about to assist().
    Workforce(std::shared_ptr<Equipment> equipment, Team alone, std::function<Team()> summon)
        : equipment_(std::move(equipment)), peers_(std::move(alone)), summon_(std::move(summon)) {}

    /// The same peers, for another instance.
    [[nodiscard]] Workforce working_on(const Instance& other) const {
        return {std::make_shared<Equipment>(other), peers_};
    }

    [[nodiscard]] const Appraiser& appraiser() const { return equipment_->pricers.appraiser(); }
    [[nodiscard]] const Instance& instance() const { return appraiser().instance(); }
    [[nodiscard]] const Twins& twins() const { return equipment_->twins(); }
    /// Those who run the same code as the caller. While it leads, that is the caller alone.
    [[nodiscard]] const Team& peers() const { return peers_; }

    [[nodiscard]] PricingResult price(const PricingRequest& request, const Deadline& deadline) override;
    /// The same, but each peer gets only the columns that it is to hold.
    [[nodiscard]] PricingResult price_for(const Stretches& stretches, const PricingRequest& request,
                                          const Deadline& deadline);
    [[nodiscard]] std::vector<ComplementaryAnswer> solve_parts(const std::vector<ComplementaryPart>& parts,
                                                               const Deadline& deadline) override;
    /// See solve_first_order.
    std::size_t iterate(MasterProblem& master, int iterations, const Deadline& deadline);

    /// Whether a computation must stop. All peers get the same answer.
    [[nodiscard]] bool must_stop(const Deadline& deadline) const { return peers_.any(is_interrupted(deadline)); }
    /// The same for work that one core does alone. Call it often: it also attends to the others.
    [[nodiscard]] bool is_interrupted(const Deadline& deadline) const { return peers_.poll() || deadline.passed(); }

    /// The first of the peers does this, and the others assist until it has ended.
    void lead(const std::function<void()>& work);
    /// Takes part in the next call of the first of the peers. False if that says that no more will come.
    bool assist();

    /// Only the first of the peers has it whole.
    std::vector<SharedWork> log;

private:
    enum class Call : std::uint8_t { pricing, complementary, none };

    template <class Together, class... Terms>
    auto call(Call kind, const Deadline& deadline, const Together& together, const Terms&... terms);
    template <class Result>
    [[nodiscard]] std::vector<Result> share(const Team& team, const char* kind, std::size_t count,
                                            const std::function<Result(std::size_t)>& task);
    [[nodiscard]] PricingResult price_task(const PricingRequest& request, const std::vector<PricingTask>& tasks,
                                           std::size_t number, const Deadline& deadline);
    [[nodiscard]] PricingResult price_with(const Team& team, const PricingRequest& request, const Deadline& deadline);
    [[nodiscard]] std::vector<ComplementaryAnswer> solve_with(const Team& team,
                                                              const std::vector<ComplementaryPart>& parts,
                                                              const Deadline& deadline);

    std::shared_ptr<Equipment> equipment_;
    Team peers_;
    /// Set while it is led.
    std::function<Team()> summon_;
};

/// Polls a workforce for a deadline, on one core.
class WorkInterrupt final : public Interrupt {
public:
    WorkInterrupt(const Workforce& workforce, const Deadline& deadline) : workforce_(workforce), deadline_(deadline) {}
    [[nodiscard]] bool requested() override { return workforce_.is_interrupted(deadline_); }

private:
    const Workforce& workforce_;
    const Deadline& deadline_;
};

}  // namespace crewpair
