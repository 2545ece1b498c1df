"""The default method beside an earlier release, on the same machine and one run after the other."""

import math
import statistics
import sys
from dataclasses import replace
from pathlib import Path

from cells import Table, percent, seconds
from runs import Run, Solver
from solver_suites import gerad

# The gap in percent to which each month is proven, and a time limit that no run should meet.
PROVEN_MONTHS = {"aa-2006-05": (0.35, 1800), "nw-1995-07": (0.75, 1800), "wn-2006-05": (1.5, 3600)}
NEARLY_FINAL = 1.03
TIGHT_MONTH, TIGHT_GAP = "aa-2006-05", 0.1
RACE_SEEDS = [1, 2, 3]
# Under the distance of every plan of `rolling` from the bound.
RACE_GAP = 0.35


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
        if name == TIGHT_MONTH and (allowed := before.seconds_to_gap(gap)):
            tight = solver.solve(data / "months" / name, "--gap", TIGHT_GAP, "--time-limit", 2 * round(allowed))
            reached = percent(tight.summary["gap_percent"])
            yield [
                "",
                f"a proven {TIGHT_GAP}% (it ended at {reached})",
                "",
                seconds(tight.seconds_to_gap(TIGHT_GAP)),
                "",
            ]


def race_table(solver: Solver, data: Path) -> Table:
    """How much sooner `auto` has a plan as cheap as the final one of `rolling`, which is the release's if given."""
    yield ["Instance", "Seconds of `rolling`", *(f"`auto`, seed {seed}" for seed in RACE_SEEDS), "Times sooner"]
    instances = {f"GERAD {number}": gerad(data, number) for number in [4, 5, 6, 7]}
    instances["`as-2006-05`"] = data / "months" / "as-2006-05"
    means = []
    for name, instance in instances.items():
        rolling = (release_of(solver) if solver.release else solver).solve(instance, "--method", "rolling")
        runs = [solver.solve(instance, "--gap", RACE_GAP, "--time-limit", 60, "--seed", seed) for seed in RACE_SEEDS]
        reached = [run.seconds_to_cost(rolling.cost) or math.inf for run in runs]
        means.append(rolling.summary["seconds"] / statistics.geometric_mean(reached))
        yield [name, seconds(rolling.summary["seconds"]), *map(seconds, reached), f"{means[-1]:.1f}"]
    yield ["Geometric mean", "", *("" for _ in RACE_SEEDS), f"{math.prod(means) ** (1 / len(means)):.1f}"]
