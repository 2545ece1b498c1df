"""Time zones and longitudes, from two public tables."""

import csv
from pathlib import Path
from zoneinfo import ZoneInfo

from datasets.native import Airport

# The books name these, and OpenFlights lacks them or their zones.
NEWER_AIRPORTS = {
    "DEL": ("Asia/Kolkata", 77.1),
    "DOH": ("Asia/Qatar", 51.61),
    "BER": ("Europe/Berlin", 13.5),
    "XWA": ("America/Chicago", -103.75),
    "TQO": ("America/Cancun", -87.66),
    "XPL": ("America/Tegucigalpa", -87.62),
    "IST": ("Europe/Istanbul", 28.75),
}

# Before 2006 these had no summer time, which the zone in airportsdata does not know.
OLDER_ZONES = {"IND": "America/Indiana/Indianapolis", "FWA": "America/Indiana/Indianapolis"}


class Airports:
    """By IATA code. A zone is looked up only for an airport that is used, as the tables name some that have gone."""

    def __init__(self, facts: dict[str, tuple[str, float, str]]) -> None:
        self.facts = facts

    def __getitem__(self, code: str) -> Airport:
        zone, longitude, country = self.facts[code]
        return Airport(ZoneInfo(zone), longitude, country)

    def with_zones(self, zones: dict[str, str]) -> "Airports":
        return Airports(self.facts | {code: (zone, *self.facts[code][1:]) for code, zone in zones.items()})


def read_openflights(file: Path) -> Airports:
    code, longitude, zone = 4, 7, 11
    with file.open(newline="", encoding="utf-8") as table:
        found = {row[code]: (row[zone], float(row[longitude])) for row in csv.reader(table) if row[zone] != "\\N"}
    return Airports({name: (facts[0], facts[1], "") for name, facts in (found | NEWER_AIRPORTS).items()})


def read_airportsdata(file: Path) -> Airports:
    with file.open(newline="", encoding="utf-8") as table:
        rows = (row for row in csv.DictReader(table) if row["iata"])
        return Airports({row["iata"]: (row["tz"], float(row["lon"]), row["country"]) for row in rows})
