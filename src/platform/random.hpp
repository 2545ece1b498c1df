#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace crewpair {

/// The SplitMix64 finaliser: spreads the bits of `value` over the whole word.
[[nodiscard]] constexpr std::uint64_t scramble(std::uint64_t value) {
    value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    value = (value ^ (value >> 27U)) * 0x94d049bb133111ebULL;
    return value ^ (value >> 31U);
}

/// Seeded random numbers. The standard distributions differ between libraries, and a seed must mean the same plan
/// everywhere.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}

    std::uint64_t next() { return scramble(state_ += 0x9e3779b97f4a7c15ULL); }
    /// Uniform in [0, 1).
    double unit() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
    /// Uniform in [least, most].
    int between(int least, int most) { return least + static_cast<int>(unit() * (most - least + 1)); }
    bool chance(double probability) { return unit() < probability; }

    /// The position of an item, drawn in proportion to its weight. There must be one.
    template <class T, class Weight>
    std::size_t weighted(const std::vector<T>& items, const Weight& weight) {
        double left = 0;
        for (const T& item : items) left += weight(item);
        left *= unit();
        std::size_t position = 0;
        while (position + 1 < items.size() && (left -= weight(items[position])) >= 0) ++position;
        return position;
    }

    template <class T>
    void shuffle(std::vector<T>& items) {
        for (int last = static_cast<int>(items.size()) - 1; last > 0; --last) {
            std::swap(items[last], items[between(0, last)]);
        }
    }

private:
    std::uint64_t state_;
};

}  // namespace crewpair
