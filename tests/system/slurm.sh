#!/usr/bin/env bash
# Starts a private one-node SLURM on loopback, and runs the scripts of jobs/ on it. It needs root, and the packages of
# `scripts/install-packages.sh system`. It takes a few minutes, mostly asleep.
# usage: slurm.sh [PROGRAM]
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
CREWPAIR=$(realpath "${1:-$root/build/crewpair}")
work=$(mktemp -d)
export CREWPAIR SLURM_CONF=$work/slurm.conf
chmod 755 "$work"
cd "$work"
daemons=()
trap 'scancel --me || true; sleep 2; kill "${daemons[@]}"; wait; rm -rf "$work"' EXIT

fail() {
    tail -n 30 ./*.out slurm*.log >&2
    echo "FAILED: $1" >&2
    exit 1
}
await() {
    for _ in $(seq 900); do
        if "${@:2}"; then return; fi
        sleep 1
    done
    fail "$1"
}
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
has_ended() { grep -qE '"stop_reason": "(gap|converged|time_limit)"' "$1/summary.json" || fail "$1 has not ended"; }

cat >slurm.conf <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=5
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SchedulerParameters=sched_interval=2,batch_sched_delay=1
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES State=UP
EOF
mkdir state spool
(umask 077 && head -c 1024 /dev/urandom >munge.key)
munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" --pid-file="$work/munge.pid" \
    --seed-file="$work/munge.seed" 2>munge.log &
daemons+=($!)
await "munged did not start" test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons+=($!)
await "SLURM did not start" sh -c 'sinfo --noheader 2>/dev/null | grep -q idle'
submit=$root/jobs/submit

echo "== a solve is signalled before its wall time, requeues itself and resumes"
# Large enough not to converge before the signal, the cancellation and the kill, also on a fast machine.
"$CREWPAIR" generate --legs 60000 --out month
# SLURM sends the signal at its next look at the time limits, which here is well before the limit itself.
job=$("$submit" --parsable --ntasks=2 --time=3 --signal=USR1@170 solve month run --gap 0)
await "the job did not requeue itself" grep -sq "requeueing job" "slurm-$job.out"
grep -q "stopped on signal" "slurm-$job.out" || fail "the run did not stop in good order"
before=$(grep -m1 -oP '"cost": \K[0-9.]+' run/summary.json)
await "the job did not resume" grep -q "resuming from the snapshot" "slurm-$job.out"
sleep 1

echo "== a cancelled solve saves its work and stays cancelled"
scancel "$job"
await "the job did not end" queue_is_empty
grep -q '"resumes": 1' run/summary.json || fail "the summary does not count the resume"

echo "== a dead worker ends its job"
job=$("$submit" --parsable --ntasks=2 --time=10 solve month run --gap 0)
await "the job did not start" grep -sq "resuming from the snapshot" "slurm-$job.out"
for pid in $(scontrol listpids "$job.0" | awk '$5 == 1 { print $1 }'); do kill -KILL "$pid"; done
await "the job did not end" queue_is_empty

echo "== the same line finishes the run, on another rank count"
"$submit" --ntasks=1 --time=10 solve month run --time-limit 2
await "the job did not end" queue_is_empty
has_ended run
"$CREWPAIR" check month run >/dev/null || fail "the plan is not legal"
after=$(grep -m1 -oP '"cost": \K[0-9.]+' run/summary.json)
awk "BEGIN { exit !($after <= $before) }" || fail "the cost rose from $before to $after"

echo "== a job array, and one that skips finished work"
"$root/tools/study.py" --out study --instances "$root/examples/small" --seeds 1 2 --ranks 1 2 --slurm=--time=10 -- --gap 3
await "the arrays did not end" queue_is_empty
for run in study/small/auto-seed{1,2}-ranks{1,2}; do has_ended "$run"; done
"$submit" --array=1-2 --ntasks=2 --time=10 --output=skip-%a.out benchmark study/ranks2-list1.txt
await "the array did not end" queue_is_empty
[ "$(cat skip-*.out | grep -c "is finished")" -eq 2 ] || fail "finished work was not skipped"

echo "== a study of two variants, of which one starts from the other, is interrupted and goes on"
cat >two.study <<EOF
[study]
ranks = 2
[instance month]
path = month
[variant first]
options = --gap 0 --time-limit 30
[variant second]
options = --gap 5 --initial \${run first}
EOF
study() { "$root/tools/study.py" two.study --out two "$@"; }
study --slurm=--time=10
await "the study did not begin" test -f two/month/first-seed1-ranks2/summary.json
study --slurm=--time=10 | grep "2 are in the queue" || fail "a queued run was submitted again"
study --status | grep "second.*pending" || fail "the second variant does not wait for the first"
scancel --me
await "the study did not end" queue_is_empty
study --status | grep "0 of 2 runs are finished" || fail "an interrupted run counts as finished"
study --slurm=--time=10
await "the study did not end" queue_is_empty
study --status | grep "2 of 2 runs are finished" || fail "the study did not go on"
grep -q '"resumes": 1' two/month/first-seed1-ranks2/summary.json || fail "the first variant began anew"

echo "== a rank takes the processors that it is allotted, and no more"
"$submit" --ntasks=1 --cpus-per-task=2 --time=10 solve "$root/examples/small" two-threads --gap 3
"$submit" --ntasks=1 --time=10 solve "$root/examples/small" one-thread --gap 3
await "the jobs did not end" queue_is_empty
grep -q '"threads": 2' two-threads/summary.json || fail "the rank did not use its processors"
grep -q '"threads": 1' one-thread/summary.json || fail "the rank used more than its processor"

echo "== training, tuning with a requeue, and the scaling sweep"
"$CREWPAIR" generate --legs 30 --days 2 --out tiny
"$CREWPAIR" solve tiny --out tiny-run --gap 50 >/dev/null
"$submit" --cpus-per-task=1 --time=10 train --month tiny tiny-run --out model.h5
job=$("$submit" --parsable --ntasks=2 --time=10 tune --month tiny tiny-run --month tiny tiny-run --out tuning --epochs 1)
await "tuning did not start" test -f tuning/trials.csv
scancel --batch --signal=USR1 "$job"
await "tuning did not resume" grep -q "resuming after" "slurm-$job.out"
scancel "$job"
"$submit" --ntasks=2 --time=10 scaling "$root/examples/small" sweep 200 --gap 5
await "the jobs did not end" queue_is_empty
test -s model.h5 || fail "there is no model"
grep -q '^weak,auto,2,[0-9]' sweep/scaling.csv || fail "the sweep has no weak scaling"
grep -q '^small,auto,2,[0-9]' sweep/scaling.csv || fail "the sweep has no strong scaling"
echo "== all passed"
