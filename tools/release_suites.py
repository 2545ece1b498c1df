"""The default method beside an earlier release, on the same machine and one run after the other."""

import sys
from dataclasses import replace
from pathlib import Path

from cells import Table, seconds
from runs import Run, Solver

# The gap in percent to which each month is proven, and a time limit that no run should meet.
PROVEN_MONTHS = {"aa-2006-05": (0.35, 1800), "nw-1995-07": (0.75, 1800), "wn-2006-05": (1.5, 3600)}
NEARLY_FINAL = 1.03


def release_of(solver: Solver) -> Solver:
    if solver.release is None:
        sys.exit("this suite needs --release")
    return replace(solver, program=solver.release)


def ratio_cells(before: float | None, now: float | None) -> list[str]:
    if before is None or now is None:
        return ["-" if value is None else seconds(value) for value in (before, now)] + ["-"]
    return [seconds(before), seconds(now), f"{before / now:.1f}"]


def seconds_to_nearly_final(run: Run) -> float | None:
    return run.seconds_to_cost(NEARLY_FINAL * run.cost)


def release_table(solver: Solver, data: Path) -> Table:
    yield ["Month", "To", "Seconds of the release", "Seconds now", "Times sooner"]
    for name, (gap, limit) in PROVEN_MONTHS.items():
        options = ["--gap", gap, "--time-limit", limit]
        before = release_of(solver).solve(data / "months" / name, *options)
        now = solver.solve(data / "months" / name, *options)
        yield [f"`{name}`", f"a proven {gap}%", *ratio_cells(before.seconds_to_gap(gap), now.seconds_to_gap(gap))]
        yield ["", "3% of the final cost", *ratio_cells(seconds_to_nearly_final(before), seconds_to_nearly_final(now))]
