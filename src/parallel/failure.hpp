#pragma once

#include "parallel/world.hpp"

namespace crewpair {

/// While it lives, an allocation that fails, an exception that nothing catches or a library's call of exit, on any
/// thread, ends the job with a message. The stack is not unwound, as that would wait for other threads.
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
