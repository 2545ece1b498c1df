#include "method_parts/twins.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "platform/time_sheet.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct TwinSettings {
    /// Twins depart within this of one another, by the local time of day.
    Minutes retiming = 15;
    /// A set that flies on a smaller share of its days is taken for chance.
    double least_density = 0.1;
    /// A column is copied with this many times its value as the odds.
    double copies_per_crew = 3;
    /// A column that pricing has just found is copied to so many days at most.
    int copies_of_fresh = 8;
    /// The tolls on a copy's legs add up to this many times what it priced under the allowance.
    float toll_factor = 0.3F;
    /// The share of the way to its twins' median by which a dual is moved.
    double pull = 0.5;
    /// In overhead_scale: a dual further from its twins' than this has a reason of its own.
    double largest_noise = 0.27;
};
CREWPAIR_TUNING(TwinSettings, twin_settings, retiming, least_density, copies_per_crew, copies_of_fresh, toll_factor,
                pull, largest_noise);

constexpr float barred = std::numeric_limits<float>::infinity();

Minutes time_of_day(const Leg& leg) {
    return (leg.departure + leg.departure_offset) % minutes_per_day;
}

bool is_drawn(const ColumnPool& pool, int column, std::uint64_t seed) {
    return pool.value(column) > 0 &&
           Random(seed ^ pool[column].fingerprint).chance(twin_settings.copies_per_crew * pool.value(column));
}

int part_of(const ColumnPool::Entry& column, int parts) {
    return static_cast<int>(column.fingerprint % parts);
}

/// Each set is in order of departure.
std::vector<std::vector<LegId>> find_twins(const Instance& instance) {
    std::vector<std::tuple<AirportId, AirportId, FleetId, Minutes, LegId>> order;
    order.reserve(instance.legs.size());
    for (LegId id = 0; id < instance.leg_count(); ++id) {
        const Leg& leg = instance.legs[id];
        order.emplace_back(leg.origin, leg.destination, instance.family_of(id), time_of_day(leg), id);
    }
    std::sort(order.begin(), order.end());
    std::vector<std::vector<LegId>> sets;
    // The sets from here on are of this route, and began recently enough.
    std::size_t first_open = 0;
    for (const auto& [origin, destination, family, time, id] : order) {
        for (; first_open < sets.size(); ++first_open) {
            const LegId founder = sets[first_open].front();
            const Leg& leg = instance.legs[founder];
            if (leg.origin == origin && leg.destination == destination && instance.family_of(founder) == family &&
                time - time_of_day(leg) <= twin_settings.retiming)
                break;
        }
        const int day = instance.legs[id].local_day();
        const auto is_free = [&](const std::vector<LegId>& set) {
            return std::ranges::none_of(set, [&](LegId other) { return instance.legs[other].local_day() == day; });
        };
        const auto open = std::find_if(sets.begin() + static_cast<std::ptrdiff_t>(first_open), sets.end(), is_free);
        (open == sets.end() ? sets.emplace_back() : *open).push_back(id);
    }
    for (std::vector<LegId>& set : sets) std::sort(set.begin(), set.end());
    return sets;
}

}  // namespace

Twins::Twins(const Instance& instance)
    : instance_(&instance), table_(days_tried / 2, no_leg), cells_(instance.legs.size(), -1) {
    for (const std::vector<LegId>& set : find_twins(instance)) {
        const int first_day = instance.legs[set.front()].local_day();
        const int days = instance.legs[set.back()].local_day() + 1 - first_day;
        if (set.size() < 2 || static_cast<double>(set.size()) < twin_settings.least_density * days) continue;
        rows_.push_back(static_cast<int>(table_.size()));
        table_.resize(table_.size() + days + days_tried / 2, no_leg);
        for (const LegId leg : set) {
            cells_[leg] = rows_.back() + instance.legs[leg].local_day() - first_day;
            table_[cells_[leg]] = leg;
        }
    }
    rows_.push_back(static_cast<int>(table_.size()));
    fees_.fill(std::vector<float>(table_.size(), barred));
}

double Twins::share_of(const MasterProblem& master) const {
    const auto count = std::ranges::count_if(master.rows(), [this](LegId leg) { return cells_[leg] >= 0; });
    return static_cast<double>(count) / std::max(1, master.row_count());
}

Twins::Shifts Twins::fees_of(std::span<const Step> steps) const {
    Shifts sums{};
    for (const Step step : steps) {
        const float* fees = &fees_[step.operated() ? 0 : 1][cells_[step.leg()] - days_tried / 2];
        for (int shift = 0; shift < days_tried; ++shift) sums[shift] += fees[shift];
    }
    return sums;
}

void Twins::set_fees(const MasterProblem& master) {
    for (LegId leg = 0; leg < instance_->leg_count(); ++leg) {
        if (cells_[leg] < 0) continue;
        const bool is_open = is_operable(master.scope.legs[leg]);
        fee_of(Step::operate(leg)) = is_open ? fee_at(master.duals, Step::operate(leg)) : barred;
        fee_of(Step::deadhead(leg)) = fee_at(master.duals, Step::deadhead(leg));
    }
}

