#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "platform/time_sheet.hpp"
#include "teamwork/raw_bytes.hpp"

// How values go into letters. The bytes are only for ranks of the same build and byte order. A struct that is not plain
// needs a function `serialize`, which should bind all members by name, so that one that is added and not sent stops the
// build.
namespace crewpair {

template <class T>
concept PlainStruct = Plain<T> && std::is_class_v<T> && std::is_copy_assignable_v<T> && !requires(T value) {
    value.has_value();
};

template <class Archive, PlainStruct T>
void serialize(Archive& archive, T& value) {
    archive(cereal::binary_data(static_cast<void*>(&value), sizeof(T)));
}

template <Plain T>
void save(cereal::BinaryOutputArchive& archive, const std::vector<T>& values) {
    archive(values.size(), cereal::binary_data(static_cast<const void*>(values.data()), values.size() * sizeof(T)));
}

template <Plain T>
void load(cereal::BinaryInputArchive& archive, std::vector<T>& values) {
    std::size_t size = 0;
    archive(size);
    values.resize(size);
    archive(cereal::binary_data(static_cast<void*>(values.data()), size * sizeof(T)));
}

template <class... T>
[[nodiscard]] std::string encode(const T&... values) {
    const Booking booking(Activity::messages);
    std::ostringstream stream;
    cereal::BinaryOutputArchive archive(stream);
    archive(values...);
    return std::move(stream).str();
}

template <class... T>
void decode_into(std::string bytes, T&... values) {
    const Booking booking(Activity::messages);
    std::istringstream stream(std::move(bytes));
    cereal::BinaryInputArchive archive(stream);
    archive(values...);
}

template <class T>
[[nodiscard]] T decode(std::string bytes) {
    T value{};
    decode_into(std::move(bytes), value);
    return value;
}

}  // namespace crewpair
