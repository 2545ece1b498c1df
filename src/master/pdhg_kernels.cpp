#include "master/pdhg_kernels.hpp"

#include <algorithm>
#include <bit>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace crewpair {
namespace {

constexpr int lanes = ColumnBlocks::lanes;
using Lanes = ColumnBlocks::Lanes;
using Amounts = std::array<std::int32_t, lanes>;
/// Values stay far below this; the clamp only keeps the conversion to fixed point defined.
constexpr float largest_value = 4;

/// Each instruction set supplies the two operations that compilers do not vectorise well, and `run`, which compiles
/// a loop for it.
struct Portable {
    static void subtract_duals(Lanes& slope, const float* moves, const std::int32_t* rows, int length) {
        for (int entry = 0; entry < length * lanes; ++entry) slope[entry % lanes] -= moves[rows[entry]];
    }
    static unsigned nonzero_lanes(const Amounts& amounts) {
        unsigned mask = 0;
        for (unsigned lane = 0; lane < lanes; ++lane) mask |= (amounts[lane] != 0 ? 1U : 0U) << lane;
        return mask;
    }
};

#if defined(__x86_64__)

struct Avx2 {
    [[gnu::target("avx2")]] static __m256i load(const std::int32_t* from) {
        return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
    }
    [[gnu::target("avx2")]] static void subtract_duals(Lanes& slope, const float* moves, const std::int32_t* rows,
                                                       int length) {
        __m256 low = _mm256_loadu_ps(slope.data());
        __m256 high = _mm256_loadu_ps(slope.data() + 8);
        for (; length > 0; --length, rows += lanes) {
            low = _mm256_sub_ps(low, _mm256_i32gather_ps(moves, load(rows), sizeof(float)));
            high = _mm256_sub_ps(high, _mm256_i32gather_ps(moves, load(rows + 8), sizeof(float)));
        }
        _mm256_storeu_ps(slope.data(), low);
        _mm256_storeu_ps(slope.data() + 8, high);
    }
    [[gnu::target("avx2")]] static unsigned nonzero_lanes(const Amounts& amounts) {
        unsigned zero = 0;
        for (unsigned lane = 0; lane < lanes; lane += 8) {
            const __m256i is_zero = _mm256_cmpeq_epi32(load(&amounts[lane]), _mm256_setzero_si256());
            zero |= static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(is_zero))) << lane;
        }
        return ~zero & 0xffffU;
    }
    template <class Loop>
    [[gnu::target("avx2"), gnu::flatten]] static void run(const Loop& loop) {
        loop(Avx2{});
    }
};

struct Avx512 {
    [[gnu::target("avx512f")]] static void subtract_duals(Lanes& slope, const float* moves, const std::int32_t* rows,
                                                          int length) {
        __m512 sum = _mm512_loadu_ps(slope.data());
        for (; length > 0; --length, rows += lanes) {
            sum = _mm512_sub_ps(
                sum, _mm512_mask_i32gather_ps(_mm512_setzero_ps(), 0xffff, _mm512_loadu_si512(rows), moves, 4));
        }
        _mm512_storeu_ps(slope.data(), sum);
    }
    [[gnu::target("avx512f")]] static unsigned nonzero_lanes(const Amounts& amounts) {
        const __m512i all = _mm512_loadu_si512(amounts.data());
        return _mm512_test_epi32_mask(all, all);
    }
    template <class Loop>
    [[gnu::target("avx512f"), gnu::flatten]] static void run(const Loop& loop) {
        loop(Avx512{});
    }
};

#endif

template <class Loop>
void run_with([[maybe_unused]] InstructionSet set, const Loop& loop) {
#if defined(__x86_64__)
    if (set == InstructionSet::avx512) return Avx512::run(loop);
    if (set == InstructionSet::avx2) return Avx2::run(loop);
#endif
    loop(Portable{});
}

template <class Slope>
void step_each_row(const PdhgRows& rows, std::size_t count, Slope slope, Blend blend, float* moves, float* anchors) {
    const float* lower = rows.lower.data();
    const float* upper = rows.upper.data();
    const float* step = rows.step.data();
    const float* shrink = rows.shrink.data();
    const auto plain = [=](std::size_t row) {
        const float free = (moves[row] + step[row] * slope(row)) * shrink[row];
        const float least = lower[row];
        const float most = upper[row];
        const float raised = free < least ? least : free;
        return raised > most ? most : raised;
    };
    if (blend.restart) {
        for (std::size_t row = 0; row < count; ++row) anchors[row] = moves[row] = plain(row);
        return;
    }
#pragma omp simd
    for (std::size_t row = 0; row < count; ++row) {
        moves[row] = blend.of_reflection * (2 * plain(row) - moves[row]) + (1 - blend.of_reflection) * anchors[row];
    }
}

}  // namespace

ColumnBlocks::ColumnBlocks(const PdhgProblem& problem, InstructionSet set)
    : set_(set), places_(problem.columns.size()) {
    // Blocks follow the month in stretches, so that the duals in use stay in the nearest cache.
    constexpr std::size_t stretch = 16384;
    std::vector<std::vector<std::int32_t>> by_shape;
    const auto by_base = [](const PdhgColumn& a, const PdhgColumn& b) { return a.base < b.base; };
    const std::size_t bases = problem.columns.empty() ? 0 : std::ranges::max(problem.columns, by_base).base + 1;
    rows_.reserve(problem.entries.size() * 9 / 8);
    blocks_.reserve(problem.columns.size() * 9 / 8 / lanes);
    for (std::size_t first = 0; first < problem.columns.size(); first += stretch) {
        for (std::size_t index = first; index < std::min(first + stretch, problem.columns.size()); ++index) {
            const std::size_t shape = problem.columns[index].length * bases + problem.columns[index].base;
            if (shape >= by_shape.size()) by_shape.resize(shape + 1);
            by_shape[shape].push_back(static_cast<std::int32_t>(index));
        }
        for (std::vector<std::int32_t>& group : by_shape) {
            for (std::size_t i = 0; i < group.size(); i += lanes) {
                append(problem, std::span(group).subspan(i, std::min<std::size_t>(lanes, group.size() - i)));
            }
            group.clear();
        }
    }
}

