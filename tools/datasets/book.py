"""Turns printed trips into a schedule, the airline's plan, and the figures that its book prints."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from datasets.airports import Airports
from datasets.native import MINUTE, MINUTES_PER_HOUR, LegIds, write_bases, write_plan, write_table
from datasets.printed_trips import PrintedTrip

# A printed gap counts at most so much more than the true one.
GAP_SLACK_MINUTES = 90
# A trip whose time away leaves more for its two briefings was misread.
MOST_BRIEFING_MINUTES = 150
LONGEST_TURN = timedelta(hours=10)


class Flight(NamedTuple):
    number: str
    origin: str
    destination: str
    departure: datetime


@dataclass(frozen=True)
class DatedTrip:
    name: str
    printed: PrintedTrip
    flights: list[Flight]


class Book:
    def __init__(self, carrier: str, deadhead_credit: float, airports: Airports, trips: Iterable[PrintedTrip]) -> None:
        self.carrier, self.deadhead_credit, self.airports = carrier, deadhead_credit, airports
        self.arrivals: dict[Flight, datetime] = {}
        self.fleets: dict[Flight, str] = {}
        self.reliefs: Counter[Flight] = Counter()
        self.plan: list[DatedTrip] = []
        for trip in trips:
            for day in trip.days:
                self.add(trip, day)

    def dated(self, trip: PrintedTrip, day: date) -> Iterator[tuple[Flight, datetime]]:
        """With their arrivals. Each departure is the first at its local time after the printed gap."""
        earliest = datetime.combine(day, time(), self.airports[trip.steps[0].origin].zone)
        for step in trip.steps:
            hour, minute = divmod(step.clock, MINUTES_PER_HOUR)
            local = earliest.astimezone(self.airports[step.origin].zone).replace(hour=hour, minute=minute)
            departure = (local + timedelta(local < earliest)).astimezone(timezone.utc)
            arrival = departure + step.minutes * MINUTE
            yield Flight(step.number, step.origin, step.destination, departure), arrival
            earliest = arrival + max(0, step.gap - GAP_SLACK_MINUTES) * MINUTE

    def add(self, trip: PrintedTrip, day: date) -> None:
        """It leaves out a trip that was misread, or that operates a flight which has its crew."""
        arrivals = dict(self.dated(trip, day))
        flights = list(arrivals)
        briefings = trip.away - (arrivals[flights[-1]] - flights[0].departure) // MINUTE
        is_joined = all(before.destination == after.origin for before, after in pairwise(flights))
        if not is_joined or not 0 <= briefings <= MOST_BRIEFING_MINUTES:
            return
        for flight, arrival in arrivals.items():
            self.arrivals.setdefault(flight, arrival)
        operated = [flight for flight, step in zip(flights, trip.steps, strict=True) if not step.ridden]
        if trip.is_relief:
            self.reliefs.update(operated)
        elif not any(flight in self.fleets for flight in operated):
            self.fleets |= dict.fromkeys(operated, trip.fleet)
            self.plan.append(DatedTrip(f"{trip.name}-{trip.fleet}-{day:%m%d}", trip, flights))

    def aircraft_before(self) -> dict[Flight, Flight]:
        """Where the book shows a crew staying with its aircraft."""
        before = {}
        for trip in self.plan:
            for (flight, step), (following, next_step) in pairwise(zip(trip.flights, trip.printed.steps, strict=True)):
                is_turn = following.departure - self.arrivals[flight] < LONGEST_TURN
                if step.keeps_aircraft and is_turn and not step.ridden and not next_step.ridden:
                    before[following] = flight
        return before

    def write_flights(self, folder: Path) -> dict[Flight, str]:
        """Returns their ids."""
        names, before, rows = LegIds(), self.aircraft_before(), []
        ids: dict[Flight, str] = {}
        tails: dict[Flight, str] = {}
        for flight in sorted(self.arrivals, key=lambda flight: (flight.departure, flight)):
            departure = self.airports[flight.origin].local(flight.departure)
            arrival = self.airports[flight.destination].local(self.arrivals[flight])
            ids[flight] = names.take(self.carrier + flight.number, departure, flight.origin)
            tails[flight] = tails[before[flight]] if flight in before else f"T{len(ids)}"
            crew = (self.fleets[flight], "", 2 + self.reliefs[flight]) if flight in self.fleets else ("", 1, "")
            rows.append((ids[flight], flight.origin, flight.destination, departure, arrival, tails[flight], *crew))
        write_table(
            folder / "flights.csv", "id,origin,destination,departure,arrival,tail,fleet,deadhead_only,pilots", rows
        )
        return ids

    def write(self, folder: Path) -> None:
        ids = self.write_flights(folder)
        credit: dict[tuple[str, str], float] = defaultdict(float)
        plans, printed = defaultdict(list), []
        for trip in self.plan:
            base, fleet = trip.flights[0].origin, trip.printed.fleet
            for flight, step in zip(trip.flights, trip.printed.steps, strict=True):
                plans[fleet].append((trip.name, base, ids[flight], step.ridden))
                credit[base, fleet] += step.minutes * (self.deadhead_credit if step.ridden else 1)
            span = (self.arrivals[trip.flights[-1]] - trip.flights[0].departure) // MINUTE
            printed.append((trip.name, trip.printed.paid, trip.printed.away - span))
        for fleet, steps in plans.items():
            write_plan(folder / f"airline-plan-{fleet}.csv", steps)
        write_table(folder / "printed.csv", "pairing,paid_minutes,briefings", printed)
        write_bases(folder, credit)
        codes = sorted({code for flight in ids for code in [flight.origin, flight.destination]})
        rows = ((code, self.airports[code].zone.key, round(self.airports[code].longitude, 2)) for code in codes)
        write_table(folder / "airports.csv", "airport,time_zone,longitude", rows)
