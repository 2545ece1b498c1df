#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "parallel/ticker.hpp"
#include "platform/launch.hpp"

// How the ranks of a script learn rank 0's exit code without MPI, which a rank can start only once. Rank 0 keeps a
// note in the launcher's folder on its node, and never waits: a script may call a command on rank 0 alone.
namespace crewpair {

/// Rank 0's side. The note is locked while the command runs, grows at each tick, and ends with the exit code.
class ExitNote {
public:
    ExitNote(const Launch& launch, const std::vector<std::string>& words);
    ~ExitNote();
    ExitNote(const ExitNote&) = delete;
    ExitNote& operator=(const ExitNote&) = delete;

    void close_with(int code);

private:
    void append(char mark) const;

    /// Negative if there is no note.
    int descriptor_ = -1;
    std::optional<Ticker> ticker_;
};

/// Waits for the end of rank 0's call with the same words. Empty if no such call is seen to begin.
[[nodiscard]] std::optional<int> await_exit_code_of_rank_0(const Launch& launch, const std::vector<std::string>& words);

}  // namespace crewpair
