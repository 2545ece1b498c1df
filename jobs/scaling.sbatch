#!/usr/bin/env bash
# A strong- and a weak-scaling sweep over 1, 2, 4, ... ranks, up to the job's, one run at a time, and then their
# tables and plots. Submitted again, it skips what is finished. More than one node is UNTESTED.
# usage: submit --ntasks=N [--cpus-per-task=THREADS] scaling INSTANCE OUT LEGS-PER-CORE [SOLVE OPTIONS, such as --gap 0.5]
#SBATCH --job-name=crewpair-scaling
#SBATCH --ntasks=32
#SBATCH --time=04:00:00
#SBATCH --exclusive
# shellcheck source=jobs/common.sh
source "${CREWPAIR_JOBS:?submit this script with jobs/submit}/common.sh"

ranks=()
for ((count = 1; count < SLURM_NTASKS; count *= 2)); do ranks+=("$count"); done
tools=$CREWPAIR_JOBS/../tools
"$tools/study.py" --launcher srun --out "$2" --instances "$1" --weak "${3:?give INSTANCE, OUT and LEGS-PER-CORE}" \
    --ranks "${ranks[@]}" "$SLURM_NTASKS" --threads "${SLURM_CPUS_PER_TASK:-1}" -- "${@:4}"
"$tools/summarise.py" "$2"
