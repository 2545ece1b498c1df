from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

_Plan: TypeAlias = Sequence[tuple[str, Sequence[tuple[str, bool]], str]]

version: str

class InputError(ValueError): ...

class Crew:
    fleets: list[str]
    seat: int

class Source:
    path: Path
    texts: dict[str, str]
    rules: Path | None
    rule_values: dict[str, str]
    airports: Path | None
    bases: list[str]
    crew: Crew
    first_day: str | None
    last_day: str | None
    carry_in: Path | None
    carry_out: bool
    crew_availability: bool
    columns: dict[str, str]
    local_times: bool | None
    month_first: bool | None
    def set_options(self, options: dict[str, bytes], /) -> None: ...

class Verdict:
    cost: float
    avoidable_cost: float
    violations: list[str]
    uncovered: list[str]
    deadheads_on_uncovered_legs: list[str]

class LegPrice:
    leg: str
    price: float

class Result:
    verdict: Verdict
    lower_bound: float | None
    gap_percent: float | None
    stop_reason: str
    leg_prices: list[LegPrice]
    files: dict[str, str]
    def plan(self) -> _Plan: ...

class Job:
    def __init__(self, options: dict[str, bytes], on_warning: Callable[[str], None], /) -> None: ...
    def stop(self) -> None: ...

class Problem:
    @staticmethod
    def read(source: Source, /) -> tuple[Problem, list[str]]: ...
    def leg_count(self) -> int: ...
    def warnings(self) -> list[str]: ...
    def solve(
        self,
        job: Job,
        gap: float,
        time_limit: float,
        seed: int,
        threads: int,
        initial: _Plan,
        change_price: float,
        locked: _Plan,
        on_progress: Callable[[float, float, float | None], None],
        /,
    ) -> Result: ...
    def verify(
        self, job: Job, run: Path, initial: _Plan, locked: _Plan, /
    ) -> tuple[str | None, float | None, int, bool, bool]: ...
    def rows(self) -> list[tuple[str, bool, float, float]]: ...
    def price(
        self, job: Job, duals: dict[str, float], exact: bool, threads: int, /
    ) -> tuple[_Plan, list[tuple[float, float, dict[str, float]]]]: ...
    def predict(
        self, job: Job, model: Path, /
    ) -> list[tuple[str, str, float, float, bool, float, float, str, float | None]]: ...
    def compare(self, first: Path, second: Path, /) -> str: ...
    def check(self, plan: _Plan, /) -> Verdict: ...
    def report(self, plan: _Plan, /) -> str: ...
    def write_plan(self, plan: _Plan, file: Path, /) -> None: ...

def compare(first: Path, second: Path, /) -> str: ...
def train(job: Job, months: Sequence[tuple[Problem, Path]], out: Path, /) -> tuple[int, float, str]: ...
def options_of(function: str, /) -> dict[str, tuple[str, str]]: ...
def read_plan(file: Path, /) -> _Plan: ...
def parse_plan(name: str, text: str, /) -> _Plan: ...
def find_fields(table: str, header: str, columns: dict[str, str], /) -> dict[str, int]: ...
def write_run(files: dict[str, str], folder: Path, /) -> None: ...
def report_run(files: dict[str, str], /) -> str: ...
