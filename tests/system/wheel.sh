#!/usr/bin/env bash
# Installs the Python package outside the checkout, from its wheel and from the last commit, and tests both.
# usage: wheel.sh [INSTANCE]   which each then solves to a gap of 1%
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
instance=$(realpath "${1:-$root/examples/small}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

rm -f "$root"/dist/crewpair-*.whl
"$root/scripts/build-wheel.sh"
cd "$work"
for source in "$root"/dist/crewpair-*.whl "git+file://$root"; do
    python3 -m venv --clear venv
    CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) venv/bin/pip install --quiet "$source"
    libraries=$(ldd venv/lib/python*/site-packages/crewpair/_core*.so)
    if grep -E 'mpi|cuda|cudnn' <<<"$libraries"; then exit 1; fi
    if [[ $source == *.whl ]] && grep -E 'Clp|Cbc|cctz|zip|fmt|hdf5|dnnl' <<<"$libraries" | grep -v crewpair.libs; then exit 1; fi
    venv/bin/python -c 'import sys, crewpair
result = crewpair.Problem(sys.argv[1]).solve(gap=1)
print(result)
assert result.gap <= 1' "$instance"
    venv/bin/pip install --quiet pytest pandas matplotlib
    venv/bin/python -B -m pytest -q -p no:cacheprovider "$root/tests/python"
done
