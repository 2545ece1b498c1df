#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace crewpair {

[[nodiscard]] inline bool is_gzip(std::string_view bytes) {
    return bytes.starts_with("\x1f\x8b");
}

/// The most memory that the content of a gzip file of this size may take.
[[nodiscard]] std::size_t gzip_allowance(std::size_t packed_bytes);
[[noreturn]] void refuse_packing(const std::filesystem::path& file);

/// The content of a gzip file with these bytes. It is measured before any of it is kept. Throws InputError.
[[nodiscard]] std::string unpack_gzip(const std::filesystem::path& file, std::string_view packed);

}  // namespace crewpair
