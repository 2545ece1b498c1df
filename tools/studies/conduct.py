"""Carries a study out, or says what is left of it."""

import dataclasses
import json
import os
import shlex
import shutil
import sys
from pathlib import Path

from studies import slurm, stamps
from studies.design import Layout
from studies.errors import StudyError
from studies.local import command_of, run_here
from studies.progress import read_summary
from studies.steps import Schedule, Solve, Step

LAYOUT_FILE = "study.json"
ROOT = Path(__file__).resolve().parents[2]


def default_program() -> str:
    # In a checkout, and where the tools are installed in share/crewpair.
    nearby = [ROOT / "build" / "crewpair", ROOT.parent.parent / "bin" / "crewpair"]
    return os.environ.get("CREWPAIR") or next((str(program) for program in nearby if program.is_file()), "crewpair")


def find_program(name: str) -> str:
    if not (program := shutil.which(name)):
        raise StudyError(f"{name} was not found; build it, or give --program")
    return os.path.abspath(program)


def state_of(step: Step, queued: dict[Step, str]) -> str:
    if cause := stamps.why_outdated(step):
        return f"outdated, as {cause}"
    summary = read_summary(step.folder) if isinstance(step, Solve) else {}
    gap = "" if summary.get("gap_percent") is None else f", gap {summary['gap_percent']:.3f}%"
    figures = f": cost {summary['cost']:,.2f}{gap}, {summary['total_seconds']:.1f} s" if summary else ""
    if step.is_finished():
        return f"finished{figures}"
    return queued.get(step, "begun" if (step.folder / stamps.STAMP).exists() else "not begun") + figures


def count_finished(steps: list[Step]) -> str:
    runs = [step for step in steps if isinstance(step, Solve)]
    return f"{sum(map(stamps.is_done, runs))} of {len(runs)} runs are finished"


def print_status(steps: list[Step], out: Path) -> None:
    queued = slurm.queued_states(steps)
    names = {step: str(step.folder.relative_to(out)) for step in steps}
    width = max(map(len, names.values()))
    for step, name in names.items():
        print(f"{name:{width}}  {state_of(step, queued)}")
    print(count_finished(steps))


def steps_left(steps: list[Step]) -> list[Step]:
    queued = slurm.queued_states(steps)
    for step in queued:
        if cause := stamps.why_outdated(step):
            job = stamps.read_stamp(step.folder)["job"]
            raise StudyError(f"{step.folder} is outdated, as {cause}; but its job is still there: scancel {job}")
    left = [step for step in steps if step not in queued and not stamps.is_done(step)]
    print(count_finished(steps) + (f", and {len(queued)} are in the queue" if queued else ""), flush=True)
    return left


def print_commands(steps: list[Step], launcher: list[str]) -> None:
    left = steps_left(steps)
    if left:
        print(shlex.join(["cd", str(left[0].home)]))
    for step in left:
        if cause := stamps.why_outdated(step):
            print(f"# outdated, as {cause}")
        if isinstance(step, Schedule) and not step.recipe.is_generated:
            print(f"# {step.folder} is made from {shlex.join(step.words)}")
        else:
            print(shlex.join(command_of(step, launcher)))


def began_under_slurm(out: Path, otherwise: bool) -> bool:
    """That decides the width of its runs, which must not change with the way in which it goes on."""
    file = out / LAYOUT_FILE
    return bool(json.loads(file.read_text()).get("slurm", otherwise)) if file.exists() else otherwise


def begin(steps: list[Step], out: Path, layout: Layout, is_slurm: bool = False) -> list[Step]:
    """Returns those that are left to do."""
    left = steps_left(steps)
    out.mkdir(parents=True, exist_ok=True)
    stamps.write_json(
        out / LAYOUT_FILE, {"layout": dataclasses.asdict(layout), "slurm": began_under_slurm(out, is_slurm)}
    )
    for step in steps:
        # Its labels may have changed.
        if step not in left:
            stamps.claim(step, out)
    return left


def conduct_here(steps: list[Step], out: Path, layout: Layout, launcher: list[str]) -> None:
    if failures := run_here(begin(steps, out, layout), out, launcher):
        sys.exit(f"{failures} runs failed")
