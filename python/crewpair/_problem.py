"""A schedule with its bases and rules."""

import copy
import datetime
import math
import numbers
import os
import queue
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeAlias

from . import _core
from ._arguments import (
    FilePath,
    as_date,
    as_flag,
    as_mapping,
    as_names,
    as_number,
    as_path,
    as_whole_number,
    is_path,
    is_second,
    naming,
    wrong_type,
)
from ._plan import NativePlan, Pairings, Verdict, as_plan, to_verdict
from ._result import Progress, Result, saved
from ._rule_values import RuleValue, spell_rule_values
from ._source import Reading, Source
from ._tables import Frame, Table, as_csv, is_frame
from ._values import SECOND, is_a, is_collection, sound_text

AnyPlan: TypeAlias = Result | FilePath | Frame | Pairings

_RELIEF_SEATS = range(3, 5)
_SEEDS = range(2**64)
_C_INTS = range(-(2**31), 2**31)


class Problem:
    """A schedule with its bases and rules. It never changes. Bad input raises InputError or TypeError.

    `path` is a folder or one file of flights. `flights`, `bases`, `airports` and `crews` are tables in place of its
    files: records or pandas frames. `bases` may also be names, or a mapping of names to their limits in hours.
    `rules` is a file, or its text. Any further keyword is a key of a rules file, and takes the place of its value.
    """

    def __init__(
        self,
        path: FilePath | None = None,
        *,
        flights: Table | None = None,
        bases: Table | Iterable[str] | Mapping[str, float | datetime.timedelta] | None = None,
        airports: Table | FilePath | None = None,
        crews: Table | None = None,
        rules: FilePath | None = None,
        fleet: str | int | Iterable[str | int] | None = (),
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
        folder = None if path is None else as_path("path", path, "a path (a table goes in flights=)")
        if flights is not None and folder is not None and not os.path.isdir(folder):
            raise _core.InputError(f"{folder}: is no folder, so it cannot go with flights")
        headers = {} if columns is None else as_mapping("columns", columns)
        base_names, base_table = _split_bases(bases)
        airports_file = as_path("airports", airports) if is_path(airports) else None
        tables = {
            "flights": flights,
            "crews": crews,
            "bases": base_table,
            "airports": None if airports_file else airports,
        }
        texts = {f"{name}.csv": as_csv(name, table, headers) for name, table in tables.items() if table is not None}
        if isinstance(rules, str) and (not rules or "=" in rules or "\n" in rules) and not os.path.isfile(rules):
            with naming("<rules>"):
                texts["rules.ini"] = sound_text(rules)
            rules = None
        source = Source(
            path=folder,
            texts=texts,
            rules=None if rules is None else as_path("rules", rules, "a path or a text (single values are keywords)"),
            rule_values=spell_rule_values(rule_values),
            airports=airports_file,
            bases=base_names,
            fleets=[] if fleet is None else as_names("fleet", fleet),
            seat=0 if _is_unset(seat) else as_whole_number("seat", seat, _RELIEF_SEATS),
            first_day=None if first_day is None else as_date("first_day", first_day),
            last_day=None if last_day is None else as_date("last_day", last_day),
            carry_in=None if carry_in is None else as_path("carry_in", carry_in),
            carry_out=_is_on("carry_out", carry_out),
            crew_availability=_is_on("crew_availability", crew_availability) or crews is not None,
            columns=headers,
            local_times=is_second("times", times, "utc", "local"),
            month_first=is_second("date_order", date_order, "dmy", "mdy"),
        )
        self._read(source)

    def _read(self, source: Source) -> None:
        self._reading = Reading(source)
        for text in self._native.warnings():
            warnings.warn(text, stacklevel=3)

    @property
    def _native(self) -> _core.Problem:
        return self._reading.problem

    @property
    def leg_count(self) -> int:
        return self._native.leg_count()

    def with_rules(self, **rule_values: RuleValue) -> "Problem":
        """The same problem with other values for these keys. Its files are read again."""
        other = copy.copy(self)
        other._read(self._reading.source.with_rule_values(spell_rule_values(rule_values)))
        return other

    def solve(
        self,
        *,
        gap: float = 0.01,
        time_limit: float | datetime.timedelta | None = None,
        seed: int = 1,
        threads: int | None = None,
        initial: AnyPlan | None = (),
        change_price: float = 0,
        locked: AnyPlan | None = (),
        on_progress: Callable[[Progress], object] | None = None,
    ) -> Result:
        """Searches until it has proven `gap`, in percent; until `time_limit`, in seconds; or until it stops improving.

        It starts from the legal pairings of `initial`, and with a `change_price` each other pairing costs so much
        more. The `locked` pairings stay as they are. `on_progress` is called, on this thread, whenever the plan or
        the bound has become better. Ctrl-C ends the search, and the best plan is returned.
        """
        seconds = math.inf if time_limit is None else as_number("time_limit", time_limit, SECOND)
        if seconds < 0:
            raise _core.InputError("the time limit must be zero or more")
        price = as_number("change_price", change_price)
        if not callable(on_progress) and not _is_unset(on_progress):
            raise wrong_type("on_progress", "a function", on_progress)
        job = _core.Job(
            as_number("gap", gap),
            seconds,
            as_whole_number("seed", seed, _SEEDS),
            0 if threads is None else as_whole_number("threads", threads, _C_INTS),
            [] if initial is None else _pairings_of("initial", initial),
            price,
            [] if locked is None else _pairings_of("locked", locked),
        )
        return Result(_await(self._native, job, on_progress))

    def check(self, plan: AnyPlan) -> Verdict:
        """Judges and costs any plan."""
        return to_verdict(self._native.check(_pairings_of("plan", plan)))

    def report(self, plan: AnyPlan, file: FilePath | None = None) -> str:
        """Returns one HTML page on any plan, and writes it if a file is given."""
        return saved(self._native.report(_pairings_of("plan", plan)), file)

    def write_plan(self, plan: AnyPlan, file: FilePath) -> None:
        """Writes it as a pairings.csv."""
        self._native.write_plan(_pairings_of("plan", plan), as_path("file", file))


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
            if callable(on_progress):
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


def _pairings_of(name: str, plan: Any) -> NativePlan:
    if is_path(plan):
        return _core.read_plan(as_path(name, plan))
    if is_frame(plan):
        return _core.parse_plan(f"<{name}>", as_csv(name, plan, {}))
    return as_plan(name, plan.plan if isinstance(plan, Result) else plan)


def _split_bases(bases: Any) -> tuple[list[str], Table | None]:
    """They are either names or a table."""
    if bases is None or is_frame(bases):
        return [], bases
    if isinstance(bases, str):
        return as_names("bases", bases), None
    if not is_collection(bases):
        raise wrong_type("bases", "a table, names, or a mapping of names to hours", bases)
    items = list(bases)
    # A Series holds names, or limits with the names as its index.
    holds_limits = (
        is_a(bases, "pandas", "Series")
        and bases.index.dtype.kind not in "iu"
        and not all(isinstance(item, str) for item in items)
    )
    if isinstance(bases, Mapping) or holds_limits:
        return [], [{"base": name, "credit_limit_hours": hours} for name, hours in bases.items()]
    if not items:
        raise _core.InputError("bases is empty")
    return ([], items) if isinstance(items[0], Mapping) else (as_names("bases", items), None)


def _is_on(name: str, flag: object) -> bool:
    return flag is not None and as_flag(name, flag)


def _is_unset(value: object) -> bool:
    return value is None or (isinstance(value, numbers.Real) and value == 0)
