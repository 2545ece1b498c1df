#include "io/text/read_log.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>

namespace crewpair {
namespace {

thread_local ReadLog* current_log = nullptr;

}  // namespace

ReadLog::ReadLog() : outer_(std::exchange(current_log, this)) {}

ReadLog::~ReadLog() {
    current_log = outer_;
}

void ReadLog::note(const std::filesystem::path& file, std::string_view bytes) {
    if (current_log == nullptr) return;
    const std::pair entry{
        file.string(),
        fmt::format("crc32:{:08x}", crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()))};
    for (ReadLog* log = current_log; log != nullptr; log = log->outer_) {
        if (std::ranges::count(log->checksums_, entry) == 0) log->checksums_.push_back(entry);
    }
}

}  // namespace crewpair
