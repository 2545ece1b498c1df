#pragma once

#include "parallel/world.hpp"

namespace crewpair {

/// While it lives, an allocation that fails or an exception that nothing catches, on any thread, ends the job with a
/// message. The stack is not unwound for an allocation, as that would wait for other threads and need memory itself.
class FailureHandler {
public:
    explicit FailureHandler(const World& world);
    ~FailureHandler();
    FailureHandler(const FailureHandler&) = delete;
    FailureHandler& operator=(const FailureHandler&) = delete;
};

/// The same for the exception that is being handled. Other ranks may be in the middle of an exchange, so they cannot be
/// asked to leave.
[[noreturn]] void end_job_on_exception();

}  // namespace crewpair
