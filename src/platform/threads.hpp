#pragma once

#include <cstddef>
#include <functional>

namespace crewpair {

/// In one process.
inline constexpr int most_threads = 1024;

/// Runs the tasks from zero to `count` on so many threads of this process. An exception of any task is thrown here,
/// once all have ended.
void in_parallel(int threads, std::size_t count, const std::function<void(std::size_t)>& task);

}  // namespace crewpair
