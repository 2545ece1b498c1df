#include "master/stretches.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "platform/tuning.hpp"
#include "teamwork/wire.hpp"

namespace crewpair {
namespace {

/// How many cores hold a master's columns. They change no result.
struct StretchTuning {
    /// With fewer, a first-order iteration is shorter than the exchange that follows it.
    int least_steps = 20'000;
    /// A stretch is to be about this share of the longest pairing at least, or it shares its rows with many others.
    double least_length = 0.3;
    /// The stretches are drawn anew if one has this many times its due, or if there are so many times too many.
    double tolerated_load = 1.04;
    double tolerated_holders = 1.3;
};
CREWPAIR_TUNING(StretchTuning, stretching, least_steps, least_length, tolerated_load, tolerated_holders);

ColumnPool chosen_from(const ColumnPool& pool, const Stretches::Choice& is_chosen) {
    const Booking booking(Activity::pool);
    ColumnPool chosen;
    for (int column = 0; column < pool.size(); ++column) {
        if (is_chosen(column)) chosen.append(pool, column);
    }
    chosen.sort_by_time();
    return chosen;
}

std::string parcel_of(const ColumnPool& pool) {
    return pool.size() == 0 ? std::string() : encode(pool);
}

ColumnPool joined(std::vector<std::string> parcels) {
    ColumnPool all;
    for (std::string& parcel : parcels) {
        if (!parcel.empty()) all.append(decode<ColumnPool>(std::move(parcel)));
    }
    return all;
}

}  // namespace

LegId Stretches::first_leg(int holder) const {
    return holder < holders() ? firsts_[holder] : LegId(std::numeric_limits<std::int32_t>::max());
}

int Stretches::holder_of(LegId first) const {
    return static_cast<int>(std::ranges::upper_bound(firsts_, first) - firsts_.begin()) - 1;
}

std::vector<Stretches::Holding> Stretches::holdings(const ColumnPool& pool) const {
    std::vector<Holding> own;
    if (team_.member() < holders()) own.push_back({static_cast<std::int64_t>(pool.step_count()), pool.last_leg()});
    return team_.concatenate(std::move(own));
}

std::vector<Stretches::Holding> Stretches::deal(ColumnPool& pool, LegId legs) {
    pool.sort_by_time();
    std::vector<Holding> held = holdings(pool);
    if (team_.size() == 1) return held;
    double steps = 0;
    double most = 0;
    for (const Holding& holding : held) {
        steps += static_cast<double>(holding.steps);
        most = std::max(most, static_cast<double>(holding.steps));
    }
    const double reach = team_.greatest(pool.reach());
    const double room = std::min(steps / stretching.least_steps, 2 + legs / (1 + stretching.least_length * reach));
    const int wanted = std::clamp(static_cast<int>(room), 1, team_.size());
    if (most <= stretching.tolerated_load * steps / wanted && holders() <= stretching.tolerated_holders * wanted)
        return held;

    redraw(pool, legs, wanted);
    ColumnPool arriving = hand_out(pool, wanted, [&](int column) {
        const int holder = holder_of(pool.first_legs()[column]);
        return holder == team_.member() ? std::nullopt : std::optional(holder);
    });
    pool.retain([&](int column) { return holds(pool.first_legs()[column]); });
    pool.append(std::move(arriving));
    pool.sort_by_time();
    return holdings(pool);
}

void Stretches::redraw(const ColumnPool& pool, LegId legs, int holders) {
    constexpr int bins_per_holder = 64;
    const int bin_legs = 1 + legs / (bins_per_holder * holders);
    std::vector<std::int64_t> steps(1 + legs / bin_legs);
    for (int column = 0; column < pool.size(); ++column)
        steps[pool.first_legs()[column] / bin_legs] += pool[column].step_count;
    team_.add_up(steps);
    std::partial_sum(steps.begin(), steps.end(), steps.begin());
    firsts_.assign(1, 0);
    for (int holder = 1; holder < holders; ++holder) {
        const auto bins = std::ranges::upper_bound(steps, steps.back() * holder / holders) - steps.begin();
        firsts_.emplace_back(static_cast<int>(bins) * bin_legs);
    }
}

ColumnPool Stretches::gather_for_all(const ColumnPool& pool, const Choice& is_chosen) const {
    ColumnPool own = chosen_from(pool, is_chosen);
    return team_.size() == 1 ? std::move(own) : joined(team_.all_gather(parcel_of(own)));
}

ColumnPool Stretches::gather(const ColumnPool& pool, const Choice& is_chosen) const {
    if (team_.member() >= holders()) return {};
    ColumnPool own = chosen_from(pool, is_chosen);
    own.append(joined(team_.first(holders()).gather(team_.leads() ? "" : parcel_of(own))));
    return team_.leads() ? std::move(own) : ColumnPool();
}

ColumnPool Stretches::hand_out(const ColumnPool& pool, int receivers,
                               const std::function<std::optional<int>(int)>& receiver_of) const {
    std::vector<ColumnPool> parts(receivers);
    for (int column = 0; column < pool.size(); ++column) {
        if (const auto receiver = receiver_of(column)) parts[*receiver].append(pool, column);
    }
    for (ColumnPool& part : parts) part.sort_by_time();
    if (team_.size() == 1) return std::move(parts.front());
    std::vector<std::string> parcels(receivers);
    std::ranges::transform(parts, parcels.begin(), parcel_of);
    return joined(team_.exchange(std::move(parcels)));
}

void Stretches::collect(ColumnPool& pool) {
    if (!is_spread_) return;
    pool.sort_by_time();
    if (team_.member() < holders())
        pool.append(joined(team_.first(holders()).gather(team_.leads() ? "" : parcel_of(pool))));
    if (!team_.leads()) pool = {};
    *this = {};
}

}  // namespace crewpair
