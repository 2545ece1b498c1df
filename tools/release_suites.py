"""The default method beside an earlier release and beside `rolling`, one run after the other."""

import math
import statistics
import sys
from dataclasses import replace
from pathlib import Path

from airline_suites import FLEETS, HARD_FLEET, solve_fleet
from cells import Table, percent, seconds
from runs import Run, Solver
from solver_suites import gerad

# Each month with a gap in percent to which it is proven.
PROVEN_MONTHS = [("aa-2006-05", 0.35), ("aa-2006-05", 0.1), ("nw-1995-07", 0.75), ("wn-2006-05", 1.5)]
UNREACHED_TIME_LIMIT = 3600
RACE_SEEDS = [1, 2, 3]
# Under the distance of every plan of `rolling` from the bound.
RACE_GAP = 0.35


def release_of(solver: Solver) -> Solver:
    if solver.release is None:
        sys.exit("this suite needs --release")
    return replace(solver, program=solver.release)


def release_cells(before: Run, now: Run) -> list[str]:
    gaps = [percent(run.summary["gap_percent"]) for run in (before, now)]
    return [*gaps, *(seconds(run.summary["seconds"]) for run in (before, now))]


def release_table(solver: Solver, data: Path) -> Table:
    yield ["Month", "`--gap`", "Gap of the release", "Gap now", "Seconds of the release", "Seconds now"]
    solvers = (release_of(solver), solver)
    for name, gap in PROVEN_MONTHS:
        options = ["--gap", gap, "--time-limit", UNREACHED_TIME_LIMIT]
        yield [f"`{name}`", str(gap), *release_cells(*(one.solve(data / "months" / name, *options) for one in solvers))]
    for fleet in [HARD_FLEET, FLEETS[0]]:
        runs = [solve_fleet(one, data, fleet) for one in solvers]
        yield [fleet.title, str(fleet.gap_percent), *release_cells(*runs)]


def race_table(solver: Solver, data: Path) -> Table:
    """How much sooner `auto` has a plan as cheap as the final one of `rolling`."""
    yield ["Instance", "Seconds of `rolling`", *(f"`auto`, seed {seed}" for seed in RACE_SEEDS), "Times sooner"]
    instances = {f"GERAD {number}": gerad(data, number) for number in [4, 5, 6, 7]}
    instances["`as-2006-05`"] = data / "months" / "as-2006-05"
    means = []
    for name, instance in instances.items():
        rolling = solver.solve(instance, "--method", "rolling")
        runs = [solver.solve(instance, "--gap", RACE_GAP, "--time-limit", 60, "--seed", seed) for seed in RACE_SEEDS]
        reached = [run.seconds_to_cost(rolling.cost) or math.inf for run in runs]
        means.append(rolling.summary["seconds"] / statistics.geometric_mean(reached))
        yield [name, seconds(rolling.summary["seconds"]), *map(seconds, reached), f"{means[-1]:.1f}"]
    yield ["Geometric mean", "", *("" for _ in RACE_SEEDS), f"{math.prod(means) ** (1 / len(means)):.1f}"]
