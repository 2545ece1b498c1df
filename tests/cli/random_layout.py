"""Writes a known schedule as a table, in one of the many ways in which people do."""

import csv
import io
import random
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from itertools import pairwise
from zoneinfo import ZoneInfo

AIRPORTS = {
    "LIS": ("Lisbon", "Europe/Lisbon", 0),
    "ATH": ("Athens", "Europe/Athens", 240),
    "OSL": ("Oslo", "Europe/Oslo", 225),
    "FNC": ("Funchal", "Atlantic/Madeira", 105),
    "RAI": ("Praia", "Atlantic/Cape_Verde", 260),
    "MAD": ("Madrid", "Europe/Madrid", 80),
}
"""Each with its name, its zone and its minutes from the hub."""
HUB = "LIS"
ZONES = "airport,time_zone\n" + "".join(f"{code},{zone}\n" for code, (_, zone, _) in AIRPORTS.items())
DAYS = 10
HEADERS = {
    "flight": ["Flight", "Flt No", "Flight ID", "Flugnummer", "service_code"],
    "origin": ["From", "Origin", "DEP", "dpt_airport", "Von", "Origen"],
    "destination": ["To", "Dest", "ARR", "arr_airport", "Nach", "Destino"],
    "departure": ["STD", "Dep Time", "Departure", "dpt_hhmm", "Abflugzeit", "Hora salida"],
    "arrival": ["STA", "Arr Time", "Arrival", "arr_hhmm", "Ankunftszeit", "Hora llegada"],
    "date": ["Date", "Flight Date", "Datum", "Fecha", "op_dt"],
    "days": ["Op Days", "Frequency", "Day of Operation", "Verkehrstage", "Jours"],
    "first": ["Eff Date", "Valid from", "Gültig ab", "period_begin"],
    "last": ["Disc Date", "Valid until", "Gültig bis", "period_last"],
    "type": ["Equipment", "Aircraft", "A/C", "Muster"],
}


@dataclass(frozen=True)
class Leg:
    number: int
    origin: str
    destination: str
    leaves: datetime
    arrives: datetime
    aircraft: int


def make_schedule(chance, first):
    """Round trips from the hub, at the same local times on some days of the week."""
    legs = []
    for aircraft in range(chance.randint(2, 4)):
        weekdays = chance.sample(range(7), chance.choice([2, 3, 5, 7]))
        outstations = [chance.choice(list(AIRPORTS)[1:]) for _ in range(2)]
        begins = time(5 + aircraft, chance.randrange(0, 60, 5))
        for day in (first + timedelta(days) for days in range(DAYS)):
            now = datetime.combine(day, begins, ZoneInfo(AIRPORTS[HUB][1])).astimezone(timezone.utc)
            stops = [HUB, outstations[0], HUB, outstations[1], HUB] if day.weekday() in weekdays else []
            for place, (origin, destination) in enumerate(pairwise(stops)):
                arrives = now + timedelta(minutes=AIRPORTS[origin][2] + AIRPORTS[destination][2])
                legs.append(Leg(10 * aircraft + place + 11, origin, destination, now, arrives, aircraft))
                now = arrives + timedelta(minutes=45)
    return legs


def local(instant, airport):
    return instant.astimezone(ZoneInfo(AIRPORTS[airport][1]))


