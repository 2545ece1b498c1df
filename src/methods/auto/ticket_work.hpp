#pragma once

#include <string>

#include "method_parts/workforce.hpp"
#include "teamwork/job.hpp"

namespace crewpair {

/// A member's part in a ticket. The workforce is the job's team.
[[nodiscard]] std::string work_on_ticket(Job& job, Workforce& workforce);

}  // namespace crewpair
