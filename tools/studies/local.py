"""Runs steps on this machine, one at a time."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from studies import stamps
from studies.errors import StudyError
from studies.schedules import write_schedule
from studies.simulation import simulator_for
from studies.steps import Schedule, Solve, Step, Training

STOPPING_SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
SECONDS_TO_SAVE = 60
SECONDS_TO_END = 5
LINES_OF_FAILURE = 3


def launcher_for(step: Step, launcher: list[str]) -> list[str]:
    words = [*launcher, "-n", str(step.ranks)]
    if step.threads == 1:
        return words
    is_slurm = Path(launcher[0]).name == "srun"
    return words + ([f"--cpus-per-task={step.threads}"] if is_slurm else ["--map-by", f"slot:PE={step.threads}"])


def command_of(step: Step, launcher: list[str]) -> list[str]:
    words = [*step.words, "--out", str(step.result)]
    if isinstance(step, Solve) and step.network:
        # Its clock starts anew, so it cannot resume.
        return [*simulator_for(step), step.program, "solve", *words, "--overwrite"]
    if isinstance(step, Solve):
        return [*launcher_for(step, launcher), step.program, "solve", *words, "--resume"]
    return [step.program, "train", *words] if isinstance(step, Training) else [step.program, "generate", *words]


def has_ended(process: subprocess.Popen[bytes], seconds: float) -> bool:
    """A second Ctrl-C ends the wait."""
    with suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
        process.wait(seconds)
    return process.returncode is not None


def stop(process: subprocess.Popen[bytes], can_save: bool) -> None:
    if can_save:
        # Launchers pass this one on. After any other, they kill the ranks before those have saved.
        process.send_signal(signal.SIGUSR1)
        has_ended(process, SECONDS_TO_SAVE)
    for last_word in [signal.SIGTERM, signal.SIGKILL]:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, last_word)
        has_ended(process, SECONDS_TO_END)


def call(command: list[str], home: Path, log: Path, can_save: bool = False) -> int:
    """The command has a session of its own, so that Ctrl-C reaches it only through `stop`."""
    for number in STOPPING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    with log.open("a") as output:
        quiet = subprocess.DEVNULL
        process = subprocess.Popen(command, cwd=home, stdin=quiet, stdout=output, stderr=output, start_new_session=True)
    try:
        return process.wait()
    except KeyboardInterrupt:
        stop(process, can_save)
        raise


def failure_of(step: Step, code: int, log: Path) -> StudyError:
    lines = log.read_text(errors="replace").splitlines()
    # A launcher adds lines of its own.
    said = [line for line in lines if line.startswith("crewpair: ")][-1:] or lines[-LINES_OF_FAILURE:]
    return StudyError("\n  ".join([f"{step.folder} ended with {code}:", *said]))


def make_schedule(step: Schedule) -> None:
    """In a scratch folder at first, as the program takes no folder that holds a stamp for its own."""
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch) / "log.txt"

        def written_by(words: list[str], name: str) -> Path:
            if code := call([step.program, *words, "--out", f"{scratch}/{name}"], step.home, log):
                raise failure_of(step, code, log)
            return Path(scratch) / name

        def native(path: str, name: str) -> Path:
            return Path(path) if (Path(path) / "flights.csv").exists() else written_by(["convert", path], name)

        if step.recipe.is_generated:
            months = [written_by(["generate", *step.words], "generated")]
        else:
            months = [native(path, str(index)) for index, path in enumerate(step.words)]
        write_schedule(step.folder, months, step.recipe.disrupt)


def run_step(step: Step, out: Path, launcher: list[str]) -> None:
    if waiting := [source for source in step.sources.values() if not source.is_finished()]:
        raise StudyError(f"{step.folder} is left out, as {waiting[0].folder} is not finished")
    stamps.claim(step, out)
    if isinstance(step, Schedule):
        return make_schedule(step)
    log, started = step.folder / "log.txt", time.monotonic()
    code = call(command_of(step, launcher), step.home, log, can_save=isinstance(step, Solve) and not step.network)
    if code != 0 or not step.is_finished():
        raise failure_of(step, code, log)
    stamps.note(step, wall_seconds=round(time.monotonic() - started, 3))


def run_here(steps: list[Step], out: Path, launcher: list[str]) -> int:
    """Returns how many failed."""
    failures = 0
    for number, step in enumerate(steps, 1):
        print(f"{number} of {len(steps)}: {step.folder}", flush=True)
        try:
            run_step(step, out, launcher)
        except StudyError as error:
            print(error, file=sys.stderr)
            failures += 1
    return failures
