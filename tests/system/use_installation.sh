#!/usr/bin/env bash
# Uses every part of an installation, from a scratch folder.
# usage: use_installation.sh PREFIX
set -euo pipefail
prefix=$1
share=$prefix/share/crewpair
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export PATH=$prefix/bin:$PATH OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

crewpair --version
mpirun --oversubscribe -n 2 crewpair solve "$share/examples/small" --out run --gap 2 >/dev/null
crewpair check "$share/examples/small" run >/dev/null
crewpair report run >/dev/null
crewpair train --month "$share/examples/small" run --out model.h5 --epochs 1 --threads 1 >/dev/null

crewpair-study "$share/examples/methods.study" --out study --only generated --seeds 1 --ranks 1 >/dev/null
crewpair-summarise study | grep '^| generated | baseline' >/dev/null
crewpair-build-data --help >/dev/null

cmake -S "$share/examples/library" -B example -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build example >/dev/null
example/solve_month "$share/examples/small" plan.csv | tail -n 1
cmp plan.csv run/pairings.csv

grep -q '^\.BI \\-\\-snapshot-every " SECONDS"$' "$prefix/share/man/man1/crewpair.1"
# shellcheck source=packaging/crewpair.bash
source "$prefix/share/bash-completion/completions/crewpair"
COMP_WORDS=(crewpair solve --snap)
COMP_CWORD=2
_crewpair crewpair
[ "${COMPREPLY[*]}" = --snapshot-every ]
