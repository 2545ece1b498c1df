#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace crewpair {

/// Notes every input file that this thread reads while it lives, also under a log within it.
class ReadLog {
public:
    ReadLog();
    ~ReadLog();
    ReadLog(const ReadLog&) = delete;
    ReadLog& operator=(const ReadLog&) = delete;

    /// Each file with the CRC-32 of its bytes, as "crc32:0123abcd".
    [[nodiscard]] const std::vector<std::pair<std::string, std::string>>& checksums() const { return checksums_; }
    static void note(const std::filesystem::path& file, std::string_view bytes);

private:
    std::vector<std::pair<std::string, std::string>> checksums_;
    ReadLog* outer_;
};

}  // namespace crewpair
