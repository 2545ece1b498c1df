#pragma once

#include <mpi.h>
#ifdef CREWPAIR_SIMULATED
#include <simgrid/engine.h>
#endif

#include <climits>
#include <optional>
#include <stdexcept>
#include <string>

#include "platform/interrupt.hpp"

// For the two files that call MPI. They are compiled a second time for SimGrid's simulated cluster.
namespace crewpair {

#ifdef CREWPAIR_SIMULATED
inline constexpr bool simulated = true;

inline const double start_of_simulation = Stopwatch::machine_seconds();

/// The ranks take turns on one core, and change only within calls to MPI. So after each, the clock is set anew.
inline void follow_simulated_clock() {
    // MPI_Wtime would end the turn.
    const double now = simgrid_get_clock();
    Stopwatch::clock_offset = start_of_simulation + now - Stopwatch::machine_seconds();
}

inline void let_simulated_time_pass(double seconds) {
    if (seconds == 0) return;
    smpi_usleep(static_cast<useconds_t>(1e6 * seconds));
    follow_simulated_clock();
}
#else
inline constexpr bool simulated = false;

inline void follow_simulated_clock() {}
inline void let_simulated_time_pass(double /*seconds*/) {}
#endif

[[nodiscard]] inline int count_of(const std::string& bytes) {
    if (bytes.size() > INT_MAX) throw std::length_error("a message between ranks is larger than 2 GB");
    return static_cast<int>(bytes.size());
}

[[nodiscard]] inline std::optional<MPI_Status> probe(int tag, MPI_Comm ranks) {
    int found = 0;
    MPI_Status status;
    // A probe may only make the progress that lets the next one see the message.
    for (int attempt = 0; attempt < (simulated ? 1 : 2) && found == 0; ++attempt)
        MPI_Iprobe(MPI_ANY_SOURCE, tag, ranks, &found, &status);
    follow_simulated_clock();
    return found == 0 ? std::nullopt : std::optional(status);
}

/// The bytes of a message that a probe has found.
[[nodiscard]] inline std::string take(MPI_Status status, MPI_Comm ranks) {
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    std::string bytes(count, '\0');
    MPI_Recv(bytes.data(), count, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, ranks, MPI_STATUS_IGNORE);
    follow_simulated_clock();
    return bytes;
}

/// For a simulated rank. Its polls would take the simulation far longer than the work.
[[nodiscard]] inline std::string sleep_until_message(MPI_Comm ranks, MPI_Status& status) {
    constexpr int largest = 1 << 30;
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): a vector would touch all of its pages.
    static const auto buffer = std::make_unique_for_overwrite<char[]>(largest);
    MPI_Recv(buffer.get(), largest, MPI_BYTE, MPI_ANY_SOURCE, MPI_ANY_TAG, ranks, &status);
    follow_simulated_clock();
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    return {buffer.get(), static_cast<std::size_t>(count)};
}

}  // namespace crewpair
