"""Turns a carrier's month of the on-time data of the US Bureau of Transportation Statistics into a native folder."""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from pathlib import Path
from typing import NamedTuple

from studies.errors import StudyError

from datasets.airports import Airports
from datasets.native import MINUTE, LegIds, minutes_in, write_table

LONGEST_LEG_MINUTES = 480
SHORTEST_SIT = timedelta(minutes=30)
# The limits of all bases together are so many times the block hours.
LIMIT_FACTOR = 1.03
SHORTEST_TAIL = 4
# The Bureau asks for causes only from this delay on.
CAUSES_FROM_MINUTES = 15
QUERY = """
    select distinct DAYOFMONTH, ORIGIN, CRSDEPTIME::int, FLIGHTNUM::int, DEST, coalesce(TAILNUM, ''),
        try_cast(CRSELAPSEDTIME as double)::int, try_cast(DEPDELAY as double)::int, try_cast(ARRDELAY as double)::int,
        try_cast(LATEAIRCRAFTDELAY as double)::int, CANCELLED::double::int, DIVERTED::double::int
    from read_parquet(?) where UNIQUECARRIER = ? and YEAR = ? and MONTH = ? order by all
"""


class Report(NamedTuple):
    day: int
    origin: str
    clock: int
    number: int
    destination: str
    tail: str
    block_minutes: int | None
    departure_delay: int | None
    arrival_delay: int | None
    late_aircraft_delay: int | None
    cancelled: int
    diverted: int

    @property
    def flight(self) -> tuple[int, str, int, int, str]:
        return self.day, self.origin, self.clock, self.number, self.destination

    @property
    def delays(self) -> tuple[int | None, ...]:
        """A cancelled leg has none, and a diverted one none at its arrival."""
        if self.cancelled:
            return None, None, None, self.cancelled
        arrival = None if self.diverted else self.arrival_delay
        has_causes = arrival is not None and arrival >= CAUSES_FROM_MINUTES
        return self.departure_delay, arrival, self.late_aircraft_delay if has_causes else None, self.cancelled


class Leg(NamedTuple):
    departure: datetime
    arrival: datetime
    origin: str
    destination: str
    id: str
    report: Report


@dataclass(frozen=True)
class Month:
    carrier: str
    year: int
    month: int
    bases: list[str]
    has_delays: bool

    @property
    def name(self) -> str:
        return f"{self.carrier.lower()}-{self.year}-{self.month:02}"


def read_reports(files: list[Path], month: Month) -> list[Report]:
    try:
        import duckdb
    except ImportError:
        raise StudyError(f"{sys.executable} has no DuckDB: install it with `pip install duckdb`") from None

    rows = duckdb.execute(QUERY, [list(map(str, files)), month.carrier, month.year, month.month]).fetchall()
    return [Report(*row) for row in rows]


def legs_of(reports: list[Report], month: Month, airports: Airports) -> Iterator[Leg]:
    names = LegIds()
    # Two reports of one leg may differ in the causes of its delay alone.
    for report in {report._replace(late_aircraft_delay=None): report for report in reports}.values():
        if not 0 < (minutes := report.block_minutes or 0) <= LONGEST_LEG_MINUTES:
            continue
        day = date(month.year, month.month, report.day)
        local = datetime.combine(day, time()) + minutes_in(str(report.clock)) * MINUTE
        departure = local.replace(tzinfo=airports[report.origin].zone).astimezone(timezone.utc)
        name = names.take(f"{month.carrier}{report.number}", day.isoformat(), report.origin)
        yield Leg(departure, departure + minutes * MINUTE, report.origin, report.destination, name, report)


def joined_to_bases(legs: list[Leg], bases: list[str]) -> list[Leg]:
    """Without those at the month's edges that no chain of legs leads to from a base, or from to a base."""
    earliest: dict[str, datetime] = {}
    latest: dict[str, datetime] = {}
    reached, returning = set(), set()
    for leg in legs:
        if leg.origin in bases or (leg.origin in earliest and earliest[leg.origin] + SHORTEST_SIT <= leg.departure):
            reached.add(leg.id)
            earliest[leg.destination] = min(leg.arrival, earliest.get(leg.destination, leg.arrival))
    for leg in reversed(legs):
        goes_on = leg.destination in latest and leg.arrival + SHORTEST_SIT <= latest[leg.destination]
        if leg.destination in bases or goes_on:
            returning.add(leg.id)
            latest[leg.origin] = max(leg.departure, latest.get(leg.origin, leg.departure))
    return [leg for leg in legs if leg.id in reached and leg.id in returning]


def write_delays(file: Path, legs: list[Leg], reports: list[Report]) -> None:
    """Reports that disagree count as unknown."""
    told = defaultdict(set)
    for report in reports:
        told[report.flight].add(report._replace(tail="", block_minutes=None))
    unknown = (None,) * 4
    rows = ((leg.id, *(leg.report.delays if len(told[leg.report.flight]) == 1 else unknown)) for leg in legs)
    write_table(file, "id,departure_delay,arrival_delay,late_aircraft_delay,cancelled", rows)


def write_month(folder: Path, reports: list[Report], month: Month, airports: Airports) -> None:
    def flight_row(leg: Leg) -> list[str]:
        tail = leg.report.tail
        is_real = tail.startswith("N") and len(tail) >= SHORTEST_TAIL
        times = airports[leg.origin].local(leg.departure), airports[leg.destination].local(leg.arrival)
        return [leg.id, leg.origin, leg.destination, *times, tail if is_real else ""]

    legs = joined_to_bases(sorted(legs_of(reports, month, airports)), month.bases)
    write_table(folder / "flights.csv", "id,origin,destination,departure,arrival,tail", map(flight_row, legs))
    hours = sum((leg.arrival - leg.departure for leg in legs), timedelta()) / timedelta(hours=1)
    departures = Counter(leg.origin for leg in legs if leg.origin in month.bases)
    limits = ((base, f"{LIMIT_FACTOR * hours * departures[base] / departures.total():.0f}") for base in month.bases)
    write_table(folder / "bases.csv", "base,credit_limit_hours", limits)
    if month.has_delays:
        write_delays(folder / "delays.csv", legs, reports)
