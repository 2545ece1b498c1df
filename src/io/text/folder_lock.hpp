#pragma once

#include <filesystem>

namespace crewpair {

/// Keeps other runs out of a folder. The system frees the lock however the process ends, so none is ever stale.
class FolderLock {
public:
    /// Creates the folder if need be, and removes the drafts that a killed run left in it. Throws InputError if it
    /// cannot be written or is in use.
    explicit FolderLock(const std::filesystem::path& folder);
    ~FolderLock();
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;

    /// False on a file system that has no locks.
    [[nodiscard]] bool held() const { return held_; }

private:
    int descriptor_ = -1;
    bool held_ = false;
};

}  // namespace crewpair
