"""The benchmarks on what house rules and EASA's limits cost in time."""

import csv
import re
from dataclasses import replace
from pathlib import Path

from airline_suites import FLEETS, Fleet, solve_fleet
from cells import PROOF_HEADER, Table, proof_cells
from runs import Run, Solver

COOKBOOK = Path(__file__).parent.parent / "docs" / "cookbook.md"
SPECIAL_AIRPORTS = {"BOG", "EGE", "GUA", "MDE", "MEX", "SJO", "UIO"}
"""High or among mountains, for the recipe that keeps marked airports to the crews of some bases."""


ROOMS = 75
"""In place of the recipe's 300 hotel nights, which this month would not reach."""


def cookbook_options(solver: Solver, data: Path, fleet: Fleet) -> list[str]:
    recipes = re.findall(r"```ini\n(.*?)```", COOKBOOK.read_text(), re.DOTALL)
    rules = solver.work / f"{fleet.name}-cookbook.ini"
    rules.write_text("\n".join([fleet.rules(data).read_text(), *recipes]).replace("<= 300", f"<= {ROOMS}"))
    airports = solver.work / "marked-airports.csv"
    with (fleet.folder(data) / "airports.csv").open() as plain, airports.open("w") as marked:
        header, *rows = csv.reader(plain)
        marked_rows = ([*row, "yes" if row[0] in SPECIAL_AIRPORTS else "no"] for row in rows)
        csv.writer(marked).writerows([[*header, "special"], *marked_rows])
    return ["--rules", str(rules), "--airports", str(airports)]


def easa_options(solver: Solver, data: Path, fleet: Fleet) -> list[str]:
    rules = solver.work / f"{fleet.name}-easa.ini"
    rules.write_text(fleet.rules(data).read_text().replace("far117", "easa"))
    return ["--rules", str(rules)]


def solve_under(solver: Solver, data: Path, fleet: Fleet, options: list[str]) -> Run:
    """No second checker knows these rules."""
    limits = ["--gap", fleet.gap_percent, "--time-limit", 2 * fleet.time_limit]
    return replace(solver, referee=None).solve(fleet.folder(data), *limits, model=["--fleet", fleet.name, *options])


def rules_table(solver: Solver, data: Path) -> Table:
    solver.work.mkdir(parents=True, exist_ok=True)
    fleets = {fleet.name: fleet for fleet in FLEETS if fleet.book == "aa-2022-05"}
    yield ["Fleet", "Rules", *PROOF_HEADER[1:], "Times as long"]
    variants = {"part 117 and the cookbook": cookbook_options, "EASA": easa_options}
    for name, titles in [("737", list(variants)), ("787", ["EASA"])]:
        plain = solve_fleet(solver, data, fleets[name])
        yield [name, "part 117", *proof_cells(plain)[1:], "1"]
        for title in titles:
            run = solve_under(solver, data, fleets[name], variants[title](solver, data, fleets[name]))
            yield [name, title, *proof_cells(run)[1:], f"{run.wall_seconds / plain.wall_seconds:.2f}"]
