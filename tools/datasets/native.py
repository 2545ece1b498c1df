"""What all converters need to write a native folder."""

import csv
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

MINUTE = timedelta(minutes=1)
MINUTES_PER_HOUR = 60
# A base's limit lies so far above the airline's own use of it.
LIMIT_FACTOR, LIMIT_EXTRA_HOURS = 1.02, 5


@dataclass(frozen=True)
class Airport:
    zone: ZoneInfo
    longitude: float
    country: str = ""

    def local(self, instant: datetime) -> str:
        return instant.astimezone(self.zone).isoformat(timespec="minutes")


class LegIds:
    """Such as AA100-0501-JFK. A flight that leaves one airport twice on one date gets a letter more."""

    def __init__(self) -> None:
        self.seen: Counter[str] = Counter()

    def take(self, flight: str, local_date: str, origin: str) -> str:
        stem = f"{flight}-{local_date[5:10].replace('-', '')}-{origin}"
        self.seen[stem] += 1
        return stem + "b" * (self.seen[stem] - 1)


def minutes_in(clock: str) -> int:
    """Of hours and minutes, such as 0915, 9:15, 9.15 or .45."""
    hours, minutes = divmod(int("".join(filter(str.isdigit, clock)) or "0"), 100)
    return hours * MINUTES_PER_HOUR + minutes


def write_table(file: Path, header: str, rows: Iterable[Iterable[object]]) -> None:
    with file.open("w", newline="", encoding="utf-8") as table:
        csv.writer(table, lineterminator="\n").writerows([header.split(","), *rows])


def write_plan(file: Path, steps: Iterable[tuple[str, str, str, bool]]) -> None:
    """Each step has its pairing, its base, its leg, and whether it is ridden."""
    rows = ((*names, "deadhead" if ridden else "operate") for *names, ridden in steps)
    write_table(file, "pairing,base,leg,role", rows)


def write_bases(folder: Path, credit: Mapping[tuple[str, str], float]) -> None:
    """`credit` has the airline's minutes by base and fleet."""
    limits = {
        base: round(LIMIT_FACTOR * minutes / MINUTES_PER_HOUR + LIMIT_EXTRA_HOURS) for base, minutes in credit.items()
    }
    write_table(
        folder / "bases.csv", "base,fleet,credit_limit_hours", ((*base, limits[base]) for base in sorted(limits))
    )
