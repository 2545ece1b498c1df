#pragma once

#include <string_view>

namespace crewpair {

// The build writes their definitions; see cmake/version.cmake.
extern const std::string_view version;
/// "unknown" if the source was no git checkout.
extern const std::string_view commit;

}  // namespace crewpair
