#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

// Plain values in letters. The bytes are only for ranks of the same build and byte order.
namespace crewpair {

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

/// A carrier appends so many bytes at most, and a letter that has room for them is not copied for it.
inline constexpr std::size_t room_for_address = 32;

template <Plain T>
[[nodiscard]] std::string bytes_of(std::span<T> values, std::size_t room_for_more = 0) {
    std::string bytes;
    bytes.reserve(values.size_bytes() + room_for_more + room_for_address);
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
    return bytes;
}

template <Plain T>
[[nodiscard]] T value_at(std::string_view bytes, std::size_t index) {
    T value;
    std::memcpy(&value, bytes.data() + index * sizeof(T), sizeof(T));
    return value;
}

template <Plain T>
void append_values(std::string_view bytes, std::vector<T>& values) {
    const std::size_t before = values.size();
    values.resize(before + bytes.size() / sizeof(T));
    if (!bytes.empty()) std::memcpy(values.data() + before, bytes.data(), bytes.size());
}

/// Replaces each value by `op` of it and its counterpart in the bytes.
template <Plain T, class Op>
void fold_into(std::span<T> values, std::string_view bytes, const Op& op) {
#pragma omp simd
    for (std::size_t at = 0; at < values.size(); ++at) values[at] = op(values[at], value_at<T>(bytes, at));
}

template <Plain T>
void push_value(std::string& bytes, const T& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
}

template <Plain T>
[[nodiscard]] T pop_value(std::string& bytes) {
    const auto value = value_at<T>(std::string_view(bytes).substr(bytes.size() - sizeof(T)), 0);
    bytes.erase(bytes.size() - sizeof(T));
    return value;
}

/// Without the blocks of neutral values at either end.
template <Plain T>
[[nodiscard]] std::string trimmed_bytes(std::span<T> values, T neutral, std::size_t room_for_more = 0) {
    constexpr std::size_t block = 64;
    std::array<T, block> neutrals;
    neutrals.fill(neutral);
    const auto is_neutral = [&](std::size_t at) {
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): an equal value with other bits is merely sent too.
        return std::memcmp(&values[at], neutrals.data(), sizeof(neutrals)) == 0;
    };
    std::size_t first = 0;
    std::size_t end = values.size();
    while (first + block <= end && is_neutral(first)) first += block;
    while (first + block <= end && is_neutral(end - block)) end -= block;
    std::string bytes = bytes_of(values.subspan(first, end - first), sizeof(first) + room_for_more);
    push_value(bytes, first);
    return bytes;
}

template <Plain T, class Op>
void fold_trimmed(std::span<T> values, std::string bytes, const Op& op) {
    const auto first = pop_value<std::size_t>(bytes);
    fold_into(values.subspan(first, bytes.size() / sizeof(T)), bytes, op);
}

/// A part is copied, and what is before it is not. So the largest comes first, and is no part.
inline void push_part(std::string& bytes, std::string_view part) {
    push_value(bytes.append(part), part.size());
}

[[nodiscard]] inline std::string pop_part(std::string& bytes) {
    const auto length = pop_value<std::size_t>(bytes);
    std::string part = bytes.substr(bytes.size() - length);
    bytes.erase(bytes.size() - length);
    return part;
}

}  // namespace crewpair
