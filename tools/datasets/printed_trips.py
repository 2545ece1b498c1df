"""Reads the trips of American's bid packets and of Virgin America's report. It takes no hotel, telephone or name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from datasets.native import minutes_in

MINUTES_PER_DAY = 1440
# The calendar of a bid packet has two minus signs for a day without a departure.
NO_DAY = "\N{MINUS SIGN}" * 2
CALENDAR_LINES = 6
CALENDAR_CELLS = re.compile(rf"((?: +(?:{NO_DAY}|\d\d?)(?![\d.])){{0,7}}) *$")
AMERICAN_FOOT = re.compile(r"COCKPIT.*EFF \w+ +(\w{3}) +(?:[A-Z]{3} +)?(\d{3}) ")
AMERICAN_TRIP = re.compile(r"^ *SEQ \d+.*?^ *TTL[^\n]*\n[^\n]*", re.S | re.M)
AMERICAN_LEG = re.compile(
    r" *\d+ +\d+/\d+ +\w+ +(?P<number>\d+)(?P<ridden>D?) +(?P<origin>\w{3}) (?P<leaves>\d{4})/(?P<leaves_home>\d{4})"
    r" +(?:\w +)?(?P<destination>\w{3}) \d{4}/(?P<lands_home>\d{4}) +(?P<rest>.*)"
)
AMERICAN_LAYOVER = re.compile(rf" +[A-Z]{{3}} \D.* (\d+\.\d\d)(?: +(?:{NO_DAY}|\d\d?))* *$")
DURATION = re.compile(r"\d+\.\d\d")
VIRGIN_LEG = re.compile(r"^(..) (\w{4}) (\w{3}) (\S{5}) (\w{3}) \S{5} +(\S{5}) +(\S+)( \*)?", re.M)


@dataclass
class PrintedStep:
    number: str
    origin: str
    destination: str
    clock: int
    """The local time of departure, in minutes."""
    minutes: int
    ridden: bool
    gap: int = 0
    """As printed, to the next departure."""
    keeps_aircraft: bool = False


@dataclass
class PrintedTrip:
    name: str
    fleet: str
    is_relief: bool = False
    days: list[date] = field(default_factory=list)
    """The local dates of its first departure."""
    steps: list[PrintedStep] = field(default_factory=list)
    paid: int = 0
    away: int = 0


def first_match(pattern: str | re.Pattern[str], text: str) -> re.Match[str]:
    if not (found := re.search(pattern, text)):
        raise ValueError(f"'{text.strip()[:60]}' lacks '{pattern}'")
    return found


def american_step(leg: re.Match[str]) -> PrintedStep:
    block, *ground = map(minutes_in, DURATION.findall(leg["rest"]))
    clocks_agree = (minutes_in(leg["lands_home"]) - minutes_in(leg["leaves_home"]) - block) % MINUTES_PER_DAY == 0
    gap = ground[0] if ground and clocks_agree else 0
    # An X marks a change of aircraft.
    keeps_aircraft = bool(ground) and not re.search(r"\dX", leg["rest"])
    route = (leg["number"], leg["origin"], leg["destination"])
    return PrintedStep(*route, minutes_in(leg["leaves"]), block, bool(leg["ridden"]), gap, keeps_aircraft)


def american_trip(lines: list[str], base: str, fleet: str) -> PrintedTrip | None:
    """Nothing if it belongs to the month before, or if its calendar was misread."""
    name, operations, seats = first_match(r"SEQ (\d+) +(\d+) OPS +POSN (\w+ ?\w*)", lines[0]).groups()
    if "prior month" in lines[0]:
        return None
    trip = PrintedTrip(f"{base}{name}", fleet, is_relief=seats != "CA FO")
    for line in lines:
        if leg := AMERICAN_LEG.match(line):
            trip.steps.append(american_step(leg))
        elif layover := AMERICAN_LAYOVER.match(line):
            if not line.strip().startswith(("RLS", "TTL")):
                trip.steps[-1].gap = minutes_in(layover[1])
        elif line.strip().startswith("TTL"):
            trip.paid, trip.away = map(minutes_in, DURATION.findall(line)[2:4])
    cells = [cell for line in lines[1 : 1 + CALENDAR_LINES] for cell in first_match(CALENDAR_CELLS, line)[1].split()]
    leaves_next_day = trip.steps[0].clock < minutes_in(first_match(r"RPT (\d{4})", lines[1])[1])
    # The period runs from 2 May to 1 June.
    reports = [date(2022, 6 if cell == "1" else 5, int(cell)) for cell in cells if cell != NO_DAY]
    trip.days = [day + timedelta(leaves_next_day) for day in reports]
    return trip if len(trip.days) == int(operations) else None


def american_trips(text: str) -> Iterator[PrintedTrip]:
    for page in re.split(r"(?<=PAGE) +\d+\s*\n", text):
        if foot := AMERICAN_FOOT.search(page):
            trips = (american_trip(block.split("\n"), foot[1], foot[2]) for block in AMERICAN_TRIP.findall(page))
            yield from filter(None, trips)


def virgin_trips(text: str) -> Iterator[PrintedTrip]:
    for block in text.split("THIS IS TRIP NUMBER")[1:]:
        first, last = (
            datetime.strptime(day, "%y%m%d").date() for day in first_match(r"(\d{6})-(\d{6})", block).groups()
        )
        weekdays = first_match(r"DAY\(S\): +(\d+)", block)[1]
        trip = PrintedTrip(block.split()[0], "320", paid=minutes_in(first_match(r"CREW COST IS +(\S+)", block)[1]))
        period = (first + timedelta(count) for count in range((last - first).days + 1))
        trip.days = [day for day in period if str(day.isoweekday()) in weekdays]
        for mark, number, origin, leaves, destination, block_time, gap, star in VIRGIN_LEG.findall(block):
            times = (minutes_in(leaves), minutes_in(block_time))
            step = PrintedStep(
                number.lstrip("0"), origin, destination, *times, mark != "  ", minutes_in(gap), bool(star)
            )
            trip.steps.append(step)
        # The last leg has the time away in that column.
        trip.away = trip.steps[-1].gap
        yield trip