void ColumnBlocks::append(const PdhgProblem& problem, std::span<const std::int32_t> members) {
    const PdhgColumn& sample = problem.columns[members.front()];
    const std::size_t first_row = rows_.size();
    rows_.resize(first_row + static_cast<std::size_t>(sample.length) * lanes);
    const std::size_t first_quota = quotas_.size();

    Block block;
    for (std::size_t lane = 0; lane < members.size(); ++lane) {
        const PdhgColumn& column = problem.columns[members[lane]];
        block.reduced_cost[lane] = column.reduced_cost;
        block.step[lane] = column.step;
        block.credit[lane] = column.credit;
        block.value[lane] = block.anchor[lane] = column.value;
        for (std::int32_t entry = 0; entry < column.length; ++entry) {
            rows_[first_row + static_cast<std::size_t>(entry) * lanes + lane] =
                problem.entries[column.first_entry + entry];
        }
        for (std::size_t slot = 0; slot < static_cast<std::size_t>(problem.quota_slots); ++slot) {
            const auto [row, amount] = problem.quotas[members[lane] * problem.quota_slots + slot];
            if (amount != 0)
                quotas_.push_back(
                    {static_cast<std::int32_t>(lane), row, amount, static_cast<std::int64_t>(amount * credit_unit)});
        }
        places_[members[lane]] = blocks_.size() * lanes + lane;
    }
    blocks_.push_back(block);
    shapes_.push_back({sample.length, sample.base, static_cast<std::int32_t>(quotas_.size() - first_quota)});
}

void ColumnBlocks::step(const float* leg_moves, const float* base_moves, Blend blend, std::int64_t* cover,
                        std::int64_t* credit) {
    run_with(set_, [=, this]<class Set>(Set /*set*/) {
        const std::int32_t* rows = rows_.data();
        const Shape* shape = shapes_.data();
        const LaneQuota* next_quota = quotas_.data();
        for (Block& block : blocks_) {
            const int length = shape->length;
            const int base = shape->base;
            const float base_move = base_moves[base];
            Lanes slope;
            for (int lane = 0; lane < lanes; ++lane)
                slope[lane] = block.reduced_cost[lane] + base_move * block.credit[lane];
            const std::span quotas(next_quota, shape->quotas);
            for (const LaneQuota& use : quotas) slope[use.lane] += base_moves[use.row] * use.amount;
            Set::subtract_duals(slope, leg_moves, rows, length);
            Amounts reflected;
            Amounts credits;
            Lanes plain;
#pragma omp simd
            for (int lane = 0; lane < lanes; ++lane) {
                const float value = block.value[lane];
                const float free = value - block.step[lane] * slope[lane];
                const float raised = free < 0 ? 0 : free;
                plain[lane] = raised > largest_value ? largest_value : raised;
                const float reflection = 2 * plain[lane] - value;
                reflected[lane] = static_cast<std::int32_t>(reflection * value_unit);
                credits[lane] = static_cast<std::int32_t>(block.credit[lane] * credit_unit);
                block.value[lane] = blend.of_reflection * reflection + (1 - blend.of_reflection) * block.anchor[lane];
            }
            if (blend.restart) block.value = block.anchor = plain;
            const std::int32_t* rows_end = rows + static_cast<std::ptrdiff_t>(length) * lanes;
            std::int64_t block_credit = 0;
            for (unsigned moving = Set::nonzero_lanes(reflected); moving != 0; moving &= moving - 1) {
                const int lane = std::countr_zero(moving);
                const std::int32_t amount = reflected[lane];
                for (const std::int32_t* entry = rows; entry != rows_end; entry += lanes) cover[entry[lane]] += amount;
                block_credit += std::int64_t{credits[lane]} * amount;
            }
            credit[base] += block_credit;
            for (const LaneQuota& use : quotas) credit[use.row] += use.fixed_amount * reflected[use.lane];
            next_quota += quotas.size();
            rows = rows_end;
            ++shape;
        }
    });
}

std::vector<float> ColumnBlocks::values() const {
    std::vector<float> all;
    all.reserve(places_.size());
    for (const std::size_t place : places_) all.push_back(blocks_[place / lanes].value[place % lanes]);
    return all;
}

void step_rows(const PdhgRows& rows, std::span<const float> slopes, Blend blend, float* moves, float* anchors,
               InstructionSet set) {
    const auto slope = [slopes](std::size_t row) { return slopes[row]; };
    run_with(set, [&](auto /*set*/) { step_each_row(rows, slopes.size(), slope, blend, moves, anchors); });
}

void step_rows(const PdhgRows& rows, std::span<const std::int64_t> cover, Blend blend, float* moves, float* anchors,
               InstructionSet set) {
    const auto slope = [cover](std::size_t row) { return 1 - static_cast<float>(cover[row]) / value_unit; };
    run_with(set, [&](auto /*set*/) { step_each_row(rows, cover.size(), slope, blend, moves, anchors); });
}

}  // namespace crewpair
