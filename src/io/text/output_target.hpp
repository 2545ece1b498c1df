#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace crewpair {

/// What the name of an output leads to. The functions throw std::system_error.
class OutputTarget {
public:
    explicit OutputTarget(std::filesystem::path name);

    /// At the end of all symbolic links. It need not exist.
    [[nodiscard]] const std::filesystem::path& file() const { return file_; }
    /// Whether it can only be written to, and not replaced: a FIFO, a device, or what a process has open.
    [[nodiscard]] bool is_stream() const { return is_stream_; }

    /// Waits for a reader, if it is a FIFO.
    void write_to_stream(std::string_view content) const;
    /// With `errno` as the cause.
    [[noreturn]] void fail() const;

private:
    std::filesystem::path name_;
    std::filesystem::path file_;
    bool is_stream_ = false;
};

/// Where to say that a file is written: standard output, unless the note could end up in the file.
[[nodiscard]] inline std::FILE* stream_for_note_on(const std::filesystem::path& file) {
    return OutputTarget(file).is_stream() ? stderr : stdout;
}

}  // namespace crewpair
