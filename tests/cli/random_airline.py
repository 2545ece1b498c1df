"""A few days of a tiny airline under a random choice of features, as the files of an instance."""

import csv
from dataclasses import dataclass, replace
from datetime import datetime, timedelta, timezone
from itertools import pairwise

# The clocks go forward in the night of the third day.
FIRST_DAY = datetime(2027, 3, 12, tzinfo=timezone.utc)
DAYS = 4
AIRPORTS = {
    "HUB": ("America/New_York", -74),
    "MID": ("America/Chicago", -88),
    "SUN": ("America/Phoenix", -112),
    "BAY": ("America/New_York", -73),
}

# Each is a key of [rules], a key of [costs], or a whole section. A later feature joins the sequences here.
LAWS = ["regulation = far117", "regulation = easa"]
RULES = ["briefing = 60", "debriefing = 30", "max_landings = 2", "max_calendar_days = 2", "min_change_connection = 60"]
COSTS = ["aircraft_change = 80", "deadhead = 0", "uncovered = 900", "duty_rig = 0.5", "min_day_credit = 200"]
SECTIONS = [
    "[ground_transfers]\nHUB BAY = 100 30",
    "[max_pairings_by_days]\n1 = 2",
    "[max_duty_by_report]\n00:00 = 5:00\n07:00 = 12:00",
    "[rule no_deadheads]\neach = leg\nrequire = operated",
    "[rule few_rides]\neach = plan\nrequire = sum(duration over legs where deadhead) <= 3 h",
    "[rule few_rooms]\neach = plan\nrequire = count(layovers) <= 1\nprice = 300",
    "[rule early]\neach = duty\nwhen = report < 06:00\nprice = 120",
]
FEATURE_SHARE = 0.2


@dataclass(frozen=True)
class Flight:
    id: str
    origin: str
    destination: str
    departure: datetime
    arrival: datetime
    tail: str


def stamp(instant):
    return f"{instant:%Y-%m-%dT%H:%M}Z"


def random_rules(dice):
    def some(features):
        return [feature for feature in features if dice.random() < FEATURE_SHARE]

    law = [dice.choice(LAWS)] if dice.random() < 2 * FEATURE_SHARE else []
    return "\n".join(["[rules]", *law, *some(RULES), "[costs]", *some(COSTS), *some(SECTIONS), ""])


def random_flights(dice):
    """Rotations that repeat on most days, so that many plans cost the same."""
    flights = []
    has_tails = dice.random() < 0.7
    for rotation in range(dice.randint(2, 4)):
        home = "HUB" if rotation == 0 else dice.choice(["HUB", "HUB", "MID"])
        stops = [home, *dice.sample(sorted(set(AIRPORTS) - {home}), dice.randint(1, 2)), home]
        minutes = 30 * dice.randint(12, 40)
        for number, (origin, destination) in enumerate(pairwise(stops)):
            length = 30 * dice.randint(2, 6)
            for day in range(DAYS):
                departure = FIRST_DAY + timedelta(days=day, minutes=minutes)
                arrival = departure + timedelta(minutes=length)
                tail = f"N{rotation}" if has_tails else ""
                if day == 1 or dice.random() < 0.9:
                    flights.append(Flight(f"CP{rotation}{number}-{day}", origin, destination, departure, arrival, tail))
            minutes += length + 30 * dice.choice([1, 2, 3, 5, 24])
    return flights


@dataclass(frozen=True)
class Airline:
    flights: list[Flight]
    bases: str
    rules: str

    @staticmethod
    def draw(dice):
        flights = random_flights(dice)
        bases = ["base,credit_limit_hours,credit_minimum_hours"]
        for base in sorted({"HUB", "MID"} & {flight.origin for flight in flights}):
            bases.append(f"{base},{dice.choice(['', '', '12'])},{dice.choice(['', '', '', '6'])}")
        return Airline(flights, "\n".join(bases) + "\n", random_rules(dice))

    def disrupted(self, dice):
        """With one flight cancelled and another moved."""
        flights = list(self.flights)
        flights.pop(dice.choice([at for at, flight in enumerate(flights) if not flight.id.endswith("-1")]))
        at, delay = dice.randrange(len(flights)), timedelta(minutes=30 * dice.randint(1, 8))
        flights[at] = replace(flights[at], departure=flights[at].departure + delay, arrival=flights[at].arrival + delay)
        return replace(self, flights=flights)

    def write(self, folder):
        folder.mkdir()
        with (folder / "flights.csv").open("w", newline="") as file:
            table = csv.writer(file)
            table.writerow(["id", "origin", "destination", "departure", "arrival", "tail"])
            for leg in self.flights:
                table.writerow(
                    [leg.id, leg.origin, leg.destination, stamp(leg.departure), stamp(leg.arrival), leg.tail]
                )
        airports = [f"{name},{zone},{longitude}\n" for name, (zone, longitude) in AIRPORTS.items()]
        (folder / "airports.csv").write_text("airport,time_zone,longitude\n" + "".join(airports))
        (folder / "bases.csv").write_text(self.bases)
        (folder / "rules.ini").write_text(self.rules)
        return folder
