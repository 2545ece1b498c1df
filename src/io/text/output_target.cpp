#include "io/text/output_target.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace crewpair {
namespace {

namespace fs = std::filesystem;

/// Whether the link is one of /proc/self/fd, where /dev/stdout leads.
bool names_own_descriptor(const fs::path& link) {
    std::error_code no_proc;
    return fs::equivalent(fs::absolute(link).parent_path(), "/proc/self/fd", no_proc);
}

int open_stream(const fs::path& file) {
    if (!names_own_descriptor(file)) return open(file.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC);
    // Opened anew, a file would lose the place that the shell has given it, and a socket would refuse.
    std::fflush(nullptr);
    return fcntl(std::stoi(file.filename()), F_DUPFD_CLOEXEC, 0);
}

}  // namespace

OutputTarget::OutputTarget(fs::path name) : name_(std::move(name)), file_(name_) {
    struct stat status {};
    const bool exists = stat(name_.c_str(), &status) == 0;
    // The system has then refused a loop of links, or a link that this user may not follow.
    if (!exists && errno != ENOENT) fail();
    is_stream_ = exists && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
    while (fs::is_symlink(file_)) {
        if (names_own_descriptor(file_)) {
            is_stream_ = true;
            return;
        }
        file_ = file_.parent_path() / fs::read_symlink(file_);
    }
    // The link to another process's pipe names no file.
    if (is_stream_) file_ = name_;
}

void OutputTarget::write_to_stream(std::string_view content) const {
    const int descriptor = open_stream(file_);
    if (descriptor < 0) fail();
    const std::unique_ptr<const int, void (*)(const int*)> closer(&descriptor, [](const int* own) { close(*own); });
    while (!content.empty()) {
        const ssize_t written = write(descriptor, content.data(), content.size());
        if (written < 0 && errno != EINTR) fail();
        if (written > 0) content.remove_prefix(written);
    }
}

void OutputTarget::fail() const {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), name_.string() + ": cannot be written");
}

}  // namespace crewpair
