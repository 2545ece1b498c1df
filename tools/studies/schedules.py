"""Schedules that a study makes from native folders: several months as one, and a month after a disruption."""

import csv
import random
import shutil
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from studies.errors import StudyError

LEAST_SHIFT_MINUTES, MOST_SHIFT_MINUTES = 15, 90
LIMITS = ["credit_limit_hours", "credit_minimum_hours"]

Rows = list[dict[str, str]]


@dataclass(frozen=True)
class Recipe:
    is_generated: bool = True
    disrupt: float = 0


def read_rows(file: Path) -> Rows:
    with file.open(newline="", encoding="utf-8-sig") as table:
        return list(csv.DictReader(table))


def write_rows(file: Path, rows: Rows) -> None:
    aside = file.with_suffix(".part")
    with aside.open("w", newline="", encoding="utf-8") as table:
        writer = csv.DictWriter(table, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    aside.replace(file)


def add_up_limits(rows: Rows) -> Rows:
    """A base has a limit for the whole only if it has one for each part."""
    by_base = defaultdict(list)
    for row in rows:
        by_base[row["base"], row.get("fleet")].append(row)
    joined = []
    for parts in by_base.values():
        amounts = {key: [part.get(key) or "" for part in parts] for key in LIMITS if key in parts[0]}
        sums = {key: str(sum(map(float, texts))) if all(texts) else "" for key, texts in amounts.items()}
        joined.append(parts[0] | sums)
    return joined


def disrupted(legs: Rows, share: float) -> Rows:
    """Half of that share of the legs are moved, and the other half cancelled."""
    chance = random.Random(1)
    changed = chance.sample(range(len(legs)), round(share * len(legs)))
    for index in changed[::2]:
        shift = timedelta(minutes=chance.choice([-1, 1]) * chance.randint(LEAST_SHIFT_MINUTES, MOST_SHIFT_MINUTES))
        for key in ["departure", "arrival"]:
            moved = datetime.fromisoformat(legs[index][key].replace("Z", "+00:00")) + shift
            legs[index][key] = moved.isoformat(timespec="minutes")
    cancelled = set(changed[1::2])
    return [leg for index, leg in enumerate(legs) if index not in cancelled]


def write_schedule(folder: Path, months: list[Path], disrupt: float) -> None:
    """`months` are in the form that `crewpair convert` writes. All other files are those of the first."""
    for file in months[0].iterdir():
        if file.is_file() and file.name != "flights.csv":
            shutil.copyfile(file, folder / file.name)

    def rows_of(name: str) -> Rows:
        return [row for month in months if (month / name).exists() for row in read_rows(month / name)]

    try:
        if len(months) > 1:
            write_rows(folder / "bases.csv", add_up_limits(rows_of("bases.csv")))
            if airports := {row["airport"]: row for row in rows_of("airports.csv")}:
                write_rows(folder / "airports.csv", list(airports.values()))
        write_rows(folder / "flights.csv", disrupted(rows_of("flights.csv"), disrupt))
    except (KeyError, ValueError) as error:
        names = ", ".join(map(str, months))
        raise StudyError(f"{names}: not in the form that `crewpair convert` writes ({error})") from None
