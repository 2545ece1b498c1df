#!/usr/bin/env bash
# Builds a wheel that holds all the libraries that it needs, into dist/.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh wheel
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 -m venv "$work/venv"
export PATH=$work/venv/bin:$PATH
pip install --quiet auditwheel patchelf
CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) pip wheel --no-deps --wheel-dir "$work/bare" .
auditwheel repair --wheel-dir dist "$work"/bare/*.whl
