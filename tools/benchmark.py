#!/usr/bin/env python3
"""Runs benchmark suites and prints their tables for docs/benchmarks.md.

DATA holds gerad/instance1 to gerad/instance7 and, for some suites, months/NAME.
"""

import argparse
import csv
import statistics
from collections.abc import Callable, Iterator
from pathlib import Path

from runs import Run, Solver

Table = Iterator[list[str]]
"""Its first row is the header."""

# Exact LP values for instances 1 to 3 and proven bounds for the others, from an independent implementation.
REFERENCE_BOUNDS = {
    1: 393252.22,
    2: 398545.49,
    3: 609254.35,
    4: 1751845.74,
    5: 3456566.08,
    6: 2854659.03,
    7: 4366605.25,
}
# The gap in percent at which each month stops, and its time limit.
MONTHS = {"aa-2006-05": (0.5, 900), "nw-1995-07": (1, 900), "wn-2006-05": (2, 2700)}
TIGHT_SCENARIO = ("--scenario", "60%/20%/20%")


def gerad(data: Path, number: int) -> Path:
    return data / "gerad" / f"instance{number}"


def solve_gerad(solver: Solver, data: Path, number: int, method: str, *options: str, tight: bool = False) -> Run:
    """`auto` gets a short time limit; the other methods end by themselves well within theirs."""
    limits = (30, 60) if method == "auto" else (120, 900)
    arguments = ["--method", method, "--time-limit", limits[number > 3], *options]
    return solver.solve(gerad(data, number), *arguments, model=TIGHT_SCENARIO if tight else ())


def solve_month(solver: Solver, data: Path, name: str, ranks: int | None = None) -> Run:
    gap, limit = MONTHS[name]
    return solver.solve(data / "months" / name, "--gap", gap, "--time-limit", limit, ranks=ranks)


def money(amount: float | None) -> str:
    return "none" if amount is None else f"{amount:,.2f}"


def percent(share: float | None) -> str:
    return "none" if share is None else f"{share:.3f}%"


def seconds(time: float | None) -> str:
    return "never" if time is None else f"{time:.1f}"


PROOF_HEADER = ["Legs", "Cost", "Proven bound", "Proven gap", "Uncovered", "Seconds", "MB per rank"]


def proof_cells(run: Run) -> list[str]:
    summary = run.summary
    bound = [money(summary["lower_bound"]), percent(summary["gap_percent"])]
    effort = [seconds(run.wall_seconds), f"{run.peak_megabytes:.0f}"]
    return [f"{summary['legs']:,}", money(run.cost), *bound, str(summary["uncovered"]), *effort]


OUTCOME_HEADER = ["Cost", "Above reference", "Base cost", "Deadheads", "Seconds"]


def outcome_cells(run: Run, bound: float | None) -> list[str]:
    above = percent(None if bound is None else run.percent_above(bound))
    summary = run.summary
    return [money(run.cost), above, money(summary["base_cost"]), str(summary["deadheads"]), seconds(run.wall_seconds)]


def gerad_table(solver: Solver, data: Path) -> Table:
    yield ["Instance", *PROOF_HEADER, "Above reference"]
    for number, bound in REFERENCE_BOUNDS.items():
        run = solve_gerad(solver, data, number, "auto")
        yield [str(number), *proof_cells(run), percent(run.percent_above(bound))]


def methods_table(solver: Solver, data: Path) -> Table:
    yield ["Instance", "Method", *OUTCOME_HEADER]
    for number, tight in [*((number, False) for number in REFERENCE_BOUNDS), (7, True)]:
        auto = solve_gerad(solver, data, number, "auto", tight=tight)
        rolling = solve_gerad(solver, data, number, "rolling", tight=tight)
        start = ("--initial", str(rolling.folder / "pairings.csv"))
        baseline = solve_gerad(solver, data, number, "baseline", *start, tight=tight)
        dca = solve_gerad(solver, data, number, "dca", tight=tight)
        bound = auto.summary["lower_bound"] if tight else REFERENCE_BOUNDS[number]
        for run in [rolling, baseline, dca, auto]:
            name = f"{number}, {TIGHT_SCENARIO[1]}" if tight else str(number)
            yield [name, f"`{run.summary['method']}`", *outcome_cells(run, bound)]


def ablation_table(solver: Solver, data: Path) -> Table:
    seeds = [1, 2, 3]
    yield ["Instance", "`dca`", *(f"Seed {seed}" for seed in seeds), "Mean", "Mean seconds"]
    for number in [1, 3]:
        for flags in [[], ["--no-surrogates"], ["--fixed-phases"], ["--no-retrospective"]]:
            runs = [solve_gerad(solver, data, number, "dca", *flags, "--seed", str(seed)) for seed in seeds]
            above = [run.percent_above(REFERENCE_BOUNDS[number]) for run in runs]
            means = [percent(statistics.mean(above)), seconds(statistics.mean(run.wall_seconds for run in runs))]
            yield [str(number), f"`{flags[0]}`" if flags else "whole", *map(percent, above), *means]


def months_table(solver: Solver, data: Path) -> Table:
    yield ["Month", "`--gap`", *PROOF_HEADER, "Seconds to 5% of the cost"]
    for name, (gap, _) in MONTHS.items():
        run = solve_month(solver, data, name)
        yield [f"`{name}`", str(gap), *proof_cells(run), seconds(run.seconds_to_cost(1.05 * run.cost))]


