#include "io/text/standard_streams.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace crewpair {
namespace {

std::string cause_named(int number) {
    return std::generic_category().message(number);
}

/// A stream remembers that a write failed, but not why.
std::string cause_of_earlier_loss() {
    pollfd output{STDOUT_FILENO, POLLOUT, 0};
    if (poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0) return cause_named(EPIPE);
    if (write(STDOUT_FILENO, "", 0) < 0) return cause_named(errno);
    return "a part of it is lost; is its disk full, or its quota used up?";
}

}  // namespace

void plug_closed_standard_streams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        // It gets the lowest free number, and is open in the wrong direction.
        if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
}

void discard_standard_output() {
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere < 0) return;
    dup2(nowhere, STDOUT_FILENO);
    close(nowhere);
}

std::optional<std::string> loss_of_standard_output() {
    if (std::fflush(stdout) != 0) return cause_named(errno);
    if (std::ferror(stdout) != 0) return cause_of_earlier_loss();
    // A network file system may report a full disk only when the file is closed.
    const int copy = dup(STDOUT_FILENO);
    if (copy >= 0 && close(copy) != 0) return cause_named(errno);
    return std::nullopt;
}

}  // namespace crewpair
