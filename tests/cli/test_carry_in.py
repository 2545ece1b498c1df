"""Two periods that are joined by carry-in, against one run for both."""

import csv
import json
import random
from collections import Counter
from datetime import datetime, timedelta
from itertools import pairwise

from harness import CommandTest

OFFSETS = {"HUB": -6, "EAST": -4, "WEST": -9, "FAR": -11}
MIDNIGHT = datetime(2027, 3, 2)
SECOND_DAY = "2027-03-02"
HEADER = ["id", "origin", "destination", "departure", "arrival", "deadhead_only"]


def stamp(utc, airport):
    return f"{utc + timedelta(hours=OFFSETS[airport]):%Y-%m-%dT%H:%M}{OFFSETS[airport]:+03}:00"


def trips_around_midnight(dice):
    """Short legs across several zones, so that a crew that flies west goes back to the day before."""
    flights = []
    for _ in range(4):
        stops = ["HUB", *dice.sample(["EAST", "WEST", "FAR"], dice.randint(1, 3)), "HUB"]
        now = MIDNIGHT + timedelta(hours=dice.randint(1, 9))
        for origin, destination in pairwise(stops):
            arrival = now + timedelta(minutes=dice.choice([40, 60, 90]))
            times = [stamp(now, origin), stamp(arrival, destination)]
            flights.append([f"F{len(flights)}", origin, destination, *times, int(dice.random() < 0.3)])
            now = arrival + timedelta(minutes=dice.choice([30, 30, 45, 600]))
    last = MIDNIGHT + timedelta(hours=40)
    flights.append(["last", "HUB", "EAST", stamp(last, "HUB"), stamp(last + timedelta(hours=1), "EAST"), 0])
    return flights


def write_table(path, header, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])


class CarryIn(CommandTest):
    def write_instance(self, flights):
        write_table(self.scratch / "flights.csv", HEADER, flights)
        write_table(
            self.scratch / "bases.csv", ["base", "credit_limit_hours", "credit_minimum_hours"], [["HUB", 99, 90]]
        )
        write_table(self.scratch / "crews.csv", ["date", "HUB"], [[f"2027-03-0{day}", 0] for day in range(1, 5)])

    def second_period(self, earlier, later, columns):
        for name, rows in [("earlier.csv", earlier), ("later.csv", later)]:
            write_table(self.scratch / name, columns, [[row[column] for column in columns] for row in rows])
        flags = ["--crew-availability", "--from", SECOND_DAY, "--carry-in", self.scratch / "earlier.csv", "--json"]
        return json.loads(self.succeed("check", self.scratch, self.scratch / "later.csv", *flags))

    def test_the_second_period_counts_what_one_run_counts_on_its_days(self):
        seen = Counter()
        for seed in range(25):
            with self.subTest(seed):
                flights = trips_around_midnight(random.Random(seed))
                inside = {flight[0] for flight in flights if flight[3] >= SECOND_DAY}
                self.write_instance(flights)
                whole = self.solve(self.scratch, model=["--crew-availability"])
                with (self.scratch / "run" / "pairings.csv").open() as file:
                    rows = list(csv.DictReader(file))
                carried = {row["pairing"] for row in rows if row["leg"] not in inside}
                earlier = [row for row in rows if row["pairing"] in carried]
                later = [row for row in rows if row["pairing"] not in carried]

                def excess(verdict):
                    days = verdict.get("days_over_crews", [])
                    return {day["date"]: day["duties"] - day["crews"] for day in days if day["date"] >= SECOND_DAY}

                def credit_hours(row):
                    times = [datetime.fromisoformat(row[key].rstrip("Z")) for key in ["departure", "arrival"]]
                    return (times[1] - times[0]) / timedelta(hours=1 if row["role"] == "operate" else 2)

                taken = sum(credit_hours(row) for row in earlier if row["leg"] in inside)
                second = self.second_period(earlier, later, ["pairing", "base", "leg", "role"])
                self.assertEqual(excess(second), excess(whole))
                self.assertAlmostEqual(second["bases"][0]["credit_limit_hours"], 99 - taken, 2)
                self.assertAlmostEqual(second["bases"][0]["credit_minimum_hours"], 90 - taken, 2)

                pairs = [(a, b) for a, b in pairwise(earlier) if a["pairing"] == b["pairing"]]
                goes_back = any(a["leg"] in inside and b["leg"] not in inside for a, b in pairs)
                seen["goes back"] += goes_back
                seen["duty runs on"] += any(
                    a["leg"] not in inside and b["leg"] in inside and a["duty"] == b["duty"] for a, b in pairs
                )
                if not goes_back:
                    # A schedule that begins with the period leaves only the plan's own numbers of the duties.
                    self.write_instance([flight for flight in flights if flight[0] in inside])
                    second = self.second_period(earlier, later, ["pairing", "base", "leg", "role", "duty"])
                    self.assertEqual(excess(second), excess(whole))
        self.assertGreater(min(seen.values()), 2, seen)
