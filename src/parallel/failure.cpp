#include "parallel/failure.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <mutex>
#include <new>
#include <string_view>
#include <utility>

#include "parallel/exit_code.hpp"

namespace crewpair {
namespace {

constexpr const char* memory_advice =
    "Allow it more (ulimit -v, or the job's --mem), run fewer ranks or --threads on a node, or take less at once with "
    "--fleet, --from and --to. A solve needs less with a small --task-days, and goes on with --resume";

const World* failing_world = nullptr;

/// It allocates nothing.
[[noreturn]] void end_job(const char* cause, const char* advice = "") {
    // It stays locked, so that only the first of several threads speaks.
    static std::recursive_mutex first_failure;
    first_failure.lock();
    // Without memory, MPI_Abort may itself exit or crash. The launcher then ends the other ranks.
    if (static bool has_spoken = false; std::exchange(has_spoken, true)) std::_Exit(exit_code::failure);
    const int rank = failing_world != nullptr ? failing_world->rank() : 0;
    std::fprintf(stderr, "crewpair: rank %d failed: %s%s\n", rank, cause, advice);
    std::fflush(stdout);
    for (const int crash : {SIGSEGV, SIGABRT})
        std::signal(crash, [](int /*number*/) { std::_Exit(exit_code::failure); });
    if (failing_world != nullptr) failing_world->abort(exit_code::failure);
    std::_Exit(exit_code::failure);
}

[[noreturn]] void end_job_out_of_memory() {
    end_job("it ran out of memory. ", memory_advice);
}

/// OpenMP exits with 1 when it cannot start a thread, and that code would stand for violations.
void end_job_if_exit_is_early() {
    if (failing_world != nullptr) end_job("a library has ended it, most likely for lack of memory. ", memory_advice);
}

/// Boost's error is no std::system_error, so the text has to tell. That of a file has the file's name in front.
bool is_failure_to_start_thread(const std::exception& error) {
    constexpr std::string_view boost_prefix = "thread: ";
    std::string_view text = error.what();
    if (text.starts_with(boost_prefix)) text.remove_prefix(boost_prefix.size());
    return text.starts_with(std::strerror(EAGAIN));
}

}  // namespace

FailureHandler::FailureHandler(const World& world) {
    failing_world = &world;
    std::set_new_handler(end_job_out_of_memory);
    std::set_terminate(end_job_on_exception);
    std::atexit(end_job_if_exit_is_early);
}

FailureHandler::~FailureHandler() {
    failing_world = nullptr;
}

void end_job_on_exception() {
    try {
        if (const std::exception_ptr failure = std::current_exception()) std::rethrow_exception(failure);
    } catch (const std::bad_alloc&) {
        end_job_out_of_memory();
    } catch (const std::exception& error) {
        if (is_failure_to_start_thread(error))
            end_job("it ran out of memory or of threads (ulimit -u). ", memory_advice);
        end_job(error.what());
    } catch (...) {
        end_job("a library has thrown an unknown error");
    }
    end_job("an internal error has ended it");
}

}  // namespace crewpair
