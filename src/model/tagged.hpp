#pragma once

#include <fmt/format.h>

#include <concepts>
#include <functional>
#include <limits>
#include <vector>

namespace crewpair {

/// An integer of one kind. It mixes freely with plain numbers, and never with another kind: that needs a cast.
template <class Tag, class Int>
class Tagged {
public:
    using Number = Int;

    Tagged() = default;
    constexpr Tagged(Int number) : number_(number) {}   // NOLINT(google-explicit-constructor)
    constexpr operator Int() const { return number_; }  // NOLINT(google-explicit-constructor)
    template <class OtherTag, class OtherInt>
    Tagged(Tagged<OtherTag, OtherInt>) = delete;

    constexpr Tagged& operator+=(Tagged other) { return *this = Tagged(number_ + other.number_); }
    constexpr Tagged& operator-=(Tagged other) { return *this = Tagged(number_ - other.number_); }
    constexpr Tagged& operator++() { return *this += 1; }
    constexpr Tagged& operator--() { return *this -= 1; }
    constexpr Tagged operator++(int) { return number_++; }
    constexpr Tagged operator--(int) { return number_--; }

private:
    Int number_;
};

template <class Type>
inline constexpr bool is_tagged = false;
template <class Tag, class Int>
inline constexpr bool is_tagged<Tagged<Tag, Int>> = true;
template <class One, class Other>
concept OfOtherKinds = is_tagged<One> && is_tagged<Other> && !std::same_as<One, Other>;

template <class One, class Other>
requires OfOtherKinds<One, Other>
bool operator==(One, Other) = delete;
template <class One, class Other>
requires OfOtherKinds<One, Other>
bool operator<=>(One, Other) = delete;
template <class One, class Other>
requires OfOtherKinds<One, Other>
void operator+(One, Other) = delete;
template <class One, class Other>
requires OfOtherKinds<One, Other>
void operator-(One, Other) = delete;

/// A vector that refuses an index of another kind than `Id`.
template <class Id, class Value>
class IdVector : public std::vector<Value> {
public:
    using std::vector<Value>::vector;
    using std::vector<Value>::operator[];
    IdVector() = default;
    IdVector(std::vector<Value> values)
        : std::vector<Value>(std::move(values)) {}  // NOLINT(google-explicit-constructor)

    template <class Other>
    requires OfOtherKinds<Id, Other>
    void operator[](Other) const = delete;
};

}  // namespace crewpair

template <class Tag, class Int>
struct std::hash<crewpair::Tagged<Tag, Int>> : std::hash<Int> {};

template <class Tag, class Int>
struct std::numeric_limits<crewpair::Tagged<Tag, Int>> : std::numeric_limits<Int> {
    static constexpr crewpair::Tagged<Tag, Int> min() { return std::numeric_limits<Int>::min(); }
    static constexpr crewpair::Tagged<Tag, Int> lowest() { return min(); }
    static constexpr crewpair::Tagged<Tag, Int> max() { return std::numeric_limits<Int>::max(); }
};

template <class Tag, class Int>
struct fmt::formatter<crewpair::Tagged<Tag, Int>> : fmt::formatter<Int> {};
