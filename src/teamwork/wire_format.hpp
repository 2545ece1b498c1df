#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "platform/time_sheet.hpp"
#include "teamwork/raw_bytes.hpp"
#include "teamwork/wire.hpp"

// For the files that say how types are sent. Each of their functions `serialize` binds all members by name, so a member
// that is added and not sent stops the build.
namespace crewpair {

/// Sends a plain struct, or a vector of them, as its bytes.
template <class T>
struct Bytes {
    T& value;

    template <class Archive>
    void serialize(Archive& archive) {
        if constexpr (Plain<T>) {
            archive(cereal::binary_data(&value, sizeof(T)));
        } else {
            static_assert(Plain<typename T::value_type>);
            std::uint64_t size = value.size();
            archive(size);
            if constexpr (Archive::is_loading::value) value.resize(size);
            archive(cereal::binary_data(value.data(), size * sizeof(typename T::value_type)));
        }
    }
};

template <class T>
Bytes<T> bytes(T& value) {
    return {value};
}

/// For a class's visit_members().
template <class Archive>
auto as_bytes(Archive& archive) {
    return [&archive](auto&... members) { archive(bytes(members)...); };
}

template <class T>
std::string encode(const T& value) {
    const Booking booking(Activity::messages);
    std::ostringstream stream;
    cereal::BinaryOutputArchive archive(stream);
    if constexpr (Plain<T>) {
        archive(cereal::binary_data(&value, sizeof(T)));
    } else {
        archive(value);
    }
    return std::move(stream).str();
}

template <class T>
void decode_into(T& value, std::string bytes) {
    const Booking booking(Activity::messages);
    std::istringstream stream(std::move(bytes));
    cereal::BinaryInputArchive archive(stream);
    if constexpr (Plain<T>) {
        archive(Bytes<T>{value});
    } else {
        archive(value);
    }
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define CREWPAIR_MESSAGE(T)                \
    template std::string encode(const T&); \
    template void decode_into(T&, std::string)
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace crewpair
