#include "storage/hdf5_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "io/text/text_file.hpp"
#include "storage/hdf5_image.hpp"

namespace crewpair {
namespace {

using Type = Hdf5File::Array::Type;

template <class T>
constexpr Type type_of() {
    if (std::is_same_v<T, std::uint8_t>) return Type::byte;
    if (std::is_same_v<T, std::int32_t>) return Type::int32;
    if (std::is_same_v<T, std::uint64_t>) return Type::uint64;
    if (std::is_same_v<T, float>) return Type::float32;
    return std::is_same_v<T, double> ? Type::float64 : Type::text;
}

}  // namespace

Hdf5File Hdf5File::read(const std::filesystem::path& file, const FileFormat& expected) {
    const std::string image = read_bytes(file);
    Hdf5File content(expected);
    content.file_ = file;
    try {
        const Hdf5Image opened(image);
        content.format_ = opened.format();
        if (content.format_.name != expected.name) {
            throw InputError(file, fmt::format("is a {}, not a {}", content.format_.name, expected.name));
        }
        if (content.format_.version > expected.version) {
            throw InputError(file, fmt::format("has the newer format version {}; this crewpair reads up to version {}",
                                               content.format_.version, expected.version));
        }
        content.arrays_ = opened.arrays();
    } catch (const Hdf5Error& error) {
        throw DamagedFile(file, error.what());
    }
    return content;
}

std::string Hdf5File::bytes() const {
    return make_hdf5_image(format_, arrays_);
}

template <class T>
void Hdf5File::put(const std::string& path, const std::vector<T>& values) {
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
std::vector<T> Hdf5File::get(const std::string& path) const {
    const auto found = arrays_.find(path);
    require(found != arrays_.end() && found->second.type == type_of<T>(), path);
    const Array& array = found->second;
    std::vector<T> values(array.data.size() / array.item_size);
    if constexpr (std::is_same_v<T, std::string>) {
        for (std::size_t i = 0; i < values.size(); ++i) {
            const char* text = array.data.data() + i * array.item_size;
            values[i].assign(text, strnlen(text, array.item_size));
        }
    } else if (!values.empty()) {
        std::memcpy(values.data(), array.data.data(), array.data.size());
    }
    return values;
}

std::vector<std::string> Hdf5File::list(const std::string& group) const {
    std::vector<std::string> paths;
    for (const auto& [path, array] : arrays_) {
        if (path.starts_with(group + "/")) paths.push_back(path.substr(group.size() + 1));
    }
    return paths;
}

std::optional<std::string> Hdf5File::first_difference(const Hdf5File& other, const std::string& group) const {
    for (const auto& [one, two] : {std::pair{this, &other}, std::pair{&other, this}}) {
        for (const auto& [path, array] : one->arrays_) {
            const auto twin = two->arrays_.find(path);
            if (path.starts_with(group + "/") && (twin == two->arrays_.end() || twin->second != array)) return path;
        }
    }
    return std::nullopt;
}

void Hdf5File::require(bool condition, const std::string& path) const {
    if (!condition) throw DamagedFile(file_, fmt::format("'{}' is missing or does not fit the rest", path));
}

template void Hdf5File::put(const std::string&, const std::vector<std::uint8_t>&);
template void Hdf5File::put(const std::string&, const std::vector<std::int32_t>&);
template void Hdf5File::put(const std::string&, const std::vector<std::uint64_t>&);
template void Hdf5File::put(const std::string&, const std::vector<float>&);
template void Hdf5File::put(const std::string&, const std::vector<double>&);
template void Hdf5File::put(const std::string&, const std::vector<std::string>&);
template std::vector<std::uint8_t> Hdf5File::get(const std::string&) const;
template std::vector<std::int32_t> Hdf5File::get(const std::string&) const;
template std::vector<std::uint64_t> Hdf5File::get(const std::string&) const;
template std::vector<float> Hdf5File::get(const std::string&) const;
template std::vector<double> Hdf5File::get(const std::string&) const;
template std::vector<std::string> Hdf5File::get(const std::string&) const;

}  // namespace crewpair
