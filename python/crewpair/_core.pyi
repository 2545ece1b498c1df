from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

_Plan: TypeAlias = Sequence[tuple[str, Sequence[tuple[str, bool]]]]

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
    def __init__(self, other: Source = ..., /) -> None: ...

class Verdict:
    cost: float
    avoidable_cost: float
    violations: list[str]
    uncovered: list[str]

class LegPrice:
    leg: str
    price: float

class Result:
    verdict: Verdict
    lower_bound: float | None
    gap_percent: float | None
    stop_reason: str
    leg_prices: list[LegPrice]
    def plan(self) -> _Plan: ...
    def file(self, name: str, /) -> str: ...
    def write(self, folder: Path, /) -> None: ...
    def report(self) -> str: ...

class Job:
    def __init__(
        self,
        gap: float,
        time_limit: float,
        seed: int,
        threads: int,
        initial: _Plan,
        change_price: float,
        locked: _Plan,
        /,
    ) -> None: ...
    def stop(self) -> None: ...

class Problem:
    @staticmethod
    def read(source: Source, /) -> Problem: ...
    def leg_count(self) -> int: ...
    def warnings(self) -> list[str]: ...
    def solve(self, job: Job, on_progress: Callable[[float, float, float | None], None], /) -> Result: ...
    def check(self, plan: _Plan, /) -> Verdict: ...
    def report(self, plan: _Plan, /) -> str: ...
    def write_plan(self, plan: _Plan, file: Path, /) -> None: ...

def read_plan(file: Path, /) -> _Plan: ...
