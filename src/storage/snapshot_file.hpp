#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "run_state/warm_start.hpp"

namespace crewpair {

/// A run, between two of its steps. docs/snapshots.md gives the layout of its file.
struct Snapshot {
    Checkpoint checkpoint;
    /// Of the command line, by name.
    std::map<std::string, std::string> options;
    /// Of all processes that have worked on the run.
    double seconds = 0;
    /// The texts of progress.csv and windows.csv.
    std::string progress;
    std::string windows;
    /// Whether it comes from a release that may have been wrong about this instance, and so has lost its bound.
    bool is_reopened = false;
};

/// The bytes of the file.
[[nodiscard]] std::string format_snapshot(const Instance& instance, const Snapshot& snapshot);

/// Throws DamagedFile; or InputError if the file is of a newer format, or of another instance or other rules.
[[nodiscard]] Snapshot read_snapshot(const std::filesystem::path& file, const Instance& instance);

/// From the snapshot of a run on any inputs. Throws InputError.
[[nodiscard]] Precedent read_precedent(const std::filesystem::path& file);

}  // namespace crewpair
