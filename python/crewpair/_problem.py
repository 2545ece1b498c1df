"""A schedule with its bases and rules."""

import copy
import datetime
import math
import os
import queue
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias

from . import _core
from ._plan import FilePath, Pairing, Pairings, Verdict, read_plan, to_plan, to_verdict
from ._result import Progress, Result, saved
from ._tables import Frame, Table, as_csv, spell

AnyPlan: TypeAlias = Result | FilePath | Pairings
RuleValue: TypeAlias = float | str | datetime.timedelta | list[str]


class Problem:
    """A schedule with its bases and rules. It never changes. Bad input raises InputError.

    `path` is a folder or one file of flights. `flights`, `bases`, `airports` and `crews` are tables in place of its
    files: records or pandas frames. `bases` may also be names, or a mapping of names to their limits in hours.
    `rules` is a file, or its text. Any further keyword is a key of a rules file, and takes the place of its value.
    """

    def __init__(
        self,
        path: FilePath | None = None,
        *,
        flights: Table | None = None,
        bases: Table | Iterable[str] | Mapping[str, float] | None = None,
        airports: Table | FilePath | None = None,
        crews: Table | None = None,
        rules: FilePath | None = None,
        fleet: str | Iterable[str] = (),
        seat: Literal[3, 4] | None = None,
        first_day: datetime.date | str | None = None,
        last_day: datetime.date | str | None = None,
        carry_in: FilePath | None = None,
        carry_out: bool = False,
        crew_availability: bool = False,
        columns: Mapping[str, str] | None = None,
        times: Literal["utc", "local"] | None = None,
        date_order: Literal["dmy", "mdy"] | None = None,
        **rule_values: RuleValue,
    ) -> None:
        source = _core.Source()
        if path is not None:
            source.path = Path(path)
        if flights is not None and path is not None and not os.path.isdir(path):
            raise _core.InputError(f"{os.fspath(path)}: is no folder, so it cannot go with flights")
        tables = {"flights.csv": flights, "crews.csv": crews, "bases.csv": _take_bases(bases, source)}
        if isinstance(airports, str | os.PathLike):
            source.airports = Path(airports)
        else:
            tables["airports.csv"] = airports
        texts = {name: as_csv(table) for name, table in tables.items() if table is not None}
        if isinstance(rules, str) and (not rules or "=" in rules or "\n" in rules) and not os.path.isfile(rules):
            texts["rules.ini"] = rules
        elif rules is not None:
            source.rules = Path(rules)
        source.texts = texts
        source.crew.fleets = [name.strip() for name in (fleet.split(",") if isinstance(fleet, str) else fleet)]
        source.crew.seat = seat or 0
        source.first_day = None if first_day is None else str(first_day)
        source.last_day = None if last_day is None else str(last_day)
        source.carry_in = None if carry_in is None else Path(carry_in)
        source.carry_out = carry_out
        source.crew_availability = crew_availability or crews is not None
        source.columns = dict(columns or {})
        source.local_times = _is_second("times", times, "utc", "local")
        source.month_first = _is_second("date_order", date_order, "dmy", "mdy")
        self._read(source, rule_values)

    def _read(self, source: _core.Source, rule_values: Mapping[str, RuleValue]) -> None:
        source.rule_values = source.rule_values | {key: spell(value) for key, value in rule_values.items()}
        self._source = source
        self._native = _core.Problem.read(source)
        for text in self._native.warnings():
            warnings.warn(text, stacklevel=3)

    @property
    def leg_count(self) -> int:
        return self._native.leg_count()

    def with_rules(self, **rule_values: RuleValue) -> "Problem":
        """The same problem with other values for these keys. Its files are read again."""
        other = copy.copy(self)
        other._read(_core.Source(self._source), rule_values)
        return other

    def solve(
        self,
        *,
        gap: float = 0.01,
        time_limit: float | None = None,
        seed: int = 1,
        threads: int | None = None,
        initial: AnyPlan = (),
        change_price: float = 0,
        locked: AnyPlan = (),
        on_progress: Callable[[Progress], object] | None = None,
    ) -> Result:
        """Searches until it has proven `gap`, in percent; until `time_limit`, in seconds; or until it stops improving.

        It starts from the legal pairings of `initial`, and with a `change_price` each other pairing costs so much
        more. The `locked` pairings stay as they are. `on_progress` is called, on this thread, whenever the plan or
        the bound has become better. Ctrl-C ends the search, and the best plan is returned.
        """
        if time_limit is not None and time_limit < 0:
            raise _core.InputError("the time limit must be zero or more")
        seconds = math.inf if time_limit is None else time_limit
        job = _core.Job(gap, seconds, seed, threads or 0, _pairings_of(initial), change_price, _pairings_of(locked))
        return Result(_await(self._native, job, on_progress))

    def check(self, plan: AnyPlan) -> Verdict:
        """Judges and costs any plan."""
        return to_verdict(self._native.check(_pairings_of(plan)))

    def report(self, plan: AnyPlan, file: FilePath | None = None) -> str:
        """Returns one HTML page on any plan, and writes it if a file is given."""
        return saved(self._native.report(_pairings_of(plan)), file)

    def write_plan(self, plan: AnyPlan, file: FilePath) -> None:
        """Writes it as a pairings.csv."""
        self._native.write_plan(_pairings_of(plan), Path(file))


def _await(problem: _core.Problem, job: _core.Job, on_progress: Callable[[Progress], object] | None) -> _core.Result:
    """Python handles signals only while its own code runs on the main thread, so the search gets another."""
    events: queue.SimpleQueue[Progress | None] = queue.SimpleQueue()
    outcome: list[_core.Result | Exception] = []

    def search() -> None:
        try:
            outcome.append(problem.solve(job, lambda *now: events.put(Progress(*now))))
        except Exception as error:
            outcome.append(error)
        events.put(None)

    thread = threading.Thread(target=search, name="crewpair")
    thread.start()
    try:
        while (progress := _next_event(events)) is not None:
            if on_progress:
                on_progress(progress)
    except KeyboardInterrupt:
        pass
    finally:
        job.stop()
        thread.join()
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def _next_event(events: "queue.SimpleQueue[Progress | None]") -> Progress | None:
    """It waits in short spells, as a signal that reaches another thread does not wake this one."""
    while True:
        try:
            return events.get(timeout=0.1)
        except queue.Empty:
            continue


def _pairings_of(plan: AnyPlan) -> list[Pairing]:
    if isinstance(plan, Result):
        return plan.plan
    return read_plan(plan) if isinstance(plan, str | os.PathLike) else to_plan(plan)


def _take_bases(bases: Table | Iterable[str] | Mapping[str, float] | None, source: _core.Source) -> Table | None:
    """Names go into the source. Anything else is returned as a table."""
    if bases is None or isinstance(bases, Frame):
        return bases
    if isinstance(bases, Mapping):
        return [{"base": name, "credit_limit_hours": hours} for name, hours in bases.items()]
    items: list[Any] = bases.split(",") if isinstance(bases, str) else list(bases)
    if not items or not isinstance(items[0], str):
        return items
    source.bases = [name.strip() for name in items]
    return None


def _is_second(name: str, word: str | None, first: str, second: str) -> bool | None:
    if word not in (None, first, second):
        raise _core.InputError(f"{name} must be {first} or {second}, not {word!r}")
    return None if word is None else word == second
