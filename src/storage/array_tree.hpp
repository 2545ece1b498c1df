#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/tagged.hpp"

namespace crewpair {

/// One-dimensional arrays by their paths, as an HDF5 file holds them.
class ArrayTree {
public:
    struct Array {
        enum class Type : std::uint8_t { byte, int32, uint64, float32, float64, text };
        Type type = Type::byte;
        /// Texts are padded to one length.
        std::size_t item_size = 1;
        std::string data;

        bool operator==(const Array&) const = default;
    };

    /// T is std::uint8_t, std::int32_t, std::uint64_t, float, double or std::string; or a Tagged one of them.
    template <class T>
    void put(const std::string& path, const std::vector<T>& values) {
        Array array{type_of<T>(), sizeof(T), {}};
        if constexpr (std::is_same_v<T, std::string>) {
            array.item_size = 1;
            for (const std::string& text : values) array.item_size = std::max(array.item_size, text.size());
            for (const std::string& text : values) array.data.append(text).append(array.item_size - text.size(), '\0');
        } else if (!values.empty()) {
            array.data.assign(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
        }
        arrays_[path] = std::move(array);
    }
    template <class T>
    void put_one(const std::string& path, const T& value) {
        put(path, std::vector<T>{value});
    }
    /// One member of each row, as an array of T.
    template <class T, class Row, class Member>
    void put_column(const std::string& path, const std::vector<Row>& rows, Member Row::*member) {
        std::vector<T> values;
        values.reserve(rows.size());
        for (const Row& row : rows) values.push_back(static_cast<T>(row.*member));
        put(path, values);
    }
    void erase(const std::string& path) { arrays_.erase(path); }

    [[nodiscard]] bool has(const std::string& path) const { return arrays_.contains(path); }
    /// The paths of the arrays under a group, without the group's own.
    [[nodiscard]] std::vector<std::string> list(const std::string& group) const;
    /// The path of an array under the group that the two do not have alike.
    [[nodiscard]] std::optional<std::string> first_difference(const ArrayTree& other, const std::string& group) const;
    /// Of all paths and values, as "crc64:0123456789abcdef".
    [[nodiscard]] std::string checksum() const;

protected:
    template <class T>
    [[nodiscard]] static constexpr Array::Type type_of() {
        if constexpr (is_tagged<T>) {
            return type_of<typename T::Number>();
        } else {
            constexpr std::array is_type{std::is_same_v<T, std::uint8_t>,  std::is_same_v<T, std::int32_t>,
                                         std::is_same_v<T, std::uint64_t>, std::is_same_v<T, float>,
                                         std::is_same_v<T, double>,        std::is_same_v<T, std::string>};
            static_assert(std::ranges::count(is_type, true) == 1, "no array holds this type");
            return static_cast<Array::Type>(std::ranges::find(is_type, true) - is_type.begin());
        }
    }

    std::map<std::string, Array> arrays_;
};

}  // namespace crewpair
