"""What a solve gives."""

import csv
import io
import json
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._plan import FilePath, Pairing, to_plan, to_verdict

if TYPE_CHECKING:
    import pandas


class Progress(NamedTuple):
    seconds: float
    cost: float
    lower_bound: float | None
    """Proven, or None."""


class Result:
    """A legal plan, with the proof of how near the optimum it is."""

    def __init__(self, native: _core.Result) -> None:
        self._native = native
        verdict = to_verdict(native.verdict)
        self.cost: float = verdict.cost
        self.avoidable_cost: float = verdict.avoidable_cost
        self.uncovered: list[str] = verdict.uncovered
        self.lower_bound: float | None = native.lower_bound
        """Proven, or None."""
        self.gap: float | None = native.gap_percent
        """In percent."""
        self.stop_reason: str = native.stop_reason
        """It is gap, time_limit or converged; or signal after Ctrl-C."""

    def __repr__(self) -> str:
        bound = "None" if self.lower_bound is None else f"{self.lower_bound:.2f}"
        return f"Result(cost={self.cost:.2f}, lower_bound={bound}, stop_reason={self.stop_reason!r})"

    @cached_property
    def plan(self) -> list[Pairing]:
        return to_plan(self._native.plan())

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        return dict(json.loads(self._native.file("summary.json")))

    @cached_property
    def leg_prices(self) -> dict[str, float]:
        """By leg: what covering it adds to the bound. It is empty without a proof."""
        return {leg.leg: leg.price for leg in self._native.leg_prices}

    def to_frame(self) -> "pandas.DataFrame":
        """The columns of pairings.csv, with a row for each leg of each pairing. It needs pandas."""
        import pandas

        header, *rows = csv.reader(io.StringIO(self._native.file("pairings.csv")))
        frame = pandas.DataFrame([[_unguarded(cell) for cell in row] for row in rows], columns=header)
        for column in ["departure", "arrival"]:
            frame[column] = pandas.to_datetime(frame[column], utc=True)
        return frame.astype({"pairing": int, "duty": int})

    def write(self, folder: FilePath) -> None:
        """Writes pairings.csv, summary.json, the proof and the other files that the commands read."""
        self._native.write(Path(folder))

    def report(self, file: FilePath | None = None) -> str:
        """Returns one HTML page, and writes it if a file is given."""
        return saved(self._native.report(), file)


def saved(page: str, file: FilePath | None) -> str:
    if file is not None:
        Path(file).write_text(page, encoding="utf-8")
    return page


def _unguarded(cell: str) -> str:
    """The file has an apostrophe before what a spreadsheet would take for a formula."""
    return cell[1:] if cell.startswith("'") and cell.lstrip("'")[:1] in ("=", "+", "-", "@") else cell
