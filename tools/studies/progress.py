"""Reads what a run has written."""

import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from studies.errors import StudyError


@dataclass(frozen=True)
class Point:
    """A row of progress.csv."""

    seconds: float
    cost: float
    bound: float | None
    gap_percent: float | None


def read_progress(folder: Path) -> list[Point]:
    def optional(text: str) -> float | None:
        return float(text) if text else None

    with (folder / "progress.csv").open() as file:
        return [
            Point(float(row["seconds"]), float(row["cost"]), optional(row["lower_bound"]), optional(row["gap_percent"]))
            for row in csv.DictReader(file)
        ]


def read_summary(folder: Path) -> dict[str, Any]:
    """Empty if there is none yet."""
    file = folder / "summary.json"
    try:
        summary: dict[str, Any] = json.loads(file.read_text()) if file.exists() else {}
    except ValueError as error:
        raise StudyError(f"{file}: {error}") from None
    return summary


def is_finished(folder: Path) -> bool:
    return read_summary(folder).get("stop_reason") in ["gap", "converged", "time_limit"]