float Twins::fee_at(const Duals& duals, Step step) const {
    const Cost pay = instance_->costs.pay_per_hour / minutes_per_hour * instance_->credit_of(step);
    return static_cast<float>(pay - (step.operated() ? duals.legs[step.leg()] : 0));
}

Pairing Twins::shifted(const Original& original, int shift) const {
    Pairing pairing{original.base, {original.steps.begin(), original.steps.end()}};
    for (Step& step : pairing.steps) {
        const LegId twin = table_[cells_[step.leg()] + shift - days_tried / 2];
        step = step.operated() ? Step::operate(twin) : Step::deadhead(twin);
    }
    return pairing;
}

void Twins::copy(const Original& original, Copying& copying) {
    if (std::ranges::any_of(original.steps, [this](Step step) { return cells_[step.leg()] < 0; })) return;
    const MasterProblem& master = copying.master;
    Shifts sums = fees_of(original.steps);
    sums[days_tried / 2] = barred;
    auto overhead = static_cast<float>(original.reduced_cost - copying.allowance);
    for (const Step step : original.steps) overhead -= fee_at(master.duals, step);
    for (int count = 0; count < original.most_copies; ++count) {
        auto* best = std::ranges::min_element(sums);
        const float gain = -(overhead + std::exchange(*best, barred));
        if (gain <= 0) return;
        const auto& steps = copying.copies.emplace_back(shifted(original, static_cast<int>(best - sums.data()))).steps;
        const float toll = twin_settings.toll_factor * static_cast<float>(copying.parts) * gain /
                           static_cast<float>(std::ranges::count_if(steps, &Step::operated));
        for (const Step step : steps) fee_of(step) += step.operated() ? toll : 0;
    }
}

Twins::Originals Twins::choose_originals(const MasterProblem& master, std::uint64_t seed, int parts) {
    const Booking booking(Activity::pool);
    const ColumnPool& pool = master.pool;
    const int copiers = std::min(parts, master.team().size());
    return {seed, parts, copiers, master.stretches.hand_out(pool, copiers, [&](int column) {
                const bool is_original = pool[column].is_fresh || is_drawn(pool, column, seed);
                return is_original ? std::optional(part_of(pool[column], parts) % copiers) : std::nullopt;
            })};
}

std::vector<Column> Twins::copy_columns(const Appraiser& appraiser, const MasterProblem& master,
                                        const Originals& originals, Cost allowance, Interrupt& interrupt) {
    Copying copying{master, allowance, originals.parts, {}};
    constexpr int columns_between_polls = 256;
    auto must_stop = [&, seen = 0]() mutable { return ++seen % columns_between_polls == 0 && interrupt.requested(); };
    const ColumnPool& pool = originals.columns;
    for (int part = master.team().member(); part < originals.parts; part += originals.copiers) {
        set_fees(master);
        for (const bool of_fresh : {false, true}) {
            for (int column = 0; column < pool.size(); ++column) {
                if (must_stop()) return {};
                const bool is_due = of_fresh ? pool[column].is_fresh : is_drawn(pool, column, originals.seed);
                if (!is_due || part_of(pool[column], originals.parts) != part) continue;
                copy({pool[column].base, pool.steps(column), master.reduced_cost(pool, column),
                      of_fresh ? twin_settings.copies_of_fresh : 1},
                     copying);
            }
        }
    }
    std::vector<Column> columns;
    for (Pairing& pairing : copying.copies) {
        if (must_stop()) return {};
        auto column = appraiser.appraise(master.scope, std::move(pairing));
        if (column && master.duals.reduced_cost(*column) < allowance) columns.push_back(std::move(*column));
    }
    return columns;
}

void Twins::smooth_duals(MasterProblem& master, std::span<const Cost> before) const {
    const Cost rate = usual_dual_rate(*instance_);
    const Cost largest_noise = twin_settings.largest_noise * overhead_scale(*instance_);
    const auto as_noise = [&](Cost difference) { return std::clamp(difference, -largest_noise, largest_noise); };
    std::vector<Cost>& duals = master.duals.legs;
    const auto premium = [&](LegId leg) { return duals[leg] - rate * instance_->legs[leg].duration(); };
    std::vector<LegId> legs;
    for (std::size_t row = 0; row + 1 < rows_.size(); ++row) {
        legs.assign(table_.begin() + rows_[row], table_.begin() + rows_[row + 1]);
        std::erase_if(legs, [&](LegId leg) { return leg == no_leg || master.scope.legs[leg] != LegState::open; });
        if (legs.size() < 3) continue;
        const auto middle = legs.begin() + std::ssize(legs) / 2;
        std::ranges::nth_element(legs, middle, {}, premium);
        const Cost median = premium(*middle);
        // The pull is to leave the set's sum as it is. What all its duals did in the last solve, they do once more.
        Cost common = 0;
        for (const LegId leg : legs)
            common += as_noise(duals[leg] - before[leg]) - twin_settings.pull * as_noise(median - premium(leg));
        common /= static_cast<double>(legs.size());
        for (const LegId leg : legs) {
            const Cost move = common + twin_settings.pull * as_noise(median - premium(leg));
            duals[leg] = std::clamp(duals[leg] + move, master.least_dual(leg), master.greatest_dual(leg));
        }
    }
}

}  // namespace crewpair
