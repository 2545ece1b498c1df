#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <stdexcept>

#include "checker/checker.hpp"
#include "master/linear_program.hpp"
#include "support/truth.hpp"

namespace crewpair::truth {
namespace {

/// A pairing, or to leave one leg uncovered.
struct Choice {
    std::vector<LegId> legs;
    Cost cost = 0;
    const Column* column = nullptr;

    [[nodiscard]] bool covers(LegId leg) const { return std::binary_search(legs.begin(), legs.end(), leg); }
    [[nodiscard]] BaseId base() const { return column == nullptr ? BaseId(-1) : column->pairing.base; }
};

using Choices = std::vector<const Choice*>;

/// Of the pairings that do the same for a plan, only the cheapest.
std::vector<Choice> list_choices(const Instance& instance, const std::vector<Column>& pairings) {
    std::map<std::pair<std::vector<LegId>, std::vector<double>>, Choice> cheapest;
    for (const Column& column : pairings) {
        Choice choice{{}, column.cost, &column};
        for (const Step step : column.pairing.steps) {
            if (step.operated()) choice.legs.push_back(step.leg());
        }
        std::vector<double> load{1.0 * column.pairing.base, column.credit};
        for (const auto [quota, amount] : column.quotas) load.insert(load.end(), {1.0 * quota, amount});
        Choice& known = cheapest.try_emplace({choice.legs, load}, choice).first->second;
        if (choice.cost < known.cost) known = choice;
    }
    std::vector<Choice> choices;
    choices.reserve(instance.legs.size() + cheapest.size());
    for (LegId leg = 0; leg < instance.leg_count(); ++leg)
        choices.push_back({{leg}, instance.legs[leg].cover == Cover::required ? instance.costs.uncovered : 0});
    for (const auto& [effect, choice] : cheapest) choices.push_back(choice);
    return choices;
}

Choices all_of(const std::vector<Choice>& choices) {
    Choices all;
    for (const Choice& choice : choices) all.push_back(&choice);
    return all;
}

struct Relaxation {
    Cost value = infinity;
    /// The choices in use.
    std::vector<std::pair<double, const Choice*>> support = {};
};

Relaxation relax(const Instance& instance, const Choices& choices) {
    using Entry = LinearProgram::Entry;
    const Costs& costs = instance.costs;
    LinearProgram lp;
    int rows = 0;
    const auto add_soft_row = [&](double least, double most, Cost price) {
        lp.add_row(least, most, true);
        if (price < infinity) lp.add_column(price, std::array{Entry{rows, least > -infinity ? 1.0 : -1.0}}, false);
        return rows++;
    };
    for (LegId leg = 0; leg < instance.leg_count(); ++leg) add_soft_row(1, 1, infinity);
    for (const double crews : instance.availability.crews) add_soft_row(-infinity, crews, costs.crew_excess);
    for (const auto& [days, most] : instance.mix) add_soft_row(-infinity, most, costs.pairing_excess);
    for (const PlanLimit& limit : instance.house.plan_limits) add_soft_row(-infinity, limit.most, limit.price);
    std::vector<std::vector<int>> credit_rows;
    for (const Base& base : instance.bases) {
        auto& own = credit_rows.emplace_back();
        for (int step = 0; step < costs.base_penalty_steps; ++step) {
            const double hours = step * costs.base_step_hours;
            own.push_back(add_soft_row(-infinity, base.credit_limit / 60 + hours, costs.base_excess_per_hour));
            own.push_back(add_soft_row(base.credit_minimum / 60 - hours, infinity, costs.base_shortfall_per_hour));
        }
    }
    std::vector<int> positions;
    std::vector<Entry> entries;
    for (const Choice* choice : choices) {
        entries.clear();
        for (const LegId leg : choice->legs) entries.push_back({leg, 1});
        if (const Column* column = choice->column) {
            for (const int row : credit_rows[column->pairing.base]) entries.push_back({row, column->credit / 60});
            for (const auto [quota, amount] : column->quotas) entries.push_back({instance.leg_count() + quota, amount});
        }
        positions.push_back(lp.add_column(choice->cost, entries, false));
    }
    Deadline never;
    const LinearProgram::Outcome outcome = lp.solve(LinearProgram::Method::dual, never);
    if (outcome == LinearProgram::Outcome::unfinished) throw std::runtime_error("CLP failed");
    if (outcome == LinearProgram::Outcome::infeasible) return {};
    Relaxation solved{lp.objective()};
    for (std::size_t i = 0; i < choices.size(); ++i) {
        if (lp.value(positions[i]) > 1e-7) solved.support.emplace_back(lp.value(positions[i]), choices[i]);
    }
    std::stable_sort(solved.support.begin(), solved.support.end(),
                     [](const auto& a, const auto& b) { return a.first > b.first; });
    return solved;
}

/// A test that holds for the first and not for the second, and for as many others as fail it.
std::function<bool(const Choice*)> tell_apart(const Choice& one, const Choice& other) {
    for (const Choice* either : {&one, &other}) {
        for (const LegId leg : either->legs) {
            if (one.covers(leg) != other.covers(leg))
                return [leg, &one](const Choice* choice) { return choice->covers(leg) == one.covers(leg); };
        }
    }
    if (one.base() != other.base()) return [&](const Choice* choice) { return choice->base() == one.base(); };
    return [&](const Choice* choice) { return &one < &other ? choice <= &one : choice >= &one; };
}

void branch(const Instance& instance, const Choices& choices, Cost& best, int& nodes_left) {
    if (--nodes_left < 0) throw TooManyNodes();
    const Relaxation node = relax(instance, choices);
    if (node.value >= best * (1 - 1e-13) - 1e-6) return;
    for (const auto& [value, one] : node.support) {
        for (const auto& [its_value, other] : node.support) {
            const auto shared = std::ranges::find_first_of(one->legs, other->legs);
            if (one == other || shared == one->legs.end()) continue;
            const auto is_like_one = tell_apart(*one, *other);
            for (const bool side : {true, false}) {
                Choices left = choices;
                std::erase_if(left, [&](const Choice* c) { return c->covers(*shared) && is_like_one(c) != side; });
                branch(instance, left, best, nodes_left);
            }
            return;
        }
    }
    Plan plan;
    for (const auto& [value, choice] : node.support) {
        if (choice->column != nullptr) plan.push_back(choice->column->pairing);
    }
    const Verdict verdict = Checker(instance).check(plan);
    if (!verdict.violations.empty() || std::abs(verdict.cost.total() - node.value) > 0.01 + 1e-9 * node.value)
        throw std::logic_error(fmt::format("the checker has {} and the LP {}", verdict.cost.total(), node.value));
    best = std::min(best, verdict.cost.total());
}

}  // namespace

Cost integer_optimum(const Instance& instance, const std::vector<Column>& pairings) {
    Cost best = infinity;
    constexpr int most_nodes = 100'000;
    int nodes_left = most_nodes;
    branch(instance, all_of(list_choices(instance, pairings)), best, nodes_left);
    return best;
}

Cost lp_optimum(const Instance& instance, const std::vector<Column>& pairings) {
    return relax(instance, all_of(list_choices(instance, pairings))).value;
}

}  // namespace crewpair::truth
