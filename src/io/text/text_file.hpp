#pragma once

#include <filesystem>
#include <string>

#include "io/text/gzip.hpp"
#include "io/text/reading.hpp"

// The functions throw InputError.
namespace crewpair {

[[nodiscard]] std::string read_bytes(const std::filesystem::path& file, const Reading& reading = {});

/// A file's content as UTF-8 with "\n" line ends. It may be packed with gzip. UTF-8, UTF-16 and UTF-32 are told by
/// their bytes; anything else is in the encoding that the user names, or else, with a warning, in Windows-1252.
[[nodiscard]] std::string read_text(const std::filesystem::path& file, const Reading& reading = {});
/// The same for bytes that have been read.
[[nodiscard]] std::string text_from(const std::filesystem::path& file, std::string bytes, const Reading& reading,
                                    PackingLimit limit);

}  // namespace crewpair
