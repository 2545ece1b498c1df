#!/usr/bin/env bash
# UNTESTED: it needs a GPU and two nodes.
# A heterogeneous job: these ranks, and a last one with a GPU, which submit adds and which serves the model.
# usage: submit [--ntasks=N --time=T] solve-gpu INSTANCE OUT MODEL [SOLVE OPTIONS]
#SBATCH --job-name=crewpair-solve
#SBATCH --ntasks=7
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
# shellcheck source=jobs/common.sh
source "${CREWPAIR_JOBS:?submit this script with jobs/submit}/common.sh"

choose_width "${@:4}"
solve_or_requeue "${2:-}" --het-group=0,1 "$CREWPAIR" solve "$1" --model "${3:?give INSTANCE, OUT and MODEL}" "${@:4}" \
    "${width[@]}"
