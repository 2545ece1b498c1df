"""Turns United's pairing books into a schedule, its plan and the printed pay. They show subtypes, but no tails."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from pathlib import Path
from statistics import median_high
from typing import NamedTuple

from datasets.airports import Airports
from datasets.native import MINUTE, MINUTES_PER_HOUR, LegIds, minutes_in, write_bases, write_plan, write_table
from datasets.printed_trips import first_match

LEG = re.compile(r"^ *(\w{3})? +(DH|UX)? *(\d+) ([A-Z]{3}) ([A-Z]{3}) (\d{4}) +(\d{4})(.*)", re.M)
TRIP = re.compile(r"^ *EFF[^\n]*?(CAP|F/O)? ID (\w+) .*?CRD- *([\d.]+).*?TAFB- *([\d.]+)", re.S | re.M)
# It ends the trips of a base's fleet.
TOTAL = re.compile(r"^ *([A-Z]{3}) +(\w{3}) +FTM- *[\d,]+:\d\d +TTL.*", re.M)
MISSING_TOTAL = "\nDEN 320 FTM- 0:00 TTL"
CALENDAR_LINES, CALENDAR_COLUMN = 6, 100
CALENDAR_CELLS = re.compile(r"(?:(?:(?<= )|(?<=\|))(?:--|\d\d?)(?: +|\| *|$))*$")
# The period runs from this day of December to the one before it in January.
FIRST_DAY = 30


class Flight(NamedTuple):
    departure: datetime
    number: str
    origin: str
    destination: str
    arrival: datetime

    @property
    def route(self) -> tuple[str, str, str]:
        return self.number, self.origin, self.destination


class TripStep(NamedTuple):
    flight: Flight
    ridden: bool
    equipment: str


@dataclass(frozen=True)
class Trip:
    name: str
    base: str
    fleet: str
    is_relief: bool
    steps: list[TripStep]
    paid: int
    away: int

    @property
    def operated(self) -> list[Flight]:
        return [step.flight for step in self.steps if not step.ridden]


def start_days(block: str) -> list[date]:
    lines = block.split("\n")[:CALENDAR_LINES]
    cells = " ".join(first_match(CALENDAR_CELLS, line[CALENDAR_COLUMN:])[0] for line in lines)
    days = map(int, re.findall(r"\d+", cells))
    return [date(2025, 12, day) if day >= FIRST_DAY else date(2026, 1, day) for day in days]


def dated_steps(block: str, day: date, airports: Airports) -> list[TripStep] | None:
    """Each departure follows the printed ground time. Nothing if the printed clocks then disagree."""
    legs, steps = LEG.findall(block), []
    first_origin, first_clock = legs[0][3], minutes_in(legs[0][5])
    leaves_next_day = first_clock < minutes_in(first_match(r"RPT: (\d{4})", block)[1])
    clock = time(*divmod(first_clock, MINUTES_PER_HOUR))
    departure = datetime.combine(day + timedelta(leaves_next_day), clock, airports[first_origin].zone)
    departure = departure.astimezone(timezone.utc)
    for count, (equipment, mark, number, origin, destination, leaves, lands, rest) in enumerate(legs, 1):
        times = [minutes_in(text) for text in re.findall(r"\d*\.\d\d", rest)]
        ground, block_time = (0, times[0]) if count == len(legs) else times[:2]
        arrival = departure + block_time * MINUTE
        ends = [(departure, origin), (arrival, destination)]
        if [f"{instant.astimezone(airports[code].zone):%H%M}" for instant, code in ends] != [leaves, lands]:
            return None
        flight = Flight(departure, ("UX" if mark == "UX" else "UA") + number, origin, destination, arrival)
        steps.append(TripStep(flight, bool(mark), equipment))
        departure = arrival + ground * MINUTE
    return steps


def united_trips(text: str, airports: Airports) -> Iterator[Trip]:
    text, start = text.replace("\f", ""), 0
    if " ID " in TOTAL.split(text)[-1]:
        text += MISSING_TOTAL
    for total in TOTAL.finditer(text):
        base, fleet = total.groups()
        for trip in TRIP.finditer(text[start : total.start()]):
            seat, name, paid, away = trip.groups()
            for day in start_days(trip[0]):
                if steps := dated_steps(trip[0], day, airports):
                    dated_name = f"{name}-{fleet}-{day:%m%d}"
                    yield Trip(dated_name, base, fleet, bool(seat), steps, minutes_in(paid), minutes_in(away))
        start = total.end()


def count_pilots(trips: list[Trip], flown: list[Flight]) -> dict[Flight, int]:
    """At the month's edges a relief pilot may be in another month's book, so a flight has at least its usual crew."""
    reliefs = Counter(flight for trip in trips if trip.is_relief for flight in trip.operated)
    by_route = defaultdict(list)
    for flight in flown:
        by_route[flight.route].append(reliefs[flight])
    return {flight: 2 + max(reliefs[flight], median_high(by_route[flight.route])) for flight in flown}


def write_flights(folder: Path, trips: list[Trip], airports: Airports) -> dict[Flight, str]:
    """Returns their ids."""
    equipment = {step.flight: step.equipment for trip in trips for step in trip.steps}
    fleets = {flight: trip.fleet for trip in trips if not trip.is_relief for flight in trip.operated}
    pilots, names, ids, rows = count_pilots(trips, list(fleets)), LegIds(), {}, []
    for flight in sorted(equipment):
        times = airports[flight.origin].local(flight.departure), airports[flight.destination].local(flight.arrival)
        ids[flight] = names.take(flight.number, times[0], flight.origin)
        crew = (fleets[flight], "", pilots[flight]) if flight in fleets else ("", 1, "")
        rows.append((ids[flight], flight.origin, flight.destination, *times, "", *crew, equipment[flight]))
    header = "id,origin,destination,departure,arrival,tail,fleet,deadhead_only,pilots,equipment"
    write_table(folder / "flights.csv", header, rows)
    return ids


def write_united(folder: Path, trips: list[Trip], airports: Airports) -> None:
    ids = write_flights(folder, trips, airports)
    credit: dict[tuple[str, str], float] = defaultdict(float)
    plans, printed = defaultdict(list), []
    for trip in trips:
        for flight, ridden, _ in trip.steps:
            kind = "relief" if trip.is_relief else "plan"
            plans[f"airline-{kind}-{trip.fleet}.csv"].append((trip.name, trip.base, ids[flight], ridden))
            if not trip.is_relief:
                credit[trip.base, trip.fleet] += (flight.arrival - flight.departure) // MINUTE
        span = (trip.steps[-1].flight.arrival - trip.steps[0].flight.departure) // MINUTE
        printed.append((trip.name, trip.paid, trip.away - span))
    for name, steps in plans.items():
        write_plan(folder / name, steps)
    write_table(folder / "printed.csv", "pairing,paid_minutes,briefings", printed)
    write_bases(folder, credit)
    used = {code: airports[code] for code in sorted({code for flight in ids for code in flight.route[1:]})}
    rows = ((code, airport.zone.key, round(airport.longitude, 2), airport.country) for code, airport in used.items())
    write_table(folder / "airports.csv", "airport,time_zone,longitude,country", rows)
