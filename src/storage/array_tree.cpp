#include "storage/array_tree.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>

namespace crewpair {

std::vector<std::string> ArrayTree::list(const std::string& group) const {
    std::vector<std::string> paths;
    for (const auto& [path, array] : arrays_) {
        if (path.starts_with(group + "/")) paths.push_back(path.substr(group.size() + 1));
    }
    return paths;
}

std::optional<std::string> ArrayTree::first_difference(const ArrayTree& other, const std::string& group) const {
    for (const auto& [one, two] : {std::pair{this, &other}, std::pair{&other, this}}) {
        for (const auto& [path, array] : one->arrays_) {
            const auto twin = two->arrays_.find(path);
            if (path.starts_with(group + "/") && (twin == two->arrays_.end() || twin->second != array)) return path;
        }
    }
    return std::nullopt;
}

std::string ArrayTree::checksum() const {
    // CRC-64/XZ.
    constexpr std::uint64_t polynomial = 0x42f0e1eba9ea3693;
    constexpr std::uint64_t ones = ~std::uint64_t{0};
    boost::crc_optimal<std::numeric_limits<std::uint64_t>::digits, polynomial, ones, ones, true, true> crc;
    for (const auto& [path, array] : arrays_) {
        const std::string heading = fmt::format("{}\n{}\n{}\n", path, array.item_size, array.data.size());
        crc.process_bytes(heading.data(), heading.size());
        crc.process_bytes(array.data.data(), array.data.size());
    }
    return fmt::format("crc64:{:016x}", crc.checksum());
}

}  // namespace crewpair
