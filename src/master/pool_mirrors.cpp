#include "master/pool_mirrors.hpp"

#include <algorithm>
#include <utility>

namespace crewpair {
namespace {

/// The share of its length by which the end of a stretch may be off.
constexpr double tolerated_drift = 0.03;

ColumnPool merged(const ColumnPool& one, const ColumnPool& other) {
    ColumnPool both;
    int next = 0;
    for (int column = 0; column < one.size(); ++column) {
        while (next < other.size() && other.serials()[next] < one.serials()[column]) both.append(other, next++);
        both.append(one, column);
    }
    while (next < other.size()) both.append(other, next++);
    return both;
}

}  // namespace

void PoolUpdate::apply_to(ColumnPool& copy) const {
    copy.retain([this](int column) { return kept[column] != 0; });
    if (copy.size() > 0 && added.size() > 0 && added.serials().front() < copy.serials().back()) {
        copy = merged(copy, added);
    } else {
        for (int column = 0; column < added.size(); ++column) copy.append(added, column);
    }
    for (int column = 0; column < copy.size(); ++column) copy.set_value(column, values[column]);
}

std::vector<Stretch> PoolMirrors::assign(const MasterProblem& master, int members) {
    const Stretch whole = Stretch::whole(master);
    const std::vector<Stretch> even = split(master, whole, members);
    const auto is_near = [](const Stretch& old, const Stretch& wanted) {
        return std::abs(old.end - wanted.end) <= tolerated_drift * (wanted.end - wanted.begin);
    };
    if (!std::ranges::equal(stretches_, even, is_near)) stretches_ = even;
    mirrors_.resize(std::max(mirrors_.size(), stretches_.size()));
    std::vector<std::uint8_t> owners(whole.end);
    for (int member = 0; member < members; ++member) {
        Stretch& stretch = stretches_[member];
        stretch = part_of(master, whole, stretch.begin, stretch.end);
        std::fill(owners.begin() + stretch.begin, owners.begin() + stretch.end, member);
        mirrors_[member].columns.clear();
    }
    for (int column = 0; column < master.pool.size(); ++column)
        mirrors_[owners[master.pool.first_legs()[column]]].columns.push_back(column);
    return stretches_;
}

PoolUpdate PoolMirrors::update(const ColumnPool& pool, int member) {
    Mirror& mirror = mirrors_[member];
    const std::vector<std::uint64_t> held =
        std::exchange(mirror.serials, std::vector<std::uint64_t>(mirror.columns.size()));
    PoolUpdate update{std::vector<std::uint8_t>(held.size()), {}, std::vector<double>(mirror.columns.size())};
    std::size_t next = 0;
    for (std::size_t index = 0; index < mirror.columns.size(); ++index) {
        const int column = mirror.columns[index];
        const std::uint64_t serial = mirror.serials[index] = pool.serials()[column];
        update.values[index] = pool.value(column);
        while (next < held.size() && held[next] < serial) ++next;
        if (next < held.size() && held[next] == serial) {
            update.kept[next] = 1;
        } else {
            update.added.append(pool, column);
        }
    }
    return update;
}

}  // namespace crewpair
