"""The benchmarks on airlines' own months, under part 117 and their pay."""

import json
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from cells import PROOF_HEADER, Table, money, percent, proof_cells
from runs import Run, Solver


@dataclass(frozen=True)
class Fleet:
    book: str
    name: str
    gap_percent: float
    time_limit: int
    rules_file: str | None = None
    """If it is not the one named after the fleet."""
    has_referee: bool = True
    """The second checker knows no house rules."""

    def folder(self, data: Path) -> Path:
        return data / "books" / self.book

    def rules(self, data: Path) -> Path:
        return self.folder(data) / (self.rules_file or f"{self.name}.ini")

    def model(self, data: Path) -> list[str]:
        return ["--fleet", self.name, "--rules", str(self.rules(data))]

    @property
    def title(self) -> str:
        return f"`{self.book}`, {self.name}" + (f", `{self.rules_file}`" if self.rules_file else "")


FLEETS = [
    Fleet("aa-2022-05", "320", 1, 1200),
    Fleet("aa-2022-05", "737", 1, 1200),
    Fleet("aa-2022-05", "777", 0.3, 90),
    Fleet("aa-2022-05", "787", 0.3, 90),
    Fleet("vx-2014-01", "320", 0.3, 90),
]
# Under the terms of fleet 737, this small month has a large one's gap.
HARD_FLEET = Fleet("vx-2014-01", "320", 0.25, 1200, "hard.ini")
LONG_RUNS = [
    replace(FLEETS[0], gap_percent=0.4, time_limit=7200),
    replace(FLEETS[1], gap_percent=0.4),
    Fleet("ua-2026-01", "320", 1, 3600, "320-quality.ini", has_referee=False),
]


def solve_fleet(solver: Solver, data: Path, fleet: Fleet) -> Run:
    limits = ["--gap", fleet.gap_percent, "--time-limit", fleet.time_limit]
    referee = solver.contract_referee if fleet.has_referee else None
    return replace(solver, referee=referee).solve(fleet.folder(data), *limits, model=fleet.model(data))


def check_published_plan(solver: Solver, data: Path, fleet: Fleet) -> dict[str, Any]:
    """It may break a rule, so the exit code says nothing."""
    plan = fleet.folder(data) / f"airline-plan-{fleet.name}.csv"
    command = [str(solver.program), "check", str(fleet.folder(data)), str(plan), *fleet.model(data), "--json"]
    verdict: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    return verdict


def proofs_table(solver: Solver, data: Path, fleets: list[Fleet] = FLEETS) -> Table:
    yield ["Fleet", "`--gap`", *PROOF_HEADER[1:], "Gap as a share of the avoidable cost"]
    for fleet in fleets:
        run = solve_fleet(solver, data, fleet)
        share = percent(run.summary["avoidable_gap_percent"])
        yield [fleet.title, str(fleet.gap_percent), *proof_cells(run)[1:], share]


def long_runs_table(solver: Solver, data: Path) -> Table:
    return proofs_table(solver, data, LONG_RUNS)


def figure_cells(verdict: dict[str, Any]) -> list[str]:
    above_block = 100 * (verdict["paid_minutes"] / verdict["block_minutes"] - 1)
    counts = [f"{verdict[key]:,}" for key in ["hotel_nights", "deadheads", "aircraft_changes"]]
    by_days = verdict["pairings_by_days"]
    lengths = " / ".join(str(by_days.get(str(days), 0)) for days in range(1, max(map(int, by_days)) + 1))
    illegal = len({violation["pairing"] for violation in verdict["violations"]})
    faults = [str(illegal), str(verdict["uncovered"])]
    return [money(verdict["avoidable_cost"]), f"{above_block:.2f}%", *counts, lengths, *faults]


def comparison_table(solver: Solver, data: Path) -> Table:
    figures = ["Avoidable cost", "Pay above block time", "Hotel nights", "Deadheads", "Aircraft changes"]
    yield ["Fleet", "Plan", *figures, "Trips of 1 / 2 / ... days", "Illegal pairings", "Uncovered"]
    for fleet in FLEETS:
        yield [fleet.title, "airline", *figure_cells(check_published_plan(solver, data, fleet))]
        yield ["", "crewpair", *figure_cells(solve_fleet(solver, data, fleet).summary)]
