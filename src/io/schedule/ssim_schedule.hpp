#pragma once

#include <filesystem>
#include <string_view>

#include "io/schedule/instance_builder.hpp"

namespace crewpair {

/// Gives the builder a flight for each day of each leg record. The legs of a flight, and its onward flight, share a
/// made-up tail. Throws InputError.
void read_ssim(const std::filesystem::path& file, std::string_view content, const Reading& reading,
               InstanceBuilder& builder);

}  // namespace crewpair
