#include "pricing/dominance.hpp"

#include <bit>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace crewpair {
namespace {

constexpr unsigned all_lanes = (1U << KeyRow::lanes) - 1;

/// One bit for each key of a block.
struct LaneMasks {
    unsigned dominates_key = all_lanes;
    unsigned dominated_by_key = all_lanes;
};

/// A key with the tolerance worked in. The counts are constants in the kernels for the usual shapes.
struct Probe {
    const KeyShape& shape;
    const DominanceKey& key;
    std::size_t costs;
    std::size_t words;

    [[nodiscard]] double cost_above(std::size_t c) const { return key.costs[c] + shape.tolerance.costs[c]; }
    [[nodiscard]] double cost_below(std::size_t c) const { return key.costs[c] - shape.tolerance.costs[c]; }
    [[nodiscard]] Word slack(std::size_t w) const { return shape.tolerance.words[w] | shape.guards[w]; }
};

/// Each instruction set compares a probe with a block, and has `run`, which compiles a scan for it.
struct Portable {
    static LaneMasks compare(const KeyRow* block, const Probe& probe) {
        LaneMasks result;
        for (unsigned lane = 0; lane < KeyRow::lanes; ++lane) {
            bool better = true;
            bool worse = true;
            for (std::size_t c = 0; c < probe.costs; ++c) {
                const auto stored = std::bit_cast<double>(block[c].bits[lane]);
                better = better && stored <= probe.cost_above(c);
                worse = worse && stored >= probe.cost_below(c);
            }
            for (std::size_t w = 0; w < probe.words; ++w) {
                const Word stored = block[probe.costs + w].bits[lane];
                const Word tolerance = probe.shape.tolerance.words[w];
                better = better && within(stored, probe.key.words[w] + tolerance, probe.shape.guards[w]);
                worse = worse && within(probe.key.words[w], stored + tolerance, probe.shape.guards[w]);
            }
            if (!better) result.dominates_key &= ~(1U << lane);
            if (!worse) result.dominated_by_key &= ~(1U << lane);
        }
        return result;
    }
    template <auto scan, class... Arguments>
    static Comparison run(Arguments... arguments) {
        return scan(arguments...);
    }
};

#if defined(__x86_64__)

struct Avx2 {
    [[gnu::target("avx2")]] static __m256i splat(Word word) { return _mm256_set1_epi64x(static_cast<long long>(word)); }
    [[gnu::target("avx2")]] static __m256i load(const KeyRow& row, unsigned lane) {
        return _mm256_load_si256(reinterpret_cast<const __m256i*>(&row.bits[lane]));
    }

    /// The lanes in which subtracting `usage` borrows from no guard bit of `guarded_limit`.
    [[gnu::target("avx2")]] static __m256d fits(__m256i usage, __m256i guarded_limit, __m256i guards) {
        const __m256i left = _mm256_and_si256(_mm256_sub_epi64(guarded_limit, usage), guards);
        return _mm256_castsi256_pd(_mm256_cmpeq_epi64(left, guards));
    }

    [[gnu::target("avx2")]] static LaneMasks compare(const KeyRow* block, const Probe& probe) {
        LaneMasks result{0, 0};
        for (unsigned lane = 0; lane < KeyRow::lanes; lane += 4) {
            __m256d better = _mm256_castsi256_pd(splat(~Word{0}));
            __m256d worse = better;
            for (std::size_t c = 0; c < probe.costs; ++c) {
                const __m256d stored = _mm256_castsi256_pd(load(block[c], lane));
                better = _mm256_and_pd(better, _mm256_cmp_pd(stored, _mm256_set1_pd(probe.cost_above(c)), _CMP_LE_OQ));
                worse = _mm256_and_pd(worse, _mm256_cmp_pd(stored, _mm256_set1_pd(probe.cost_below(c)), _CMP_GE_OQ));
            }
            for (std::size_t w = 0; w < probe.words; ++w) {
                const __m256i stored = load(block[probe.costs + w], lane);
                const __m256i guards = splat(probe.shape.guards[w]);
                const Word own = probe.key.words[w];
                better = _mm256_and_pd(better, fits(stored, splat(own + probe.slack(w)), guards));
                worse = _mm256_and_pd(worse, fits(splat(own), _mm256_add_epi64(stored, splat(probe.slack(w))), guards));
            }
            result.dominates_key |= static_cast<unsigned>(_mm256_movemask_pd(better)) << lane;
            result.dominated_by_key |= static_cast<unsigned>(_mm256_movemask_pd(worse)) << lane;
        }
        return result;
    }
    template <auto scan, class... Arguments>
    [[gnu::target("avx2"), gnu::flatten]] static Comparison run(Arguments... arguments) {
        return scan(arguments...);
    }
};

struct Avx512 {
    [[gnu::target("avx512f")]] static __m512i splat(Word word) {
        return _mm512_set1_epi64(static_cast<long long>(word));
    }

