"""Submits steps to SLURM: solves as job arrays, each after the jobs that it starts from."""

import getpass
import itertools
import os
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

from studies import stamps
from studies.errors import StudyError
from studies.local import run_step
from studies.steps import Schedule, Step, Training

SUBMIT = Path(__file__).resolve().parents[2] / "jobs" / "submit"


def queued_states(steps: list[Step]) -> dict[Step, str]:
    """Of those whose job is still known to the queue: `pending`, `running` and so on."""
    jobs = {step: job for step in steps if (job := stamps.read_stamp(step.folder).get("job"))}
    if not jobs or not shutil.which("squeue"):
        return {}
    command = ["squeue", "--noheader", "--array", f"--user={getpass.getuser()}", "--format=%i %T"]
    answer = subprocess.run(command, capture_output=True, text=True, check=False)
    if answer.returncode != 0:
        raise StudyError(f"squeue fails: {answer.stderr.strip()}")
    states = {job: state.lower() for job, state in map(str.split, answer.stdout.splitlines())}
    return {step: states[job] for step, job in jobs.items() if job in states}


def depth_of(step: Step) -> int:
    return max((1 + depth_of(source) for source in step.sources.values()), default=0)


def submit_job(steps: list[Step], options: list[str], job: list[str]) -> str:
    """The steps are of one size. Returns the job's id."""
    first = steps[0]
    sources = {source for step in steps for source in step.sources.values() if not source.is_finished()}
    own = ["--parsable", f"--ntasks={first.ranks}", f"--cpus-per-task={first.threads}", f"--chdir={first.home}"]
    if sources:
        awaited = ":".join(sorted(stamps.read_stamp(source.folder)["job"] for source in sources))
        own += [f"--dependency=afterok:{awaited}", "--kill-on-invalid-dep=yes"]
    command = [str(SUBMIT), *own, *options, *job]
    environment = os.environ | {"CREWPAIR": first.program}
    answer = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=False)
    if answer.returncode != 0:
        raise StudyError(f"{first.folder} could not be submitted")
    # A cluster's name may follow.
    number = answer.stdout.strip().split(";")[0]
    print(f"Submitted batch job {number}", flush=True)
    return number


def submit_array(steps: list[Step], out: Path, options: list[str]) -> None:
    # An array that is still queued keeps reading its own list.
    names = (out / f"ranks{steps[0].ranks}-list{number}.txt" for number in itertools.count(1))
    listing = next(name for name in names if not name.exists())
    listing.write_text("".join("\t".join([str(step.folder), *step.words]) + "\n" for step in steps))
    own = [f"--array=1-{len(steps)}", f"--output={out}/slurm-%A_%a.out"]
    array = submit_job(steps, [*own, *options], ["benchmark", str(listing)])
    for task, step in enumerate(steps, 1):
        stamps.note(step, job=f"{array}_{task}")


def submit(steps: list[Step], out: Path, options: list[str]) -> None:
    arrays = defaultdict(list)
    for step in steps:
        if isinstance(step, Schedule):
            run_step(step, out, launcher=[])
        else:
            stamps.claim(step, out)
            # All tasks of an array have one size and one program. A training is a job of its own.
            alone = str(step.folder) if isinstance(step, Training) else ""
            arrays[depth_of(step), alone, step.ranks, step.threads, step.program].append(step)
    for _, alike in sorted(arrays.items()):
        if isinstance(first := alike[0], Training):
            job = ["train", *first.words, "--out", str(first.result)]
            stamps.note(first, job=submit_job(alike, [f"--output={first.folder}/log.txt", *options], job))
        else:
            submit_array(alike, out, options)
