#!/usr/bin/env bash
# Installs what is missing, builds the program and its tests, and runs them. Arguments go to cmake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh build test
cmake -S . -B build "$@"
targets=(all crewpair_tests)
# A test compares it with the program, so it must not be older.
if pkg-config --exists simgrid; then targets+=(crewpair_simulated); fi
cmake --build build --target "${targets[@]}" --parallel "$(nproc)"
ctest --test-dir build --output-on-failure --no-tests=error --parallel "$(nproc)"
