# shellcheck shell=bash
# What the job scripts share. jobs/submit tells them where this folder is.
set -euo pipefail
# shellcheck source=jobs/site.sh
source "$CREWPAIR_SITE"

# The srun of SLURM 22.05 to 23.02 reads the processors of a task under a name of its own.
pass_on_cpus_per_task() {
    local allotted=SLURM_CPUS_PER_TASK$1
    [ -z "${!allotted:-}" ] || export "SRUN_CPUS_PER_TASK$1=${!allotted}"
}

if [ -n "${SLURM_HET_SIZE:-}" ]; then
    # Each part of a heterogeneous job has its own allotment, but srun applies these names to all parts.
    unset SLURM_CPUS_PER_TASK SRUN_CPUS_PER_TASK SLURM_TRES_PER_TASK
    for ((part = 0; part < SLURM_HET_SIZE; part++)); do pass_on_cpus_per_task "_HET_GROUP_$part"; done
else
    pass_on_cpus_per_task ""
fi

requeue() {
    if [ "${SLURM_RESTART_COUNT:-0}" -ge "${CREWPAIR_MAX_REQUEUES:-100}" ]; then
        echo "not requeued: it has been restarted $SLURM_RESTART_COUNT times. The same command resumes it" >&2
        exit 75
    fi
    # The last task of an array has the id of the whole array.
    local job=$SLURM_JOB_ID
    [ -z "${SLURM_ARRAY_TASK_ID:-}" ] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    echo "requeueing job $job"
    scontrol requeue "$job"
    exit 0
}

# usage: choose_width SOLVE-OPTIONS...
# Sets `width` to the options that lay the search out for the job's cores, unless it has been given a width.
# shellcheck disable=SC2034 # The job scripts use it.
choose_width() {
    local option
    width=(--width auto)
    for option in "$@"; do
        [ "${option%%=*}" != --width ] || width=()
    done
}

# usage: solve_or_requeue OUT SRUN-ARGUMENTS...
# Every rank gets USR1 before the wall time. scancel ends this shell too, so a cancelled job is not requeued.
solve_or_requeue() {
    local summary=$1/summary.json before status=0
    before=$(cksum "$summary" 2>/dev/null || true)
    srun --kill-on-bad-exit "${@:2}" --out "$1" --resume || status=$?
    # After the first rank has exited with 75, srun may kill the others and report that instead.
    if [ "$status" -eq 75 ] ||
        { [ "$(cksum "$summary" 2>/dev/null)" != "$before" ] && grep -q '"stop_reason": "signal"' "$summary"; }; then
        requeue
    fi
    exit "$status"
}
