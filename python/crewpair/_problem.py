"""A schedule with its bases and rules."""

import copy
import datetime
import math
import numbers
import os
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
from ._background import Call
from ._master import Column, Row, as_duals
from ._options import Function, Options, as_options, split_keywords
from ._plan import NativePlan, Pairings, Verdict, as_plan, to_plan, to_verdict
from ._result import Prediction, Progress, Result, Verification, saved
from ._rule_values import RuleValue, spell_rule_values
from ._runs import compare_by, on_disk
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
    `rules` is a file, or its text. Any further keyword is an option of the command, such as `sheet`, or else a key of
    a rules file, and takes the place of its value.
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
        **keywords: RuleValue,
    ) -> None:
        options, rule_values = split_keywords("Problem", keywords)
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
            options=options,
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
        **options: Any,
    ) -> Result:
        """Searches until it has proven `gap`, in percent; until `time_limit`, in seconds; or until it stops improving.

        It starts from the legal pairings of `initial`, and with a `change_price` each other pairing costs so much
        more. The `locked` pairings stay as they are. `on_progress` is called, on this thread, whenever the plan or
        the bound has become better. Ctrl-C ends the search, and the best plan is returned.

        The other keywords are the options of `crewpair solve`, such as `out`, `resume`, `warm_start`, `method` and
        `model`.
        """
        seconds = math.inf if time_limit is None else as_number("time_limit", time_limit, SECOND)
        if seconds < 0:
            raise _core.InputError("the time limit must be zero or more")
        price = as_number("change_price", change_price)
        if not callable(on_progress) and not _is_unset(on_progress):
            raise wrong_type("on_progress", "a function", on_progress)
        given, initial_plan, locked_plan = _with_plans("solve", options, initial, locked)
        call = Call(given, on_progress)
        settings = (
            as_number("gap", gap),
            seconds,
            as_whole_number("seed", seed, _SEEDS),
            0 if threads is None else as_whole_number("threads", threads, _C_INTS),
            initial_plan,
            price,
            locked_plan,
        )
        native = self._native
        return Result(call.run(lambda: native.solve(call.job, *settings, call.note_progress), outlasts_interrupt=True))

    def verify(
        self, run: Result | FilePath, *, initial: AnyPlan | None = None, locked: AnyPlan | None = None, **options: Any
    ) -> Verification:
        """Works a run's proof through again, and holds its plan and summary against it.

        The run of a repair or a lock needs the same `initial`, `change_price` and `locked` again.
        """
        given, initial_plan, locked_plan = _with_plans("verify", options, initial, locked)
        call, native = Call(given), self._native
        with on_disk("run", run) as path:
            return Verification(*call.run(lambda: native.verify(call.job, path, initial_plan, locked_plan)))

    def compare(self, first: AnyPlan, second: AnyPlan) -> dict[str, Any]:
        """Judges two runs or plans by this problem, as `crewpair compare --instance --json` does."""
        return compare_by(self._native.compare, first, second, self.write_plan)

    def predict(self, model: FilePath, **options: Any) -> list[Prediction]:
        """One for each leg, by a model that `train` wrote. The keywords are the options of `crewpair predict`."""
        call, native, file = Call(as_options("predict", options)), self._native, as_path("model", model)
        return [Prediction(*row) for row in call.run(lambda: native.predict(call.job, file))]

    def rows(self) -> list[Row]:
        """Of the master problem: one for each leg to operate, and then those of the bases and the other limits."""
        return [Row(*row) for row in self._native.rows()]

    def price(
        self, duals: Mapping[str, float] | Iterable[float], *, exact: bool = True, threads: int | None = None
    ) -> list[Column]:
        """Legal pairings of negative reduced cost, the best first. The list is empty only if there is none.

        `duals` has a number for each of `rows()`, or maps their names to numbers and leaves out zeros. Without `exact`,
        a quicker search comes first, whose columns need not be the best.
        """
        given, is_exact = as_duals(duals, self.rows), as_flag("exact", exact)
        count = 0 if threads is None else as_whole_number("threads", threads, _C_INTS)
        call, native = Call({}), self._native
        pairings, figures = call.run(lambda: native.price(call.job, given, is_exact, count))
        return [Column(pairing, *own) for pairing, own in zip(to_plan(pairings), figures, strict=True)]

    def check(self, plan: AnyPlan) -> Verdict:
        """Judges and costs any plan."""
        return to_verdict(self._native.check(_pairings_of("plan", plan)))

    def report(self, plan: AnyPlan, file: FilePath | None = None) -> str:
        """Returns one HTML page on any plan, and writes it if a file is given."""
        return saved(self._native.report(_pairings_of("plan", plan)), file)

    def write_plan(self, plan: AnyPlan, file: FilePath) -> None:
        """Writes it as a pairings.csv."""
        self._native.write_plan(_pairings_of("plan", plan), as_path("file", file))


def _with_plans(
    function: Function, keywords: Mapping[str, Any], initial: Any, locked: Any
) -> tuple[Options, NativePlan, NativePlan]:
    """A plan in a file becomes an option, so that a run which replaces that file keeps a copy of it."""
    if is_path(locked) and keywords.get("lock") is not None:
        raise _core.InputError("the locked pairings are given twice")
    options = as_options(function, keywords)

    def in_memory(keyword: str, option: str, plan: Any) -> NativePlan:
        if is_path(plan):
            options[option] = as_path(keyword, plan)
        return [] if plan is None or is_path(plan) else _pairings_of(keyword, plan)

    return options, in_memory("initial", "initial", initial), in_memory("locked", "lock", locked)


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