def breakdown_table(solver: Solver, data: Path) -> Table:
    summary = solve_month(solver, data, "aa-2006-05").summary
    yield ["By", "Part", "Seconds", "Share"]
    for kind in ["phase", "work"]:
        for part, time in summary[f"seconds_by_{kind}"].items():
            yield [kind, f"`{part}`", seconds(time), f"{100 * time / summary['seconds']:.0f}%"]


def scaling_table(solver: Solver, data: Path) -> Table:
    yield ["Instance", "Seconds, 1 rank", f"Seconds, {solver.ranks}", "Speed-up", "Same plan", "Serial share, 1 rank"]
    cases: dict[str, Callable[[int], Run]] = {
        "GERAD 7 to 0.1%": lambda ranks: solver.solve(gerad(data, 7), "--gap", 0.1, ranks=ranks),
        "`aa-2006-05` to 0.5%": lambda ranks: solve_month(solver, data, "aa-2006-05", ranks),
    }
    for name, solve in cases.items():
        one, many = solve(1), solve(solver.ranks)
        same = (one.folder / "pairings.csv").read_bytes() == (many.folder / "pairings.csv").read_bytes()
        serial = one.summary["seconds_by_work"]["serial"] / one.summary["seconds"]
        times = [seconds(one.wall_seconds), seconds(many.wall_seconds), f"{one.wall_seconds / many.wall_seconds:.2f}"]
        yield [name, *times, "yes" if same else "no", f"{100 * serial:.1f}%"]


def race_table(solver: Solver, data: Path) -> Table:
    yield ["Instance", "Cost of `rolling`", "Its seconds", "Seconds for `auto` to reach it", "Ratio"]
    month = data / "months" / "as-2006-05"
    cases = {f"GERAD {n}": [solve_gerad(solver, data, n, m) for m in ["rolling", "auto"]] for n in [4, 5, 6, 7]}
    cases[f"`{month.name}`"] = [solver.solve(month, "--method", "rolling"), solver.solve(month, "--time-limit", 60)]
    ratios = []
    for name, (rolling, auto) in cases.items():
        reached = auto.seconds_to_cost(rolling.cost)
        ratios.append(rolling.summary["seconds"] / reached if reached else 0)
        yield [name, money(rolling.cost), seconds(rolling.summary["seconds"]), seconds(reached), f"{ratios[-1]:.1f}"]
    yield ["Geometric mean", "", "", "", f"{statistics.geometric_mean(ratios) if all(ratios) else 0:.1f}"]


def join_months(months: list[Path], folder: Path) -> Path:
    """One instance with the flights of all, and the sums of their base limits."""
    folder.mkdir(parents=True, exist_ok=True)
    tables = [(month / "flights.csv").read_text().splitlines() for month in months]
    (folder / "flights.csv").write_text("\n".join([tables[0][0], *(row for rows in tables for row in rows[1:]), ""]))
    limits: dict[str, float] = {}
    for month in months:
        for row in csv.DictReader((month / "bases.csv").read_text().splitlines()):
            limits[row["base"]] = limits.get(row["base"], 0) + float(row["credit_limit_hours"])
    rows = [f"{base},{hours}" for base, hours in limits.items()]
    (folder / "bases.csv").write_text("\n".join(["base,credit_limit_hours", *rows, ""]))
    return folder


def growth_table(solver: Solver, data: Path) -> Table:
    yield ["Schedule", *PROOF_HEADER]
    quarter = [data / "months" / f"nw-1995-0{month}" for month in [5, 6, 7]]
    cases = {
        "generated, 30 days": solver.generate(5000, 30),
        "generated, 300 days": solver.generate(50000, 300),
        "generated, 30 days, ten times as dense": solver.generate(50000, 30),
        "`nw-1995-07`": quarter[-1],
        "`nw-1995-05` to `-07`": join_months(quarter, solver.work / "nw-1995-05-to-07"),
    }
    for name, instance in cases.items():
        limit = 2700 if instance.name.endswith("to-07") else 900
        yield [name, *proof_cells(solver.solve(instance, "--gap", 1, "--time-limit", limit))]


SUITES: dict[str, Callable[[Solver, Path], Table]] = {
    "gerad": gerad_table,
    "methods": methods_table,
    "ablation": ablation_table,
    "months": months_table,
    "breakdown": breakdown_table,
    "scaling": scaling_table,
    "race": race_table,
    "growth": growth_table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--suite", nargs="+", choices=SUITES, default=["gerad"])
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--program", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "crewpair")
    parser.add_argument("--work", type=Path, default=Path("run-benchmarks"), help="where run folders are kept")
    parser.add_argument("--referee", type=Path, help="a second checker that must agree on every plan")
    arguments = parser.parse_args()
    if not arguments.program.is_file():
        parser.error(f"{arguments.program} does not exist; build it first")
    solver = Solver(arguments.program.resolve(), arguments.work.resolve(), arguments.ranks, arguments.referee)
    for suite in arguments.suite:
        for index, row in enumerate(SUITES[suite](solver, arguments.data.resolve())):
            print(f"| {' | '.join(row)} |", flush=True)
            if index == 0:
                print(f"| --- |{' ---: |' * (len(row) - 1)}", flush=True)
        print()


if __name__ == "__main__":
    main()
