#pragma once

#include <string>

namespace crewpair {

/// Defined for the types that some messages.cpp names with CREWPAIR_MESSAGE; see wire_format.hpp. The bytes are only for
/// ranks of the same build and byte order.
template <class T>
[[nodiscard]] std::string encode(const T& value);
template <class T>
void decode_into(T& value, std::string bytes);

template <class T>
[[nodiscard]] T decode(std::string bytes) {
    T value{};
    decode_into(value, std::move(bytes));
    return value;
}

}  // namespace crewpair
