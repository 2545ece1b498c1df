"""The benchmarks of the connection predictor, and of the solver with its advice."""

import csv
import json
from dataclasses import replace
from pathlib import Path

from airline_suites import FLEETS, Fleet
from cells import Table, money, percent, seconds
from runs import Run, Solver

NORTHWEST = [f"nw-1995-0{month}" for month in range(4, 7)]
AMERICAN, VIRGIN = FLEETS[0], FLEETS[-1]
LAST_TRAINING_DAY = 21
GAP_PERCENT = 0.75
ALASKA = ["as-2006-02", "as-2006-04"]

FIGURES = {
    "Recall": "candidate_recall",
    "Accuracy": "next_leg_accuracy",
    "First departure": "first_departure_accuracy",
    "Same aircraft": "same_aircraft_accuracy",
    "Last month": "last_month_accuracy",
    "Errors saved": "error_reduction",
}


def rules(solver: Solver) -> list[str]:
    """A price on changing aircraft gives plans habits to learn."""
    file = solver.work / "aircraft-change.ini"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("[costs]\naircraft_change = 50\n")
    return ["--rules", str(file)]


def solve_month(solver: Solver, month: Path, *options: object) -> Run:
    return solver.solve(month, "--gap", GAP_PERCENT, "--time-limit", 900, *options, model=rules(solver))


def samples(solver: Solver, data: Path, names: list[str]) -> list[object]:
    options: list[object] = [*rules(solver)]
    for name in names:
        month = data / "months" / name
        options += ["--month", month, solve_month(solver, month).folder]
    return options


def accuracy_cells(solver: Solver, training: list[object], test: list[object]) -> list[str]:
    model, training_seconds = solver.train(*training)
    figures = json.loads(solver.call("evaluate", "--model", model, "--json", *test))
    return [*(f"{100 * figures[key]:.2f}%" for key in FIGURES.values()), seconds(training_seconds)]


def published(data: Path, fleet: Fleet) -> list[object]:
    folder = fleet.folder(data)
    return ["--month", folder, folder / f"airline-plan-{fleet.name}.csv", *fleet.model(data)]


def first_weeks(data: Path, fleet: Fleet) -> list[object]:
    """The tails of a book give its plan away."""
    return [*published(data, fleet), "--no-aircraft", "--last-day", LAST_TRAINING_DAY]


def accuracy_table(solver: Solver, data: Path) -> Table:
    yield ["Tested on", *FIGURES, "Seconds to train"]
    for fleet in [AMERICAN, VIRGIN]:
        later = [*published(data, fleet), "--first-day", LAST_TRAINING_DAY + 1]
        yield [fleet.title, *accuracy_cells(solver, first_weeks(data, fleet), later)]
    training, test = samples(solver, data, NORTHWEST), samples(solver, data, ["nw-1995-07"])
    yield ["`nw-1995-07`", *accuracy_cells(solver, training, test)]


def monthly_rows(solver: Solver, month: Path, terms: list[str], model: Path) -> Table:
    rolling = solver.solve(month, "--method", "rolling", model=terms)
    runs = {"rolling": rolling}
    runs["baseline"] = solver.solve(month, "--method", "baseline", "--initial", rolling.folder, model=terms)
    for name in ["h1", "h2", "adapt-h1", "adapt-h2"]:
        runs[name] = solver.solve(month, "--method", "dca", "--clusters", name, "--model", model, model=terms)
    for name, run in runs.items():
        costs = [money(run.cost), percent(100 * (run.cost / rolling.cost - 1)), money(run.summary["base_cost"])]
        title = f"`{month.name}`" if run is rolling else ""
        yield [title, f"`{name}`", *costs, str(run.summary["deadheads"]), seconds(run.wall_seconds)]


def clusters_table(solver: Solver, data: Path) -> Table:
    """The paper's monthly table. No run has a time limit."""
    yield ["Month", "Method", "Cost", "Against `rolling`", "Base cost", "Deadheads", "Seconds"]
    model, _ = solver.train(*first_weeks(data, VIRGIN))
    yield from monthly_rows(
        replace(solver, referee=solver.contract_referee), VIRGIN.folder(data), VIRGIN.model(data), model
    )
    model, _ = solver.train(*samples(solver, data, ALASKA))
    yield from monthly_rows(solver, data / "months" / "as-2006-05", rules(solver), model)


def windows_table(solver: Solver, data: Path) -> Table:
    """The paper's table by window."""
    counts = {"Legs": "rows", "ARMP rows": "aggregated_rows", "Fractional": "fractional_variables", "Nodes": "nodes"}
    yield ["Window", *counts, "Root LP", "Integer", "Above the root", "Seconds to the root", "Seconds"]
    model, _ = solver.train(*first_weeks(data, AMERICAN))
    run = replace(solver, referee=solver.contract_referee).solve(
        AMERICAN.folder(data), "--method", "dca", "--model", model, model=AMERICAN.model(data)
    )
    for row in csv.DictReader((run.folder / "windows.csv").read_text().splitlines()):
        root, integer = float(row["root_lp"]), float(row["integer_cost"])
        costs = [money(root), money(integer), percent(100 * (integer / root - 1))]
        times = [seconds(float(row[key])) for key in ["root_seconds", "seconds"]]
        yield [row["window"], *(f"{int(row[key]):,}" for key in counts.values()), *costs, *times]
    yield ["Month", *[""] * (len(counts) + 1), money(run.cost), "", "", seconds(run.wall_seconds)]


def advice_table(solver: Solver, data: Path) -> Table:
    phases = {"To predict": "predict", "To relax": "relax", "To dive": "dive", "To prove": "bound"}
    yield ["`auto` starts", "Cost", "Proven gap", *phases, "Seconds in all"]
    model, _ = solver.train(*samples(solver, data, NORTHWEST))
    last_month = solve_month(solver, data / "months" / NORTHWEST[-1]).folder
    starts: dict[str, list[object]] = {
        "cold": [],
        "from the model": ["--model", model],
        "from June's run": ["--warm-start", last_month],
    }
    for name, options in starts.items():
        run = solve_month(solver, data / "months" / "nw-1995-07", *options)
        times = [*(run.summary["seconds_by_phase"].get(phase, 0) for phase in phases.values()), run.wall_seconds]
        yield [name, money(run.cost), percent(run.summary["gap_percent"]), *map(seconds, times)]