    [[gnu::target("avx512f")]] static __mmask8 fits(__mmask8 lanes, __m512i usage, __m512i guarded_limit,
                                                    __m512i guards) {
        return _mm512_mask_cmpeq_epi64_mask(lanes, _mm512_and_si512(_mm512_sub_epi64(guarded_limit, usage), guards),
                                            guards);
    }

    [[gnu::target("avx512f")]] static LaneMasks compare(const KeyRow* block, const Probe& probe) {
        __mmask8 better = all_lanes;
        __mmask8 worse = all_lanes;
        for (std::size_t c = 0; c < probe.costs; ++c) {
            const __m512d stored = _mm512_load_pd(block[c].bits.data());
            better = _mm512_mask_cmp_pd_mask(better, stored, _mm512_set1_pd(probe.cost_above(c)), _CMP_LE_OQ);
            worse = _mm512_mask_cmp_pd_mask(worse, stored, _mm512_set1_pd(probe.cost_below(c)), _CMP_GE_OQ);
        }
        for (std::size_t w = 0; w < probe.words; ++w) {
            const __m512i stored = _mm512_load_si512(block[probe.costs + w].bits.data());
            const __m512i guards = splat(probe.shape.guards[w]);
            const Word own = probe.key.words[w];
            better = fits(better, stored, splat(own + probe.slack(w)), guards);
            worse = fits(worse, splat(own), _mm512_add_epi64(stored, splat(probe.slack(w))), guards);
        }
        return {better, worse};
    }
    template <auto scan, class... Arguments>
    [[gnu::target("avx512f"), gnu::flatten]] static Comparison run(Arguments... arguments) {
        return scan(arguments...);
    }
};

#endif

/// Counts of zero stand for the shape's own.
template <class Set, std::size_t Costs, std::size_t Words>
Comparison scan(const KeyShape& shape, const KeyRow* block, std::size_t size, const DominanceKey& key,
                std::uint32_t* victims) {
    const Probe probe{shape, key, Costs == 0 ? shape.costs() : Costs, Words == 0 ? shape.words() : Words};
    int count = 0;
    for (std::size_t first = 0; first < size; first += KeyRow::lanes, block += probe.costs + probe.words) {
        const unsigned used = size - first >= KeyRow::lanes ? all_lanes : (1U << (size - first)) - 1;
        const LaneMasks result = Set::compare(block, probe);
        if ((result.dominates_key & used) != 0)
            return {static_cast<int>(first) + std::countr_zero(result.dominates_key & used), 0};
        for (unsigned bits = result.dominated_by_key & used; bits != 0; bits &= bits - 1) {
            victims[count++] = static_cast<std::uint32_t>(first + std::countr_zero(bits));
        }
    }
    return {-1, count};
}

template <class Set, std::size_t Costs, std::size_t Words>
constexpr auto kernel = &Set::template run<&scan<Set, Costs, Words>, const KeyShape&, const KeyRow*, std::size_t,
                                           const DominanceKey&, std::uint32_t*>;

template <class Set, std::size_t Costs>
auto kernel_with_costs(std::size_t words) {
    constexpr std::array unrolled{kernel<Set, Costs, 1>, kernel<Set, Costs, 2>, kernel<Set, Costs, 3>,
                                  kernel<Set, Costs, 4>};
    return words <= unrolled.size() ? unrolled[words - 1] : kernel<Set, 0, 0>;
}

template <class Set>
auto kernel_for(std::size_t costs, std::size_t words) {
    constexpr std::array unrolled{&kernel_with_costs<Set, 1>, &kernel_with_costs<Set, 2>, &kernel_with_costs<Set, 3>,
                                  &kernel_with_costs<Set, 4>};
    return costs <= unrolled.size() ? unrolled[costs - 1](words) : kernel<Set, 0, 0>;
}

}  // namespace

KeyShape::KeyShape(std::size_t costs, std::size_t words, const std::array<Word, DominanceKey::most_words>& word_guards,
                   [[maybe_unused]] InstructionSet set)
    : guards(word_guards), costs_(costs), words_(words), kernel_(kernel_for<Portable>(costs, words)) {
#if defined(__x86_64__)
    if (set == InstructionSet::avx512) kernel_ = kernel_for<Avx512>(costs, words);
    if (set == InstructionSet::avx2) kernel_ = kernel_for<Avx2>(costs, words);
#endif
}

}  // namespace crewpair
