#!/usr/bin/env bash
# A solve that requeues itself before its wall time, and resumes.
# usage: submit [--ntasks=RANKS --cpus-per-task=THREADS --time=T] solve INSTANCE OUT [SOLVE OPTIONS]
#SBATCH --job-name=crewpair-solve
#SBATCH --ntasks=8
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
# shellcheck source=jobs/common.sh
source "${CREWPAIR_JOBS:?submit this script with jobs/submit}/common.sh"

choose_width "${@:3}"
solve_or_requeue "${2:?give INSTANCE and OUT}" "$CREWPAIR" solve "$1" "${@:3}" "${width[@]}"
