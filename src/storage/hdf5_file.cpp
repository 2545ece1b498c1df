#include "storage/hdf5_file.hpp"

#include <fmt/format.h>

#include <cstring>

#include "io/text/text_file.hpp"
#include "model/units.hpp"
#include "storage/hdf5_image.hpp"

namespace crewpair {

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

void Hdf5File::require(bool condition, const std::string& path) const {
    if (!condition) throw DamagedFile(file_, fmt::format("'{}' is missing or does not fit the rest", path));
}

template std::vector<std::uint8_t> Hdf5File::get(const std::string&) const;
template std::vector<std::int32_t> Hdf5File::get(const std::string&) const;
template std::vector<std::uint64_t> Hdf5File::get(const std::string&) const;
template std::vector<AirportId> Hdf5File::get(const std::string&) const;
template std::vector<BaseId> Hdf5File::get(const std::string&) const;
template std::vector<LegId> Hdf5File::get(const std::string&) const;
template std::vector<Minutes> Hdf5File::get(const std::string&) const;
template std::vector<float> Hdf5File::get(const std::string&) const;
template std::vector<double> Hdf5File::get(const std::string&) const;
template std::vector<std::string> Hdf5File::get(const std::string&) const;

}  // namespace crewpair
