"""The benchmarks of the solver's methods."""

import csv
import random
import shutil
import statistics
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from airline_suites import FLEETS
from cells import PROOF_HEADER, Table, money, percent, proof_cells, seconds
from runs import Run, Solver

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
# The share of the legs that are cancelled or moved before a warm start from the same month.
SMALL_CHANGE = 0.001
TIGHT_SCENARIO = ("--scenario", "60%/20%/20%")


def gerad(data: Path, number: int) -> Path:
    return data / "gerad" / f"instance{number}"


def solve_gerad(solver: Solver, data: Path, number: int, method: str, *options: str, tight: bool = False) -> Run:
    """`auto` gets a short time limit; the other methods end by themselves well within theirs."""
    limit = 60 if method == "auto" else 120 if number <= 3 else 900
    arguments = ["--method", method, "--time-limit", limit, *options]
    return solver.solve(gerad(data, number), *arguments, model=TIGHT_SCENARIO if tight else ())


def solve_month(solver: Solver, data: Path, name: str, ranks: int | None = None) -> Run:
    gap, limit = MONTHS[name]
    return solver.solve(data / "months" / name, "--gap", gap, "--time-limit", limit, ranks=ranks)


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


def crews_table(solver: Solver, data: Path) -> Table:
    yield ["Instance", *PROOF_HEADER]
    # The second checker knows no daily crews.
    run = replace(solver, referee=None).solve(gerad(data, 7), "--time-limit", 60, model=["--crew-availability"])
    yield ["7, `--crew-availability`", *proof_cells(run)]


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
    """Short runs are made with several seeds, as one of them says little on a shared machine."""
    count = solver.ranks
    yield ["Instance", "Seconds, 1 core", f"Speed-up, {count} ranks", f"{count} threads", "Same plan", "Serial share"]
    fleet = FLEETS[1]
    cases = {
        "`aa-2006-05` to 0.1%, seeds 1 to 3": (data / "months" / "aa-2006-05", 0.1, [], range(1, 4)),
        f"{fleet.title} to 0.5%": (fleet.folder(data), 0.5, fleet.model(data), range(1, 2)),
    }
    for name, (instance, gap, model, seeds) in cases.items():
        judged = replace(solver, referee=solver.contract_referee) if model else solver
        sizes = [(1, 1), (count, 1), (1, count)]
        by_seed = [
            [judged.solve(instance, "--gap", gap, "--seed", seed, model=model, ranks=r, threads=t) for r, t in sizes]
            for seed in seeds
        ]
        same = all(len({(run.folder / "pairings.csv").read_bytes() for run in runs}) == 1 for runs in by_seed)
        alone, *shared = (statistics.mean(run.wall_seconds for run in runs) for runs in zip(*by_seed, strict=True))
        serial = statistics.mean(runs[0].summary["seconds_by_work"]["serial"] for runs in by_seed) / alone
        speed_ups = [f"{alone / time:.2f}" for time in shared]
        yield [name, seconds(alone), *speed_ups, "yes" if same else "no", f"{100 * serial:.1f}%"]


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


def disrupt(folder: Path, share: float) -> None:
    """Cancels half of that share of a native folder's legs, and moves the other half by 15 to 90 minutes."""
    chance = random.Random(1)
    with (folder / "flights.csv").open(newline="") as file:
        legs = list(csv.DictReader(file))
    changed = chance.sample(range(len(legs)), round(share * len(legs)))
    for index in changed[::2]:
        shift = timedelta(minutes=chance.choice([-1, 1]) * chance.randint(15, 90))
        for key in ["departure", "arrival"]:
            moved = datetime.fromisoformat(legs[index][key].replace("Z", "+00:00")) + shift
            legs[index][key] = moved.isoformat(timespec="minutes")
    cancelled = set(changed[1::2])
    with (folder / "flights.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(legs[0]))
        writer.writeheader()
        writer.writerows(leg for index, leg in enumerate(legs) if index not in cancelled)


def warm_start_table(solver: Solver, data: Path) -> Table:
    """Seconds to the same proven gap."""
    yield ["Month", "`--gap`", "Warm from", "Seconds, cold", "Seconds, warm", "Share"]
    months, fleet = data / "months", FLEETS[1]
    # Each with its gap and its model, and with the month before it or None for itself before a small change.
    cases: list[tuple[str, Path, float, list[str], Path | None]] = [
        ("`aa-2006-05`", months / "aa-2006-05", 0.35, [], months / "aa-2006-04"),
        ("`nw-1995-07`", months / "nw-1995-07", 0.75, [], months / "nw-1995-06"),
        ("`aa-2006-05`", months / "aa-2006-05", 0.35, [], None),
        ("`nw-1995-07`", months / "nw-1995-07", 0.75, [], None),
        (fleet.title, fleet.folder(data), fleet.gap_percent, fleet.model(data), None),
    ]
    for name, month, gap, model, month_before in cases:
        judged = replace(solver, referee=solver.contract_referee) if model else solver
        options = ["--gap", gap, "--time-limit", fleet.time_limit]
        earlier = judged.solve(month_before or month, *options, model=model)
        instance = month
        if month_before is None:
            instance = solver.work / f"{month.name}-changed"
            shutil.copytree(month, instance, copy_function=shutil.copyfile, dirs_exist_ok=True)
            disrupt(instance, SMALL_CHANGE)
        cold = judged.solve(instance, *options, model=model)
        warm = judged.solve(instance, *options, "--warm-start", earlier.folder, model=model)
        source = f"`{month_before.name}`" if month_before else "itself before the change"
        times = [seconds(run.wall_seconds) for run in (cold, warm)]
        yield [name, str(gap), source, *times, f"{warm.wall_seconds / cold.wall_seconds:.2f}"]


def repair_table(solver: Solver, data: Path) -> Table:
    yield ["`--change-price`", "Pairings kept", "Cost", "Uncovered", "Proven gap with the price", "Seconds"]
    published = solve_gerad(solver, data, 7, "auto")
    changed = solver.work / "instance7-disrupted"
    solver.call("convert", gerad(data, 7), "--out", changed, "--overwrite")
    disrupt(changed, 0.01)
    for price in [100, 500]:
        run = solver.solve(changed, "--initial", published.folder, "--change-price", price, "--time-limit", 19)
        repair = run.summary["repair"]
        kept = f"{100 * repair['kept_pairings'] / repair['published_pairings']:.1f}%"
        outcome = [money(run.cost), str(run.summary["uncovered"]), percent(repair["gap_percent"])]
        yield [str(price), kept, *outcome, seconds(run.wall_seconds)]