class Export:
    """The same seed gives the same layout for any `first` day."""

    def __init__(self, seed, first):
        self.chance = random.Random(seed)
        pick = self.chance.choice
        self.first, self.last = first, first + timedelta(DAYS - 1)
        self.legs = make_schedule(random.Random(seed), first)
        self.titles, self.notes, self.columns, self.options = [], [], [], []
        self.clock = pick(["zones", "zones", "header", "title", "note", "offsets", "marks", "twin", "one offset"])
        self.shape = pick(["dated", "dated", "in one", "no year", "headings", "timetable", "timetable", "one week"])
        self.names = pick(["usual", "mixed", "mixed", "opaque", "none"])
        if self.names in ("opaque", "none") and self.clock in ("header", "twin"):
            self.clock = "title"
        if self.shape == "one week":
            self.last = first + timedelta(6)
        self.date_form = pick(["%Y-%m-%d", "%d.%m.%Y", "%d%b%y", "%d/%m/%Y", "%m/%d/%Y", "%Y%m%d", "%a %d %b %Y"])
        self.time_form = pick(["%H:%M", "%H:%M", "%H%M", "%H:%M:%S", "%I:%M %p", "1899-12-30 %H:%M:00"])
        self.rows = self.legs
        self.add_legs()
        self.add_days()
        self.add_clock()
        self.add_decoys()
        self.text = self.write()

    @property
    def expected(self):
        """What the options keep."""
        kept = [leg for leg in self.legs if "--to" not in self.options or self.first <= self.day_kept(leg) <= self.last]
        return sorted(f"{g.origin} {g.destination} {g.leaves:%Y-%m-%dT%H:%M} {g.arrives:%Y-%m-%dT%H:%M}" for g in kept)

    def day_kept(self, leg):
        return self.shown(leg.leaves, leg.origin).date()

    def shown(self, instant, airport):
        if self.clock == "one offset":
            return instant.astimezone(timezone(timedelta(hours=3)))
        return instant if self.clock in ("header", "title", "note") else local(instant, airport)

    def add(self, field, cell, suffix=""):
        names = HEADERS.get(field, [field])
        self.columns.append((field, self.chance.choice(names[:2] if self.names == "usual" else names) + suffix, cell))

    def spell_time(self, instant, airport):
        shown = self.shown(instant, airport)
        text = shown.strftime(f"{self.date_form} %H:%M" if self.shape == "in one" else self.time_form)
        mark = shown.tzname() if shown.tzname().isalpha() else "LT"
        return f"{text} {mark}" if self.clock == "marks" else text

    def add_legs(self):
        form = self.chance.choice(["{0}", "{0}", "{1} ({0})", "{0} - {1}"])
        suffix = " UTC" if self.clock == "header" else ""
        self.add("flight", lambda leg: f"QK{leg.number}")
        self.add("origin", lambda leg: form.format(leg.origin, AIRPORTS[leg.origin][0]))
        self.add("destination", lambda leg: form.format(leg.destination, AIRPORTS[leg.destination][0]))
        self.add("departure", lambda leg: self.spell_time(leg.leaves, leg.origin), suffix)
        self.add("arrival", lambda leg: self.spell_time(leg.arrives, leg.destination), suffix)

    def add_days(self):
        if self.shape in ("no year", "one week"):
            self.options += ["--from", str(self.first), "--to", str(self.last)]
        if self.shape == "dated":
            self.add("date", lambda leg: self.day_kept(leg).strftime(self.date_form))
        elif self.shape == "no year":
            self.add("month", lambda leg: self.day_kept(leg).month)
            self.add("day", lambda leg: self.day_kept(leg).day)
        elif self.shape in ("timetable", "one week"):
            self.add_patterns()

    def add_patterns(self):
        days = {}
        for leg in self.legs:
            if self.shape == "timetable" or self.first <= self.day_kept(leg) <= self.last:
                days.setdefault(leg.number, []).append(self.day_kept(leg))
        self.rows = list({leg.number: leg for leg in self.legs if leg.number in days}.values())
        names = self.chance.choice(["1234567", "MTWTFSS", None])

        def pattern(leg):
            if names is None:
                return "/".join(dict.fromkeys(day.strftime("%a") for day in days[leg.number]))
            flown = {day.weekday() for day in days[leg.number]}
            return "".join(name if place in flown else "." for place, name in enumerate(names))

        self.add("days", pattern)
        if self.shape == "timetable":
            self.add("first", lambda leg: days[leg.number][0].strftime(self.date_form))
            self.add("last", lambda leg: days[leg.number][-1].strftime(self.date_form))

    def add_clock(self):
        pick = self.chance.choice
        statement = pick(["Times in UTC", "All times are GMT", "Note: all times UTC", "Zeiten in UTC"])
        self.needs_zones = self.clock in ("zones", "marks")
        if self.clock in ("title", "note"):
            (self.titles if self.clock == "title" else self.notes).append(statement)
        elif self.clock == "one offset":
            self.titles.append(pick(["All times UTC+3", "Time zone: Africa/Nairobi"]))
        elif self.clock == "twin":
            self.add("Dep UTC", lambda leg: f"{leg.leaves:%H:%M}")
            self.add("Arr UTC", lambda leg: f"{leg.arrives:%H:%M}")
        elif self.clock == "offsets":
            spell = pick(
                [
                    lambda at: f"{at:%z}",
                    lambda at: at.isoformat()[-6:],
                    lambda at: at.tzinfo.key,
                    lambda at: f"UTC{at.utcoffset() // timedelta(hours=1):+d}",
                ]
            )
            names = pick([("depoff", "arroff"), ("Dep TZ", "Arr TZ"), ("Var 1", "Var 2")])
            self.add(names[0], lambda leg: spell(local(leg.leaves, leg.origin)))
            self.add(names[1], lambda leg: spell(local(leg.arrives, leg.destination)))

    def add_decoys(self):
        def moved(minutes):
            return lambda leg: f"{self.shown(leg.leaves + timedelta(minutes=minutes(leg)), leg.origin):%H:%M}"

        decoys = {
            "ATD": moved(lambda leg: leg.number * 7 % 23),
            "Check-in": moved(lambda leg: -60),
            "Block": lambda leg: str(leg.arrives - leg.leaves)[:-3],
            "Seats": lambda leg: [156, 174][leg.aircraft % 2],
            "Terminal": lambda leg: 1 + (leg.origin == HUB),
            "Created": lambda leg: (self.first - timedelta(30 + leg.aircraft)).strftime(self.date_form),
            "Delay": lambda leg: leg.number % 9 - 4,
            "Country": lambda leg: "PT" if leg.origin in (HUB, "FNC") else "XX",
            "Reg": lambda leg: f"CS-TK{'ABCD'[leg.aircraft]}",
            "type": lambda leg: ["A320", "E190"][leg.aircraft % 2],
            "Remarks": lambda leg: "catering" if leg.number % 3 == 0 else "",
        }
        if self.shape in ("dated", "in one", "no year"):
            decoys["Weekday"] = lambda leg: f"{self.day_kept(leg):%a}"
        for name in self.chance.sample(sorted(decoys), self.chance.randint(0, 4)):
            self.add(name, decoys[name])
        for title in ["Flying programme", "Printed 2026-11-02 09:14 UTC"]:
            if self.chance.random() < 0.3:
                self.titles.insert(0, title)

    def shuffle(self):
        """Where the headers say nothing, each pair keeps the order that the manual asks for."""
        before = list(self.columns)
        self.chance.shuffle(self.columns)
        if self.names not in ("opaque", "none"):
            return
        for left, right in pairwise(before):
            if left[0] in ("origin", "departure", "first", "depoff", "Dep TZ", "Var 1"):
                places = sorted(map(self.columns.index, (left, right)))
                self.columns[places[0]], self.columns[places[1]] = left, right

    def write(self):
        if self.chance.random() < 0.5:
            self.shuffle()
        separator = self.chance.choice(",;\t")
        grouped = "date" if self.shape == "dated" else "flight"
        groups = self.chance.random() < 0.3 and self.shape not in ("timetable", "one week", "headings")
        by_day = self.shape == "headings" or (groups and grouped == "date")
        rows = sorted(self.rows, key=self.day_kept if by_day else lambda leg: leg.number if groups else 0)
        headers = [f"c{i}" if self.names == "opaque" else header for i, (_, header, _) in enumerate(self.columns)]
        lines = [[title] for title in self.titles] + ([] if self.names == "none" else [headers])
        above = None
        for leg in rows:
            cells = {field: cell(leg) for field, _, cell in self.columns}
            key = self.day_kept(leg) if by_day else leg.number
            if self.shape == "headings" and key != above:
                lines.append([f"{key:%A %d %B %Y}"])
            if groups and key == above:
                cells[grouped] = ""
            above = key
            lines.append(list(cells.values()))
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows([*lines, *([[], self.notes] if self.notes else [])])
        return text.getvalue()


def first_days(seed):
    """Two periods that begin on the same day of the week, with no change of the clocks in either."""
    first = date(2027, random.Random(seed).choice([1, 4, 5, 6, 7, 8, 11, 12]), 1 + seed % 20)
    return first, first + timedelta(35)
