#include "io/text/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "io/text/atomic_file.hpp"
#include "io/text/input_error.hpp"

namespace crewpair {

FolderLock::FolderLock(const std::filesystem::path& folder) {
    prepare_output_folder(folder);
    // NFS gives an exclusive lock only on a file that is open for writing.
    descriptor_ = open((folder / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0)
        throw InputError(folder / ".lock", "cannot be written: " + std::generic_category().message(errno));
    held_ = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
    if (!held_ && errno == EWOULDBLOCK) {
        close(descriptor_);
        throw InputError(folder, "is in use by another run; wait for its end, or give another --out folder");
    }
    if (held_) remove_drafts(folder);
}

FolderLock::~FolderLock() {
    close(descriptor_);
}

}  // namespace crewpair
