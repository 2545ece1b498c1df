#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

namespace crewpair {

/// What two trips that wait at one airport are compared by. The numbers are packed into words, each with a guard bit
/// above it, so that one subtraction compares a whole word.
class ResourceKey {
public:
    static constexpr std::size_t most_words = 40;
    static constexpr int most = (1 << 20) - 1;
    using Kind = std::array<int, 8>;

    void clear() {
        words_used_ = kinds_ = 0;
        bits_used_ = bits_per_word;
        kind_ = {};
    }
    /// A number from 0 to `largest`, of which less is better. Throws std::out_of_range if there is no room.
    void add(int resource, int largest = most) {
        const unsigned bits = std::bit_width(static_cast<unsigned>(largest)) + 1;
        if (bits_used_ + bits > bits_per_word) {
            words_.at(words_used_) = guards_.at(words_used_) = 0;
            ++words_used_;
            bits_used_ = 0;
        }
        words_[words_used_ - 1] |= static_cast<std::uint64_t>(resource) << bits_used_;
        bits_used_ += bits;
        guards_[words_used_ - 1] |= std::uint64_t{1} << (bits_used_ - 1);
    }
    /// For what is neither better nor worse, and only equals itself.
    void add_kind(int kind) { kind_.at(kinds_++) = kind; }

    [[nodiscard]] std::span<const std::uint64_t> words() const { return {words_.data(), words_used_}; }
    [[nodiscard]] std::span<const std::uint64_t> guards() const { return {guards_.data(), words_used_}; }
    [[nodiscard]] const Kind& kind() const { return kind_; }

private:
    static constexpr unsigned bits_per_word = 64;

    std::array<std::uint64_t, most_words> words_{};
    std::array<std::uint64_t, most_words> guards_{};
    std::size_t words_used_ = 0;
    unsigned bits_used_ = bits_per_word;
    Kind kind_{};
    std::size_t kinds_ = 0;
};

}  // namespace crewpair
