#pragma once

#include <memory>

#include "ml/network/backend.hpp"

namespace crewpair {

/// Matrix products by oneDNN on `threads` threads; zero means one for each core that the process may use.
[[nodiscard]] std::unique_ptr<Backend> make_cpu_backend(int threads = 1);

}  // namespace crewpair
