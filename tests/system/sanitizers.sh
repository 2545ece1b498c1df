#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UndefinedBehaviorSanitizer, or under ThreadSanitizer, in build-sanitized.
# usage: sanitizers.sh [--threads] [CTEST OPTIONS]
set -euo pipefail
cd "$(dirname "$0")/../.."

# Before OMP_THREAD_LIMIT, which nproc heeds.
cores=$(nproc)
flags="-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
if [ "${1:-}" = --threads ]; then
    shift
    flags="-O1 -g1 -fsanitize=thread"
    # ThreadSanitizer cannot see how OpenMP, which only the predictor uses, orders its threads.
    # And it finds cycles among the locks of Open MPI.
    export OMP_THREAD_LIMIT=1 TSAN_OPTIONS="exitcode=99 detect_deadlocks=0 suppressions=$PWD/tests/system/known_races.txt"
fi
cmake -S . -B build-sanitized -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="$flags" \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0
cmake --build build-sanitized --target crewpair crewpair_tests --parallel "$cores"
export ASAN_OPTIONS=protect_shadow_gap=0:exitcode=99 UBSAN_OPTIONS=print_stacktrace=1:exitcode=99
export LSAN_OPTIONS="suppressions=$PWD/tests/system/known_leaks.txt:print_suppressions=0"
# The installation test would link an ordinary program against this build.
ctest --test-dir build-sanitized --output-on-failure --parallel "$cores" --exclude-regex installation "$@"
