#include "pricing/task.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "model/random.hpp"

namespace crewpair {
namespace {

constexpr int least_columns = 10;
/// The range within which the boundary between two tasks moves, as a share of their length.
constexpr double boundary_play = 0.4;
/// A heuristic level prices a base in every round if it has this share of the work, and a smaller one in proportion.
constexpr double share_priced_always = 0.12;
constexpr double least_odds = 0.15;

std::vector<BaseId> bases_that_fly(const Instance& instance, FleetId family) {
    std::vector<BaseId> bases;
    for (BaseId base = 0; base < instance.base_count(); ++base) {
        if (family == any_fleet || instance.flies(base, family)) bases.push_back(base);
    }
    return bases;
}

/// Adds the task for each base that is to be priced. `rows` depart on its start days.
void add_bases(const Instance& instance, const PricingSettings& settings, PricingTask task, int rows,
               std::vector<PricingTask>& tasks) {
    const std::vector<BaseId> bases = bases_that_fly(instance, task.family);
    const bool is_even = settings.level == PricingLevel::exact || settings.base_shares.empty();
    double total = 0;
    for (const BaseId base : bases) total += is_even ? 0 : settings.base_shares[base];
    Random random(settings.seed + scramble(task.first));
    for (const BaseId base : bases) {
        const double even_share = 1 / static_cast<double>(bases.size());
        const double share = total > 0 ? settings.base_shares[base] / total : even_share;
        if (total > 0 && !random.chance(std::max(least_odds, share / share_priced_always))) continue;
        task.base = base;
        task.max_columns = least_columns + static_cast<int>(settings.columns_per_row * rows * (share + even_share) / 2);
        tasks.push_back(task);
    }
}

}  // namespace

std::vector<PricingTask> split_into_tasks(const Instance& instance, const PricingRequest& request) {
    const std::vector<LegId> rows = request.scope.rows();
    if (rows.empty()) return {};
    const Minutes longest_pairing = instance.largest(&Rules::max_pairing_span);
    const auto& states = request.scope.legs;
    const auto last_in_play =
        std::find_if(states.rbegin(), states.rend(), [](auto s) { return s != LegState::closed; });
    const Minutes first_row = instance.legs[rows.front()].departure;
    const Minutes last_row = instance.legs[rows.back()].departure;

    // The heuristic levels do not look for more than a day or so of deadheads before and after the open legs.
    const Minutes reach =
        request.settings.level == PricingLevel::exact
            ? longest_pairing
            : std::min(longest_pairing, instance.largest(&Rules::max_duty_span) + instance.largest(&Rules::min_rest));
    const Minutes from = std::max(instance.legs.front().departure, first_row - reach);
    const Minutes until = instance.legs[states.rend() - last_in_play - 1].arrival + reach;

    const double days = static_cast<double>(last_row + 1 - from) / minutes_per_day;
    const int pieces = std::max(1, static_cast<int>(std::lround(days / request.settings.days_per_task)));
    // The heuristic levels are weakest on the last start days of a task, so those are others in each round.
    const double shift = request.settings.level == PricingLevel::exact
                             ? 0
                             : boundary_play * (Random(request.settings.seed).unit() - 0.5);
    const auto boundary = [&](int piece) {
        const double place = piece == 0 || piece == pieces ? piece : piece + shift;
        return from + static_cast<Minutes>((last_row + 1 - from) * place / pieces);
    };
    std::vector<PricingTask> tasks;
    for (int piece = 0; piece < pieces; ++piece) {
        PricingTask task;
        task.first = instance.first_leg_from(boundary(piece));
        task.starts_end = instance.first_leg_from(boundary(piece + 1));
        task.end = instance.first_leg_from(std::min(until, boundary(piece + 1) + longest_pairing));
        const auto rows_before = [&](LegId leg) { return std::lower_bound(rows.begin(), rows.end(), leg); };
        if (task.first == task.starts_end || rows_before(task.first) == rows_before(task.end)) continue;
        // For each family with a row within reach: how many of them depart on the start days.
        std::map<FleetId, int> own_rows;
        for (auto row = rows_before(task.first); row != rows.end() && *row < task.end; ++row) {
            own_rows[instance.family_of(*row)] += *row < task.starts_end ? 1 : 0;
        }
        for (const auto& [family, count] : own_rows) {
            task.family = family;
            add_bases(instance, request.settings, task, count, tasks);
        }
    }
    return tasks;
}

PricingResult merge_results(std::vector<PricingResult> parts) {
    PricingResult merged;
    merged.shortfalls.emplace();
    for (PricingResult& part : parts) {
        std::move(part.columns.begin(), part.columns.end(), std::back_inserter(merged.columns));
        if (part.shortfalls && merged.shortfalls) {
            merged.shortfalls->insert(merged.shortfalls->end(), part.shortfalls->begin(), part.shortfalls->end());
        } else {
            merged.shortfalls.reset();
        }
    }
    return merged;
}

}  // namespace crewpair
