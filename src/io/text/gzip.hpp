#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace crewpair {

[[nodiscard]] inline bool is_gzip(std::string_view bytes) {
    return bytes.starts_with("\x1f\x8b");
}

/// How much memory the content of a gzip file may take.
struct PackingLimit {
    /// So much does no harm, however tightly it is packed.
    std::size_t harmless_bytes;
    std::size_t tightest_packing;

    [[nodiscard]] std::size_t allowance(std::size_t packed_bytes) const {
        return std::max(harmless_bytes, tightest_packing * packed_bytes);
    }
};

/// Tables pack to about a tenth, and SSIM to a fortieth.
inline constexpr PackingLimit table_packing{std::size_t{128} << 20U, 64};
/// Plans, rules and JSON are smaller, and what is made of them takes up to twenty times their size.
inline constexpr PackingLimit document_packing{std::size_t{16} << 20U, 20};

[[noreturn]] void refuse_packing(const std::filesystem::path& file);

/// The content of a gzip file with these bytes. It is measured before any of it is kept. Throws InputError.
[[nodiscard]] std::string unpack_gzip(const std::filesystem::path& file, std::string_view packed, PackingLimit limit);

}  // namespace crewpair
