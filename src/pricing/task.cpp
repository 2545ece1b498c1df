#include "pricing/task.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "platform/random.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

/// How many start days a task has. It also sweeps the longest pairing's days after them, so fewer mean more work.
struct StartDays {
    double most = 8;
    double least_by_longest_pairing = 1.2;
    /// Between these, it aims at so many tasks, or at one for so many rows if those are fewer.
    int tasks = 128;
    double rows = 400;
    /// Its time grows with this power of the departures from its base.
    double time_by_departures = 0.25;
};
CREWPAIR_TUNING(StartDays, start_days, most, least_by_longest_pairing, tasks, rows, time_by_departures);

struct WindowSettings {
    /// A base gets this part of an even share of the windows, however little it flies.
    double evenness = 0.4;
    /// The windows of one tiling overlap by this share of the longest pairing.
    double overlap = 0.1;
    /// A scope of up to so many of the longest pairings is one window.
    double longest_whole = 2;
    /// That a task may return.
    int least_columns = 10;
    /// The range within which the boundary between two tasks moves, as a share of their length.
    double boundary_play = 0.4;
};
CREWPAIR_TUNING(WindowSettings, windows, evenness, overlap, longest_whole, least_columns, boundary_play);

/// Lays the tasks of one round over the time that its rows can reach.
class TaskList {
public:
    /// The scope must have a row.
    TaskList(const Instance& instance, const PricingRequest& request, std::vector<LegId> rows)
        : instance_(instance),
          settings_(request.settings),
          rows_(std::move(rows)),
          longest_pairing_(instance.largest(&Rules::max_pairing_span)),
          last_row_(instance.legs[rows_.back()].departure) {
        const auto& states = request.scope.legs;
        const auto last_in_play =
            std::find_if(states.rbegin(), states.rend(), [](auto s) { return s != LegState::closed; });
        // The heuristic levels do not look for more than a day or so of deadheads before and after the open legs.
        const Minutes a_day_or_so = instance.largest(&Rules::max_duty_span) + instance.largest(&Rules::min_rest);
        const Minutes reach = is_exact() ? longest_pairing_ : std::min(longest_pairing_, a_day_or_so);
        from_ = std::max(instance.legs.front().departure, instance.legs[rows_.front()].departure - reach);
        until_ = instance.legs[states.rend() - last_in_play - 1].arrival + reach;
        for (const LegId row : rows_) rows_by_family_[instance.family_of(row)].push_back(row);
    }

    [[nodiscard]] std::vector<PricingTask> by_start_days() && {
        const double days = static_cast<double>(last_row_ + 1 - from_) / minutes_per_day;
        const int pieces = std::max(1, static_cast<int>(std::lround(days / days_per_task(days))));
        // The heuristic levels are weakest on the last start days of a task, so those are others in each round.
        const double shift = is_exact() ? 0 : windows.boundary_play * (Random(settings_.seed).unit() - 0.5);
        const auto boundary = [&](int piece) {
            const double place = piece == 0 || piece == pieces ? piece : piece + shift;
            return from_ + static_cast<Minutes>((last_row_ + 1 - from_) * place / pieces);
        };
        for (int piece = 0; piece < pieces; ++piece) {
            for (const auto& [family, rows] : rows_by_family_) {
                const std::vector<BaseId> bases = bases_that_fly(family);
                for (const BaseId base : bases) {
                    add({.base = base, .family = family}, boundary(piece), boundary(piece + 1),
                        boundary(piece + 1) + longest_pairing_, 1 / static_cast<double>(bases.size()));
                }
            }
        }
        return slowest_first();
    }

    [[nodiscard]] std::vector<PricingTask> by_windows(const Sampling& sampling) && {
        Random random(settings_.seed);
        const double tasks_per_sweep = static_cast<double>(rows_by_family_.size()) *
                                       (1 + static_cast<double>(last_row_ - from_) / period_of(any_fleet));
        const double wide = std::min<double>(instance_.base_count(), sampling.least_tasks / tasks_per_sweep);
        for (const auto& [family, rows] : rows_by_family_) {
            const std::vector<BaseId> bases = bases_that_fly(family);
            const double even = 1 / static_cast<double>(bases.size());
            double total = 0;
            for (const BaseId base : bases) total += sampling.base_shares.empty() ? 0 : sampling.base_shares[base];
            for (const BaseId base : bases) {
                const double share =
                    total > 0 ? std::lerp(sampling.base_shares[base] / total, even, windows.evenness) : even;
                add_windows({.base = base, .family = family}, share, share * std::max(sampling.sweeps, wide), random);
            }
        }
        return slowest_first();
    }

private:
    [[nodiscard]] bool is_exact() const { return settings_.level == PricingLevel::exact; }

    /// So that the cores finish together. The more legs leave a base, the more labels a search from it has.
    [[nodiscard]] std::vector<PricingTask> slowest_first() {
        std::vector<int> departures(instance_.airport_names.size(), 1);
        for (const LegId row : rows_) ++departures[instance_.legs[row].origin];
        std::ranges::stable_sort(tasks_, std::greater(), [&](const PricingTask& task) {
            return static_cast<int>(task.end - task.first) *
                   std::pow(departures[instance_.bases[task.base].airport], start_days.time_by_departures);
        });
        return std::move(tasks_);
    }

    [[nodiscard]] double days_per_task(double days) const {
        if (settings_.days_per_task > 0) return settings_.days_per_task;
        const double wanted = std::min<double>(start_days.tasks, static_cast<double>(rows_.size()) / start_days.rows);
        const double shortest = start_days.least_by_longest_pairing * longest_pairing_ / minutes_per_day;
        return std::min(start_days.most, std::max(shortest, days * instance_.base_count() / wanted));
    }

    [[nodiscard]] std::vector<BaseId> bases_that_fly(FleetId family) const {
        std::vector<BaseId> bases;
        for (BaseId base = 0; base < instance_.base_count(); ++base) {
            if (family == any_fleet || instance_.flies(base, family)) bases.push_back(base);
        }
        return bases;
    }

    [[nodiscard]] Minutes period_of(FleetId family) const {
        return std::max<Minutes>(minutes_per_day, instance_.rules_of(family).max_pairing_span);
    }

    void add_windows(const PricingTask& task, double share, double sweeps, Random& random) {
        const Minutes period = period_of(task.family);
        if (until_ - from_ <= windows.longest_whole * period) {
            if (random.chance(2 * sweeps)) add(task, from_, last_row_ + 1, until_, share);
            return;
        }
        const auto tilings = static_cast<int>(std::ceil(sweeps));
        const double phase = random.unit();
        // One draw for all, so that the windows which are taken are evenly spread.
        double due = random.unit();
        for (int tiling = 0; tiling < tilings; ++tiling) {
            const auto lead = static_cast<Minutes>(period * (phase + tiling) / tilings);
            for (Minutes begin = from_ - lead; begin <= last_row_; begin += period) {
                if ((due += sweeps / tilings) < 1) continue;
                --due;
                const auto end = static_cast<Minutes>(begin + (1 + windows.overlap) * period);
                add(task, std::max(begin, from_), std::min(end, last_row_ + 1), end, share / sweeps);
            }
        }
    }

    /// The task is to give `share` of the columns for the rows on its start days.
    void add(PricingTask task, Minutes begin, Minutes starts_end, Minutes end, double share) {
        task.first = instance_.first_leg_from(begin);
        task.starts_end = instance_.first_leg_from(starts_end);
        task.end = instance_.first_leg_from(std::min(until_, end));
        const std::vector<LegId>& rows = rows_by_family_.at(task.family);
        const auto rows_before = [&](LegId leg) { return std::ranges::lower_bound(rows, leg) - rows.begin(); };
        if (task.first >= task.starts_end || rows_before(task.first) == rows_before(task.end)) return;
        const Leg& first_row = instance_.legs[rows[rows_before(task.first)]];
        const Leg& last_row = instance_.legs[rows[rows_before(task.end) - 1]];
        task.first = std::max(task.first, instance_.first_leg_from(first_row.departure - longest_pairing_));
        task.end = std::min(task.end, instance_.first_leg_from(last_row.departure + longest_pairing_ + 1));
        task.starts_end = std::min(task.starts_end, task.end);
        if (task.first >= task.starts_end) return;
        const auto own_rows = static_cast<double>(rows_before(task.starts_end) - rows_before(task.first));
        task.max_columns = windows.least_columns + static_cast<int>(settings_.columns_per_row * own_rows * share);
        tasks_.push_back(task);
    }

    const Instance& instance_;
    const PricingSettings& settings_;
    std::vector<LegId> rows_;
    std::map<FleetId, std::vector<LegId>> rows_by_family_;
    Minutes longest_pairing_;
    Minutes last_row_;
    Minutes from_ = 0;
    Minutes until_ = 0;
    std::vector<PricingTask> tasks_;
};

}  // namespace

std::vector<PricingTask> split_into_tasks(const Instance& instance, const PricingRequest& request) {
    std::vector<LegId> rows = request.scope.rows();
    if (rows.empty()) return {};
    TaskList list(instance, request, std::move(rows));
    const std::optional<Sampling>& sampling = request.settings.sampling;
    return sampling ? std::move(list).by_windows(*sampling) : std::move(list).by_start_days();
}

PricingResult merge_results(std::vector<PricingResult> parts) {
    PricingResult merged;
    merged.shortfalls.emplace();
    for (PricingResult& part : parts) {
        merged.labels += part.labels;
        std::move(part.columns.begin(), part.columns.end(), std::back_inserter(merged.columns));
        std::ranges::move(part.copies, std::back_inserter(merged.copies));
        merged.dual_reductions.insert(merged.dual_reductions.end(), part.dual_reductions.begin(),
                                      part.dual_reductions.end());
        if (part.shortfalls && merged.shortfalls) {
            merged.shortfalls->insert(merged.shortfalls->end(), part.shortfalls->begin(), part.shortfalls->end());
        } else {
            merged.shortfalls.reset();
        }
    }
    return merged;
}

}  // namespace crewpair
